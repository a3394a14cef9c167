// Turns what the browser asks for into the library's options. Nothing from the browser is trusted.
import { Command } from "commander";
import { parseAddress } from "../../drivers/address.js";
import { PROFILE_FILE } from "../../profiles/catalogue/index.js";
import { findDestination, MOCK } from "../api/job/delivery.js";
import type { PrintOptions } from "../api/print.js";
import { withOptionsAs } from "../cli/flag-names.js";
import { addOptions, type Flags, flagsOf } from "../cli/flags.js";
import { withSavedPrinter } from "../cli/options.js";
import { fileWord, flagWords } from "../cli/printing/resume.js";
import { findSaved, readSavedPrinters } from "../cli/saved-printers.js";
import type { Resume } from "../deliver/events.js";
import { checkOptions } from "../typeset/options/check.js";
import { type OptionName, OPTIONS, optionsOf } from "../typeset/options/table.js";
import type { Field, Order } from "./protocol.js";
import type { StoredReading, Uploads } from "./uploads.js";
import { refuse } from "./wording.js";

const OF_PRINT = optionsOf("Part", "Pages", "Printer", "Input", "Job", "Output");
/** The page has its own way to each of these. */
const NOT_SETTINGS: OptionName[] = ["to", "chapters", "digest", "fromRow", "onReport"];
/** These reach a printer by a network or by Bluetooth, and so can name no file. */
const REMOTE_SCHEMES = ["socket", "lpd", "ipp", "ipps", "ble", "bluetooth"];

export const FIELDS: Field[] = OF_PRINT.filter((name) => !NOT_SETTINGS.includes(name)).map((name) => {
  const { type, help, helpOff } = OPTIONS[name];
  const labelled = (text: string) => withOptionsAs(text, (other) => `“${OPTIONS[other].label}”`);
  // A saved job has no pages to show.
  const choices = type.kind === "choice" && { choices: type.choices.filter((choice) => choice !== "raw") };
  // The page has a button where the terminal has a key.
  const words = {
    help: labelled(help.replace("wait for Enter", "wait")),
    helpOff: helpOff && labelled(helpOff),
  };
  return { ...OPTIONS[name], ...words, name, type: { ...type, ...choices } };
});

/** An order that has been checked. It holds only what can be sent to another process. */
export interface Plan {
  readings: StoredReading[];
  /** As commander would give them to `platen print`. */
  flags: Flags & { pause?: boolean };
  options: PrintOptions & { to: string };
}

const isRecord = (value: unknown) => typeof value === "object" && value !== null;

function checkPrinter(to: unknown, found: ReadonlySet<string>): string {
  if (typeof to !== "string" || to === "") refuse("no printer is chosen. Choose one, or give its address.");
  if (to === MOCK || found.has(to) || REMOTE_SCHEMES.includes(parseAddress(to)?.scheme ?? "")) return to;
  if (findSaved(readSavedPrinters(), to)) return to;
  return refuse(
    "this is no address of a printer on the network or on Bluetooth. Give one such as socket://192.168.1.50.",
  );
}

function flagsFrom(settings: Order["settings"]): Record<string, unknown> {
  const flags: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(settings)) {
    const field = FIELDS.find((field) => field.name === name) ?? refuse(`the page has no setting "${name}".`);
    const flag = flagsOf(field.name)[0]!;
    if (typeof value !== (flag.required ? "string" : "boolean")) refuse(`\`${name}\` has the wrong type.`);
    flags[flag.attributeName()] = flag.parseArg ? flag.parseArg(value as string, undefined) : value;
  }
  if (PROFILE_FILE.test(String(flags.profile ?? "")))
    refuse("the page takes no profile file. Save a printer that uses it, with platen setup.");
  if (flags.from === "raw")
    refuse("the page sends no file to a printer unchanged. Use platen print for that.");
  return flags;
}

export function planOf(order: Order, uploads: Uploads, found: ReadonlySet<string>): Plan {
  if (!Array.isArray(order.readings) || !order.readings.every(isRecord) || !isRecord(order.settings))
    refuse("the request needs readings and settings.");
  const flags: Plan["flags"] = { ...flagsFrom(order.settings), to: checkPrinter(order.to, found) };
  if (order.readings.some(({ chapters }) => chapters !== undefined))
    flags.chapters = order.readings.map(({ chapters = "all" }) => chapters).join("/");
  // The command's own callbacks would write to its terminal.
  const options = checkOptions({ ...withSavedPrinter(flags), onWarning: undefined, onReading: undefined });
  return {
    readings: order.readings.map(({ id }) => uploads.get(id)),
    flags,
    options: options as Plan["options"],
  };
}

/** Even a saved name may stand for a file, which a page must not write. */
export async function checkIsPrinter({ options: { to } }: Plan): Promise<void> {
  const destination = await findDestination({ to });
  if (destination !== MOCK && destination.kind === "line" && destination.isFile)
    refuse("this destination is a file, and the page prints only to printers. Download the bytes instead.");
}

/** The words after `platen print` that do what the plan does. */
export function commandWords({ flags }: Plan, files: string[], resume?: Resume): string[] {
  const command = new Command();
  addOptions(command, OF_PRINT);
  for (const [name, value] of Object.entries(flags)) command.setOptionValue(name, value);
  return [...files.map(fileWord), ...flagWords(command, resume)];
}
