import * as v from "valibot";
import { hasControl } from "../../src/text/controls.js";
import { inputError } from "../../src/model/errors.js";
import { nearest } from "../../src/text/nearest.js";
import type { PaperName, Profile } from "../../src/model/printer.js";
import { type Fields, isObject } from "./built-in.js";
import { contradiction, readCodePages, shown } from "./schema-rules.js";
import { either, PAPERS } from "./settings.js";

// Each message ends the sentence '"field" must be ...'.

function oneOf<const Values extends readonly (string | number)[]>(values: Values) {
  return v.picklist(values, either(values.map((value) => JSON.stringify(value))));
}

function number(least: number, most: number, kind = "a number") {
  const message = `${kind} from ${least} to ${most}`;
  return v.pipe(v.number(message), v.minValue(least, message), v.maxValue(most, message));
}

function whole(least: number, most: number) {
  return v.pipe(number(least, most, "a whole number"), v.integer("a whole number"));
}

const flag = v.boolean("true or false");
const text = v.pipe(
  v.string("text in quotes"),
  v.check(
    (value) => value.trim() !== "" && !hasControl(value),
    "one line of text without control characters",
  ),
);

const SHEET_LANGUAGES = ["ascii", "escp", "escp2", "proprinter"] as const;
const ROLL_LANGUAGES = ["escpos", "star-line", "starprnt"] as const;

const SHARED = {
  id: text,
  name: text,
  aliases: v.optional(v.array(text, "a list of model names")),
  source: text,
  // Its entries are checked by readCodePages, which knows the language.
  codePages: v.custom<Fields>(isObject, `an object such as { "cp437": 0 }`),
  twoByte: v.optional(oneOf(["shiftjis", "gbk", "big5", "euckr"])),
  graphics: flag,
  bufferBytes: whole(1, 2 ** 30),
};

const SHEET = {
  ...SHARED,
  feed: v.optional(oneOf(["sheet"]), "sheet"),
  language: oneOf(SHEET_LANGUAGES),
  lineEnding: oneOf(["crlf", "lf", "cr"]),
  pins: v.optional(oneOf([9, 24])),
  carriageColumns: whole(20, PAPERS["fanfold-wide"].columns),
  pitches: v.pipe(
    v.array(oneOf([10, 12, 15, 17, 20]), "a list such as [10, 12]"),
    v.nonEmpty("a list of one pitch or more"),
  ),
  letterQuality: flag,
  paper: oneOf(Object.keys(PAPERS) as PaperName[]),
  overstrike: oneOf(["backspace", "return", "none"]),
  formFeed: flag,
};

const FONT = { widthDots: whole(4, 48), heightDots: whole(4, 48), columns: whole(1, 255) };
const font = v.strictObject(FONT, "an object with widthDots, heightDots and columns");
const FONTS = { a: font, b: v.optional(font) };

const ROLL = {
  ...SHARED,
  feed: v.optional(oneOf(["roll"]), "roll"),
  language: oneOf(ROLL_LANGUAGES),
  lineEnding: oneOf(["lf", "crlf"]),
  paperMillimetres: number(20, 300),
  widthDots: whole(48, 4096),
  dotsPerInch: number(50, 600),
  fonts: v.strictObject(FONTS, `an object with the fonts "a" and "b"`),
  // Feeds are sent as one byte.
  rowDots: whole(4, 255),
  cutter: flag,
  cutterDistanceDots: whole(0, 1000),
};

const SCHEMAS = { sheet: v.strictObject(SHEET), roll: v.strictObject(ROLL) };

/** Undefined for anything that is not the name of a language. */
function feedOf(language: unknown): Profile["feed"] | undefined {
  if (v.is(SHEET.language, language)) return "sheet";
  return v.is(ROLL.language, language) ? "roll" : undefined;
}

function notAField(path: string[], known: string[]): string {
  return `"${path.join(".")}" is not a field of a profile; the nearest is "${nearest(path.at(-1)!, known)}".`;
}

/** Catches a mistyped name in the file itself, before it shows as something else that is missing. */
export function checkFieldNames(own: Fields): void {
  const known = ["version", "extends", ...Object.keys({ ...SHEET, ...ROLL })];
  const name = Object.keys(own).find((key) => !known.includes(key));
  if (name === undefined) return;
  throw inputError(
    nearest(name, [...known, "columns"]) === "columns"
      ? `"columns" belongs to a font. Write "fonts": { "a": { "columns": ... } }. An impact printer has "carriageColumns".`
      : notAField([name], known),
  );
}

function strayField(path: string[], feed: Profile["feed"]): string {
  if (path.length > 1) return notAField(path, Object.keys(path.length === 2 ? FONTS : FONT));
  return `"${path[0]}" does not apply to a printer that takes ${feed === "sheet" ? "sheets" : "a roll"}. Leave it out.`;
}

function describe(issues: v.BaseIssue<unknown>[], feed: Profile["feed"]): string {
  // A mistyped field is the likely cause of one that is missing.
  const issue = issues.find(({ expected }) => expected === "never") ?? issues[0]!;
  const path = (issue.path ?? []).filter(({ type }) => type === "object").map(({ key }) => String(key));
  const field = `"${path.join(".")}"`;
  if (issue.expected === "never") return strayField(path, feed);
  if (issue.input === undefined) return `${field} is missing. Add it, or extend a profile that has it.`;
  return `${field} must be ${issue.message}, not ${shown(issue.input)}.`;
}

function noLanguage(fields: Fields): string {
  const languages = either([...SHEET_LANGUAGES, ...ROLL_LANGUAGES]);
  return fields.language === undefined
    ? `"extends" and "language" are both missing. Extend a built-in profile, or state every field.`
    : `"language" must be ${languages}, not ${shown(fields.language)}.`;
}

/** Validates a profile's fields, inherited ones included. The error names the first field that is wrong. */
export async function checkProfile(fields: Fields): Promise<Profile> {
  const feed = feedOf(fields.language);
  if (!feed) throw inputError(noLanguage(fields));
  const result = v.safeParse(SCHEMAS[feed], fields);
  if (!result.success) throw inputError(describe(result.issues, feed));
  const { output } = result;
  const profile: Profile = { ...output, codePages: await readCodePages(output.codePages, output.language) };
  const message = contradiction(profile);
  if (message) throw inputError(message);
  return profile;
}
