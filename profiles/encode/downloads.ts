/*
 * Decides which code each downloaded letter has. The job's commonest letters are defined in its opening, and keep
 * their codes to its end. The rest share some spare codes, and are defined before the row that needs them. A page
 * assumes nothing about the spare codes, so it prints alone after the opening.
 *
 * The codes are those of ASCII characters, and the job's rarest are taken. Such a character still prints, but the
 * printer must be switched to its own set for it and back, at six bytes.
 */
import type { Printer } from "../../src/model/printer.js";
import { isAscii } from "../../src/text/characters.js";
import { visualSpans } from "../../src/text/visual.js";
import { byte, type Downloading } from "../languages/command-set.js";
import type { Bitmap } from "./bitmap.js";
import { ALPHABET, type LetterStore } from "./letter-store.js";
import { type Repertoire, units } from "./repertoire.js";

export interface Downloads {
  /** Follows the opening of the language. */
  opening: string;
  /** Finds ASCII that does not print as itself while the downloaded set is selected. */
  displaced: RegExp;
  /** Gives the function that makes room for each of a page's rows in turn. */
  startPage(): (cells: Bitmap[]) => RowCodes | undefined;
}

interface RowCodes {
  /** To be sent before the row. */
  definitions: string;
  /** It holds only until the next row is loaded. */
  codeOf(cell: Bitmap): string;
}

/** No row finds room, so every letter is drawn. */
const NO_DOWNLOADS: Downloads = { opening: "", displaced: /[^ ]/, startPage: () => () => undefined };

/** An ASCII character that is more than this share of the text is too common to give up its code for a rare letter. */
const COMMON_SHARE = 1 / 1000;
/** Fewer letters than this are drawn in under ten seconds at 9600 baud. English with a few foreign words has fewer. */
const WORTH_A_RISK = 200;
/** Layout adds these to a text: numbers, hyphens, rules and marks. */
const FROM_LAYOUT = /[\d\-=*[\]>|.]/;

interface Census {
  /** The job's cells that can be downloaded, commonest first, and how often they occur in all. */
  cells: Bitmap[];
  uses: number;
  /** The share of an ASCII code in the job's text. */
  share(code: number): number;
}

function census(texts: string[], repertoire: Repertoire): Census {
  const ascii = new Uint32Array(0x80);
  const counts = new Map<Bitmap, number>();
  let total = 0;
  for (const text of texts) {
    total += text.length;
    for (const unit of units(
      visualSpans([{ text }])
        .map((span) => span.text)
        .join("")
        .replace(/\p{Cf}/gu, ""),
    )) {
      if (isAscii(unit)) for (let at = 0; at < unit.length; at++) ascii[unit.charCodeAt(at)]!++;
      else for (const cell of repertoire.cells(unit) ?? []) counts.set(cell, (counts.get(cell) ?? 0) + 1);
    }
  }
  // The parts of the job that are all ASCII are not among the texts, so a sign is taken before a letter as rare.
  const unseen = (sign: string) => (FROM_LAYOUT.test(sign) ? COMMON_SHARE / 2 : /\w/.test(sign) ? 1e-9 : 0);
  return {
    cells: [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!),
    uses: [...counts.values()].reduce((sum, count) => sum + count, 0),
    share: (code) => ascii[code]! / (total || 1) + unseen(byte(code)),
  };
}

/** One command for each run of codes that follow on. */
function define(commands: Downloading, letters: [Bitmap, number][]): string {
  const runs: { first: number; cells: Bitmap[] }[] = [];
  for (const [cell, code] of letters.toSorted((a, b) => a[1] - b[1])) {
    const run = runs.at(-1);
    if (run && run.first + run.cells.length === code) run.cells.push(cell);
    else runs.push({ first: code, cells: [cell] });
  }
  return runs.map(({ first, cells }) => commands.define(first, cells)).join("");
}

/** Enough codes for a row, if the job can have letters that the `room` for its opening's definitions does not hold. */
function spareCount(
  { profile, settings, columns }: Printer,
  slots: number,
  room: number,
  letters: number,
): number {
  const row = Math.min(slots, profile.feed === "roll" ? columns : ALPHABET);
  // On a sheet any letter may come again in italics, as another shape.
  const italic = settings.italics === "slant" ? row : profile.feed === "sheet" ? Math.min(letters, row) : 0;
  // With no bit images to fall back on, a row must find room even for a letter that was not foreseen.
  const mustFit = letters > 0 && profile.lacks?.includes("ESC *");
  return mustFit || letters + italic > room ? row : italic;
}

/** Without `texts` nothing is known of the job, and every code is spare. */
export function planDownloads(
  printer: Printer,
  store: LetterStore,
  commands: Downloading,
  repertoire: Repertoire,
  texts?: string[],
): Downloads {
  // Counting a whole book takes time, and most have no letter to download.
  const hasLetters = repertoire.characters?.some((each) => repertoire.cells(each) || /\p{M}/u.test(each));
  const counted = texts && (hasLetters || printer.settings.italics === "slant") ? texts : [];
  const { cells, uses, share } = census(counted, repertoire);
  if (store.sparing && uses < WORTH_A_RISK) return NO_DOWNLOADS;
  const keepsAscii = store.keepsAscii && texts !== undefined;
  const codes = keepsAscii ? store.codes.toSorted((a, b) => share(a) - share(b)) : store.codes;
  const rare = keepsAscii ? codes.filter((code) => share(code) < COMMON_SHARE).length : Infinity;
  const room = Math.min(store.slots, Math.max(rare, ALPHABET));

  const spareSize = !store.redefines
    ? 0
    : texts
      ? spareCount(printer, store.slots, room, cells.length)
      : room;
  const lasting = new Map(cells.slice(0, Math.max(0, room - spareSize)).map((cell, i) => [cell, codes[i]!]));
  const spare = codes.slice(lasting.size, lasting.size + spareSize);
  const taken = codes.slice(0, lasting.size + spare.length);

  // Even where only its space is used: a 24-pin printer skips a code that has no shape, so words would run together.
  // The copy wipes all definitions, so it goes before the first of them.
  const { copyAscii = "" } = commands;

  function startPage(): (cells: Bitmap[]) => RowCodes | undefined {
    // In the order of their last use.
    const held = new Map<Bitmap, number>();
    return (rowCells) => {
      const needed = new Set(rowCells.filter((cell) => !lasting.has(cell)));
      if (needed.size > spare.length) return undefined;
      const copy = lasting.size + held.size === 0 ? copyAscii : "";
      const defined: [Bitmap, number][] = [];
      for (const cell of needed) {
        let code = held.get(cell) ?? spare[held.size];
        if (code === undefined) {
          const oldest = [...held.keys()].find((other) => !needed.has(other))!;
          code = held.get(oldest)!;
          held.delete(oldest);
        }
        if (!held.delete(cell)) defined.push([cell, code]);
        held.set(cell, code);
      }
      const codeOf = (cell: Bitmap) => byte(lasting.get(cell) ?? held.get(cell)!);
      return { definitions: copy + define(commands, defined), codeOf };
    };
  }

  const escaped = taken.map((code) => `\\x${code.toString(16)}`).join("");
  return {
    opening: lasting.size > 0 ? copyAscii + define(commands, [...lasting]) : "",
    displaced: keepsAscii ? new RegExp(`[${escaped}]`) : /[^ ]/,
    startPage,
  };
}
