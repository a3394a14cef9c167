import { suggestProfile } from "../../profiles/catalogue/index.js";
import { oneLine } from "../text/controls.js";
import type { Warn } from "../model/errors.js";

export interface Device {
  /** What to give as the destination. */
  to: string;
  description: string;
  /** The profile that seems to fit. */
  profile?: string;
}

/** The USB, serial and CUPS printers of this machine. No network is scanned. */
export async function devices(options: { onWarning?: Warn } = {}): Promise<Device[]> {
  const { printers, notes } = await (await import("../../drivers/discover.js")).findPrinters();
  for (const note of notes) options.onWarning?.(note);
  return Promise.all(
    printers.map(async (found) => ({
      to: found.destination,
      description: oneLine(found.description),
      profile: await suggestProfile(found),
    })),
  );
}
