import { createReadStream } from "node:fs";
import { basename, extname } from "node:path";
import { buffer } from "node:stream/consumers";
import { oneLine } from "../../src/text/controls.js";
import { errorMessage, inputError, PlatenError } from "../../src/model/errors.js";
import { fileTrouble } from "../../src/model/file-errors.js";
import type { Profile } from "../../src/model/printer.js";
import { builtIn, type Fields, inherit, isObject, unknownId } from "./built-in.js";
import { checkFieldNames, checkProfile } from "./schema.js";
import { shown } from "./schema-rules.js";

const VERSION = 1;
/** A profile that states every field takes under 2 kB. */
const MOST_BYTES = 64 * 1024;

function refuse(message: string, cause?: unknown): never {
  throw inputError(message, { cause });
}

async function readText(file: string): Promise<string> {
  let bytes: Uint8Array;
  try {
    // A stream also reads a pipe, and stops on an endless device.
    bytes = await buffer(createReadStream(file, { end: MOST_BYTES }));
  } catch (error) {
    refuse(`${fileTrouble(error)}, or give the id of a built-in profile.`, error);
  }
  if (bytes.length > MOST_BYTES) refuse(`it is over ${MOST_BYTES / 1024} kB, too large to be a profile.`);
  // Notepad and PowerShell save UTF-16. JSON opens with an ASCII character, so a zero byte shows it without a mark.
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0
      ? "utf-16le"
      : bytes[0] === 0xfe || bytes[0] === 0
        ? "utf-16be"
        : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    refuse("it is not UTF-8 text. Save it as UTF-8.", error);
  }
}

function parse(text: string): Fields {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const [, reason = errorMessage(error), position] =
      /^(.*) JSON at position (\d+)/.exec(errorMessage(error)) ?? [];
    const line = position && ` on line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}`;
    refuse(
      `it is not valid JSON${line ?? ""} (${reason.replace(/ (in|after)$/, "")}). Look for a missing or extra comma, a comment or a curly quote.`,
      error,
    );
  }
  return isObject(value)
    ? value
    : refuse(`it must be a JSON object, such as { "version": 1, "extends": "escp" }.`);
}

function checkVersion({ version }: Fields): void {
  if (typeof version === "number" && Number.isInteger(version) && version > VERSION) {
    refuse(
      `"version" is ${version}, but this platen reads profiles up to version ${VERSION}. Update platen.`,
    );
  }
  if (version !== VERSION) {
    refuse(
      `"version" is ${version === undefined ? "missing" : shown(version)}. Write "version": ${VERSION}.`,
    );
  }
}

function parentOf(own: Fields): Fields {
  if (own.extends === undefined) return {};
  if (typeof own.extends !== "string") refuse(`"extends" must be the id of a built-in profile.`);
  const parent =
    builtIn(own.extends) ?? refuse(`"extends" takes a built-in profile, but ${unknownId(own.extends)}`);
  // Code page numbers and much else would be inherited with another meaning.
  if (typeof own.language === "string" && own.language !== parent.language) {
    refuse(
      `"language" is ${own.language}, but ${parent.id} speaks ${parent.language}. Extend a profile of that language.`,
    );
  }
  return { ...parent };
}

/** Reads and validates a profile that a user wrote. Every error names the file. */
export async function readOwnProfile(file: string): Promise<Profile> {
  try {
    const own = parse(await readText(file));
    checkVersion(own);
    checkFieldNames(own);
    const parent = parentOf(own);
    const id = oneLine(basename(file, extname(file))).trim() || "profile";
    const defaults = { id, name: parent.name ?? id, source: `${oneLine(basename(file))}.` };
    return await checkProfile(inherit(parent, { ...defaults, ...own }));
  } catch (error) {
    if (!(error instanceof PlatenError)) throw error;
    // The message may quote the file, and it goes to a terminal.
    refuse(oneLine(`profile ${file}: ${error.message}`), error.cause);
  }
}
