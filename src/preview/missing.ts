import type { Lettering } from "../font/faces.js";
import { codePointName } from "../text/characters.js";
import type { Warn } from "../model/errors.js";

const MOST_LISTED = 10;

/** Runs `draw`, then gives one warning that names what it drew and no font has. */
export async function reportingMissing(
  lettering: Lettering,
  warn: Warn | undefined,
  draw: (lettering: Lettering) => Promise<void> | void,
): Promise<void> {
  const missing = new Set<string>();
  await draw((cluster, style) => {
    const letter = lettering(cluster, style);
    if (letter.missing) missing.add(cluster);
    return letter;
  });
  if (missing.size === 0) return;
  const named = [...missing].map((cluster) => `${cluster} (${codePointName(cluster)})`);
  const listed = named.slice(0, MOST_LISTED).join(", ");
  const more = missing.size > MOST_LISTED ? ` and ${missing.size - MOST_LISTED} more` : "";
  warn?.(`platen's fonts lack ${listed}${more}, so a replacement mark is drawn instead.`);
}
