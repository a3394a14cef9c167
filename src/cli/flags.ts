// Makes the commands' flags from the table of options.
import { type Command, Option } from "commander";
import type { TypesetOptions } from "../typeset/options/types.js";
import { type OptionName, OPTIONS, optionsOf, type OptionType } from "../typeset/options/table.js";
import { flagName, withFlags } from "./flag-names.js";

/** What commander gives for a command that takes some of these flags. */
export interface Flags extends Omit<TypesetOptions, "onWarning" | "onReport"> {
  lpi?: 6 | 8;
  to?: string;
  report?: boolean;
}

const LETTERS: Partial<Record<OptionName, string>> = { to: "d", profile: "p", width: "w", pageLength: "l" };

/** A text that is no number is left for the table's check to refuse. */
const asNumber = (text: string) => (/^\d*\.?\d+$/.test(text.trim()) ? Number(text) : text);

function asWidth(text: string) {
  const [, min, max] = /^(\d+)-(\d+)$/.exec(text.trim()) ?? [];
  return max ? { min: Number(min), max: Number(max) } : asNumber(text);
}

/** What help calls a flag's value, and how it is read where it is not a text. A switch has no value. */
function valueOf(type: OptionType): [word: string, parse?: (text: string) => unknown] | [] {
  if (type.kind === "whole") return ["n", asNumber];
  if (type.kind === "width") return ["n", asWidth];
  if (type.kind === "seconds") return ["seconds", asNumber];
  if (type.kind === "choice") return typeof type.choices[0] === "number" ? ["n", asNumber] : ["name"];
  if (type.kind === "ranges") return ["ranges"];
  if (type.kind === "text") return [type.what];
  return type.kind === "destination" ? ["dest"] : [];
}

/** The flag of an option, and the one that turns it off. `help` is for a command in which it means something else. */
export function flagsOf(name: OptionName, help = OPTIONS[name].help): Option[] {
  const { type, helpOff, default: usual } = OPTIONS[name];
  const [word, parse] = valueOf(type);
  const letter = LETTERS[name] ? `-${LETTERS[name]}, ` : "";
  const choices = type.kind === "choice" ? `: ${type.choices.join(", ")}` : "";
  const text = withFlags(help) + choices + (word && usual !== undefined ? ` (default: ${usual})` : "");
  const flag = new Option(`${letter}--${flagName(name)}${word ? ` <${word}>` : ""}`, text);
  if (parse) flag.argParser(parse);
  const off = helpOff ? [new Option(`--no-${flagName(name)}`, withFlags(helpOff))] : [];
  return help ? [flag, ...off] : off;
}

export const flagsFor = (...names: OptionName[]): Option[] => names.flatMap((name) => flagsOf(name));

export function addGroup(command: Command, heading: string, flags: Option[]): void {
  for (const flag of flags) command.addOption(flag.helpGroup(`${heading}:`));
}

/** Adds the flags of options, each under the heading of its group. */
export function addOptions(command: Command, names: OptionName[]): void {
  for (const name of names) addGroup(command, OPTIONS[name].group, flagsOf(name));
}

/** Help opens with the options that describe the printer, since a first job needs those. */
const ESSENTIAL: OptionName[] = ["profile", "to", "paper"];

/** For a command with many flags, whose help should start with the few that most people need. */
export function addCommonFirst(command: Command, names: OptionName[]): void {
  const isCommon = (name: OptionName) => OPTIONS[name].common;
  const essential = ESSENTIAL.filter((name) => names.includes(name));
  for (const name of new Set([...essential, ...names.filter(isCommon), ...names]))
    addGroup(command, isCommon(name) ? "Common" : OPTIONS[name].group, flagsOf(name));
}

export const addPrinterOptions = (command: Command): void => addOptions(command, optionsOf("Printer"));

export function addExamples(command: Command, ...examples: string[]): void {
  command.addHelpText("after", `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`);
}
