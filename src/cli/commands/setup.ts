import { type Command, Option } from "commander";
import { lastingDestination } from "../../../drivers/address.js";
import { choosePrinter, DEFAULT_PROFILE, settingsOf } from "../../typeset/printer.js";
import { lastingProfileName } from "../../api/profiles.js";
import { inputError } from "../../model/errors.js";
import { addExamples, addGroup, addPrinterOptions, type Flags, flagsOf } from "../flags.js";
import { toOptions } from "../options.js";
import { findSaved, readSavedPrinters, savedPrintersPath, writeSavedPrinters } from "../saved-printers.js";
import { columns, say, warn } from "../terminal.js";

// Nothing that could be taken for a path or an address.
const NAME = /^[\p{L}\p{N}][\p{L}\p{N}_-]*$/u;
const FIRST_NAME = "printer";

function remove(name: string | undefined): void {
  const saved = readSavedPrinters();
  if (!findSaved(saved, name)) throw inputError("--remove needs a saved name. platen devices lists them.");
  const printers = Object.fromEntries(Object.entries(saved.printers).filter(([other]) => other !== name));
  writeSavedPrinters({ ...saved, printers, default: saved.default === name ? undefined : saved.default });
  say(`Removed ${name}.`);
}

async function interview(profile: string | undefined): Promise<{ to: string; profile: string }> {
  const found = await (await import("../../api/devices.js")).devices({ onWarning: warn });
  process.stderr.write(columns(found.map(({ to, description }, i) => [`${i + 1}.`, to, description])));
  const questions = (await import("../questions.js")).openQuestions();
  try {
    const answer = await questions.ask(
      found.length > 0 ? "Number or destination" : "Destination, such as socket://HOST",
    );
    if (!answer) throw inputError("no destination was given, so nothing is saved. Give one with -d.");
    const device = found[Number(answer) - 1];
    profile ??= await questions.ask("Profile (see platen profiles)", device?.profile ?? DEFAULT_PROFILE);
    return { to: device?.to ?? answer, profile };
  } finally {
    questions.close();
  }
}

async function run(
  given: string | undefined,
  flags: Flags & { default?: boolean; remove?: boolean },
): Promise<void> {
  if (flags.remove) return remove(given);
  const name = given ?? FIRST_NAME;
  if (!NAME.test(name)) throw inputError(`"${name}" cannot be a name. Use letters, digits, - and _.`);
  const before = findSaved(readSavedPrinters(), name);
  const asksNothing = before && (given !== undefined || Object.keys(flags).length > 0);
  const address = flags.to ?? (asksNothing ? before.to : undefined);
  const chosen =
    address === undefined
      ? await interview(flags.profile)
      : { to: address, profile: flags.profile ?? before?.profile };

  const profile = await lastingProfileName(chosen.profile ?? DEFAULT_PROFILE);
  const settings = {
    ...(profile === before?.profile ? before.settings : {}),
    ...settingsOf(toOptions(flags)),
  };
  await choosePrinter({ ...settings, profile });
  await (await import("../../api/job/delivery.js")).findDestination(chosen);
  // A saved printer is used from any folder.
  const to = lastingDestination(chosen.to);

  const saved = readSavedPrinters();
  const isDefault = flags.default || (saved.default ?? name) === name;
  const printers = { ...saved.printers, [name]: { ...before, to, profile, settings } };
  writeSavedPrinters({ ...saved, default: isDefault ? name : saved.default, printers });
  say(`Saved ${name} (${profile}) in ${savedPrintersPath()}.`);
  say(`Print with: platen print FILE${isDefault ? "" : ` -d ${name}`}`);
}

export function register(program: Command): void {
  const command = program
    .command("setup")
    .summary("save a printer under a name")
    .description(
      "Saves a printer, or changes a saved one. The first becomes the default. Without -d it asks.",
    )
    .argument("[name]", `what to call it (default: ${FIRST_NAME})`)
    .action(run);
  addGroup(command, "Saving", [
    ...flagsOf("to"),
    new Option("--default", "make it the default"),
    new Option("--remove", "forget it"),
  ]);
  addPrinterOptions(command);
  addExamples(
    command,
    "platen setup",
    "platen setup desk -p epson-lx-350 -d /dev/usb/lp0 --paper a4 --default",
  );
}
