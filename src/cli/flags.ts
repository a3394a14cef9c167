import { type Command, InvalidArgumentError, Option } from "commander";
import { LINK_STYLES, type TypesetOptions } from "../typeset/options.js";
import { JUSTIFICATIONS } from "../layout/lines/justify.js";
import { FORMATS } from "../read/index.js";

/** What commander gives for a command that takes some of these flags. */
export interface Flags extends Omit<TypesetOptions, "onWarning" | "onReport"> {
  lpi?: 6 | 8;
  to?: string;
  report?: boolean;
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text.trim())) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}

function seconds(text: string): number {
  if (!/^\d*\.?\d+$/.test(text.trim())) throw new InvalidArgumentError("Give a number of seconds.");
  return Number(text);
}

function widthOrRange(text: string): TypesetOptions["width"] {
  const [, min, max] = /^(\d+)(?:-(\d+))?$/.exec(text.trim()) ?? [];
  if (!min) throw new InvalidArgumentError("Give a number of columns, or a range such as 60-72.");
  return max ? { min: Number(min), max: Number(max) } : Number(min);
}

export const numberFlag = (flags: string, help: string): Option =>
  new Option(flags, help).argParser(wholeNumber);
const choiceFlag = (flags: string, help: string, choices: readonly string[]) =>
  new Option(flags, help).choices(choices);

export function addGroup(command: Command, heading: string, options: Option[]): void {
  for (const option of options) command.addOption(option.helpGroup(`${heading}:`));
}

export const profileFlag = (): Option =>
  new Option(
    "-p, --profile <id|file>",
    "the printer's model; see platen profiles (default: the saved printer's, or ascii)",
  );

export const destinationFlag = (): Option =>
  new Option(
    "-d, --to <dest>",
    "-, a file or device, usb://04b8:0005, serial:/dev/ttyUSB0?baud=9600, socket://HOST, lpd://HOST/QUEUE, " +
      "ipp://HOST/printers/QUEUE, cups:QUEUE, lpr:QUEUE, mock: or a saved name",
  );

export const settingFlags = (): Option[] => [
  numberFlag("--pitch <n>", "characters an inch: 10, 12, 15, 17 or 20"),
  choiceFlag("--quality <name>", "print quality", ["draft", "letter"]),
  numberFlag("--lpi <n>", "lines an inch: 6 or 8"),
  choiceFlag("--paper <name>", "paper size", [
    "letter",
    "a4",
    "legal",
    "fanfold-11",
    "fanfold-12",
    "fanfold-wide",
  ]),
  choiceFlag("--font <name>", "a receipt printer's font", ["a", "b"]),
  choiceFlag("--cut <when>", "cut a roll after each", ["page", "reading", "none"]),
  choiceFlag("--line-ending <name>", "what ends a row", ["crlf", "lf", "cr"]),
  new Option("--overstrike", "make styles and accents by printing twice (default)"),
  new Option("--no-overstrike", "never print twice in one cell"),
];

export const lineFlags = (): Option[] => [
  numberFlag("--margin <n>", "every margin"),
  numberFlag("--margin-left <n>", "columns at the left"),
  numberFlag("--margin-right <n>", "columns at the right"),
  choiceFlag("--justify <how>", "left is the default", JUSTIFICATIONS),
  new Option("--hyphenate", "hyphenate (default where the language is known)"),
  new Option("--no-hyphenate", "do not hyphenate"),
  new Option("--lang <tag>", "the text's language, such as en, de or pt-BR"),
];

export const layoutFlags = (): Option[] => [
  new Option("-w, --width <n>", "columns, margins included; a range such as 60-72 keeps the best").argParser(
    widthOrRange,
  ),
  numberFlag("-l, --page-length <n>", "rows of a page, header and margins included; 0 is endless"),
  numberFlag("--margin-top <n>", "rows above the header"),
  numberFlag("--margin-bottom <n>", "rows below the footer"),
  ...lineFlags(),
  numberFlag("--spacing <n>", "2 is double spacing"),
  numberFlag("--first-page <n>", "the first page's number"),
  numberFlag("--number-offset <n>", "start the page number this many columns before the right edge"),
  new Option("--header <template>", "left|centre|right with {page}, {title}, {author}, {date}, {section}"),
  new Option("--footer <template>", "as --header"),
  numberFlag("--new-page-level <n>", "headings up to this level open a page (default: 1)"),
  new Option("--toc", "add a contents page"),
  choiceFlag("--links <how>", "how addresses print; notes is the default", LINK_STYLES),
];

export const encodingFlag = (): Option =>
  new Option("--encoding <name>", "the text's encoding, in place of the guess");

export const inputFlags = (): Option[] => [
  choiceFlag("--from <format>", "the input's format, in place of the guess", FORMATS),
  encodingFlag(),
  new Option("--strict", "refuse a reading that would need transliteration"),
];

export const deliveryFlags = (): Option[] => [
  destinationFlag(),
  new Option("--wait", "follow a spooled job to its end"),
  new Option(
    "--timeout <seconds>",
    "give up after this long without progress; 0 is never (default: 600)",
  ).argParser(seconds),
  new Option("--no-status", "neither ask the printer nor heed its status lines"),
];

/** The flags that preview and print share. */
export function addTypesetFlags(command: Command): void {
  addGroup(command, "Pages", [
    ...layoutFlags(),
    new Option("--pages <ranges>", "only these page numbers, such as 3-7,12-"),
    new Option("--report", "pages, paper, faults and replaced characters, on standard error"),
  ]);
  addGroup(command, "Printer", [profileFlag(), ...settingFlags()]);
  addGroup(command, "Input", inputFlags());
}

export function addExamples(command: Command, ...examples: string[]): void {
  command.addHelpText("after", `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`);
}
