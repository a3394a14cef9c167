import { inputError } from "../../src/model/errors.js";
import { nearest } from "../../src/text/nearest.js";
import type { Language, Profile, RollProfile, SheetProfile } from "../../src/model/printer.js";
import { loadIconv } from "../encode/code-pages.js";
import { type Fields, isObject } from "./built-in.js";
import { MILLIMETRES_PER_INCH, papersFor } from "./settings.js";

/** Only for suggestions: any name that iconv-lite knows will do. */
const USUAL_CODE_PAGES = [
  ...[437, 737, 775, 850, 852, 855, 857, 858, 860, 861, 862, 863, 865, 866, 869].map((page) => `cp${page}`),
  ...[1250, 1251, 1252, 1253, 1254, 1257].map((page) => `windows${page}`),
  ...[1, 2, 5, 7, 9, 15].map((part) => `iso8859${part}`),
];
const EVERY_BYTE = Array.from({ length: 256 }, (_, byte) => byte);
/** These name a code page in two bytes, the others in one. */
const TWO_BYTE_NUMBERS: Language[] = ["escp", "escp2", "proprinter"];

/** A wrong value, short enough for a message. */
export function shown(value: unknown): string {
  if (Array.isArray(value)) return value.length > 0 ? "a list" : "an empty list";
  return isObject(value) ? "an object" : JSON.stringify(value).slice(0, 40);
}

/** Whether each byte is one character whatever stands beside it, with ASCII in the lower half and more above. */
function isCodePage(decode: (bytes: number[]) => string): boolean {
  const characters = EVERY_BYTE.map((byte) => decode([byte]));
  return (
    characters.join("") === decode(EVERY_BYTE) &&
    characters.slice(0x20, 0x7f).join("") === String.fromCharCode(...EVERY_BYTE.slice(0x20, 0x7f)) &&
    characters.slice(0x80).some((character) => character !== "\ufffd")
  );
}

/** Checks each code page and its number, and spells its name as the built-in profiles do. */
export async function readCodePages(given: Fields, language: Language): Promise<Record<string, number>> {
  const iconv = await loadIconv();
  const most = TWO_BYTE_NUMBERS.includes(language) ? 0xffff : 0xff;
  const pages = new Map<string, number>();
  for (const [typed, number] of Object.entries(given)) {
    const wrong = (message: string) => inputError(`"codePages.${typed}" ${message}`);
    const name = typed
      .toLowerCase()
      .replace(/[^a-z0-9]/g, "")
      .replace(/^(?:cp|pc|ibm)?(\d{3})$/, "cp$1")
      .replace(/^(?:cp|wpc|win)(125\d)$/, "windows$1");
    // An object lists keys that are numbers first and in rising order, which would lose the order of preference.
    if (/^\d+$/.test(typed) || !iconv.encodingExists(name)) {
      throw wrong(`is not the name of a code page; the nearest is "${nearest(name, USUAL_CODE_PAGES)}".`);
    }
    if (!isCodePage((bytes) => iconv.decode(Buffer.from(bytes), name))) {
      throw wrong(
        `is not a single-byte code page that extends ASCII. Chinese, Japanese and Korean go in "twoByte".`,
      );
    }
    if (typeof number !== "number" || !Number.isInteger(number) || number < 0 || number > most) {
      throw wrong(`must be a whole number from 0 to ${most}, not ${shown(number)}.`);
    }
    const twin = [...pages].find(([other, otherNumber]) => other === name || otherNumber === number);
    if (twin) throw wrong(`repeats the name or number of ${twin[0]}. Keep one of the two.`);
    pages.set(name, number);
  }
  return Object.fromEntries(pages);
}

/** Whether the rule is broken, and what to say then. */
type Rule = [broken: boolean, message: string];

function sheetRules(profile: SheetProfile): Rule[] {
  const { language, codePages, paper, carriageColumns } = profile;
  const ascii = language === "ascii";
  return [
    [
      !!profile.twoByte,
      `"twoByte" works only on receipt printers. Leave it out, and such text prints as graphics.`,
    ],
    [ascii && profile.graphics, `"graphics" must be false, as the language ascii has no commands.`],
    [ascii && profile.letterQuality, `"letterQuality" must be false, as the language ascii has no commands.`],
    [
      ascii && Object.keys(codePages).length > 1,
      `"codePages" may hold only the one that is set on the printer, as the language ascii has no commands.`,
    ],
    [!ascii && !("cp437" in codePages), `"codePages" must hold cp437, which ${language} starts from.`],
    [profile.graphics && !profile.pins, `"pins" is missing. Give 9 or 24, or set "graphics" to false.`],
    [language === "escp2" && profile.pins === 9, `"pins" must be 24 for escp2. A 9-pin printer speaks escp.`],
    [
      !papersFor(carriageColumns).includes(paper),
      `"paper" is ${paper}, which is too wide for a carriage of ${carriageColumns} columns. Choose another, or raise "carriageColumns".`,
    ],
    [
      profile.overstrike === "return" && profile.lineEnding === "cr",
      `"overstrike" cannot be "return" where CR alone ends a row. Use "backspace" or "none".`,
    ],
  ];
}

function rollRules(profile: RollProfile): Rule[] {
  const { widthDots, dotsPerInch, paperMillimetres, rowDots } = profile;
  const printedMillimetres = Math.round((widthDots / dotsPerInch) * MILLIMETRES_PER_INCH);
  return [
    [
      printedMillimetres > paperMillimetres,
      `"widthDots" is ${widthDots}, which at ${dotsPerInch} dots an inch takes ${printedMillimetres} mm of ${paperMillimetres} mm paper. Lower it, or raise "dotsPerInch" or "paperMillimetres".`,
    ],
    ...Object.entries(profile.fonts).flatMap(([name, font]): Rule[] => [
      [
        font.columns * font.widthDots > widthDots,
        `"fonts.${name}.columns" is ${font.columns}, which takes ${font.columns * font.widthDots} dots, but "widthDots" is ${widthDots}. Lower the one or raise the other.`,
      ],
      [
        font.heightDots > rowDots,
        `"fonts.${name}.heightDots" is ${font.heightDots}, but "rowDots" is only ${rowDots}. Lower the one or raise the other.`,
      ],
    ]),
  ];
}

/** Names the first field that the rest of the profile rules out. */
export function contradiction(profile: Profile): string | undefined {
  const rules = profile.feed === "sheet" ? sheetRules(profile) : rollRules(profile);
  return rules.find(([broken]) => broken)?.[1];
}
