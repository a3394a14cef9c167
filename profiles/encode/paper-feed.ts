import { type Printer, type RollProfile, type SheetProfile, tearRule } from "../../src/model/printer.js";
import type { Piece } from "../contract.js";
import { type CommandSet, CR, FF, LF, toBytes } from "../languages/command-set.js";

/** What is printed before the paper next moves: a row, or a band of a figure. */
export interface Printable {
  ink: string;
  /** Moves the paper in place of the line ending. */
  feed?: string;
  /** The rows that it completes; 1 unless given. */
  rows?: number;
}

/** How the paper moves between lines and between pages. */
export interface PaperFeed {
  pieces(lines: Iterable<Printable>): Iterable<Piece>;
  /** `clear` ends a job or a reading: a roll is cut there, if it is cut at all. */
  pageEnd(rows: number, clear: { reading: boolean; job: boolean }): string;
}

const LINE_ENDINGS = { crlf: CR + LF, lf: LF, cr: CR };

function* pieces(
  lines: Iterable<Printable>,
  bytesOf: (line: Printable) => string,
  atLeast = 0,
): Generator<Piece> {
  let rowsDone = 0;
  for (const line of lines) {
    rowsDone += line.rows ?? 1;
    yield { bytes: toBytes(bytesOf(line)), rowsDone: Math.max(rowsDone, atLeast) };
  }
}

function sheetFeed({ settings, formRows }: Printer, profile: SheetProfile, commands: CommandSet): PaperFeed {
  const newline = LINE_ENDINGS[settings.lineEnding];
  const carriageReturn = settings.lineEnding === "crlf" ? CR : "";
  const ink = (line: Printable) => line.ink + carriageReturn;
  const feed = (line: Printable) =>
    line.feed === undefined ? newline.slice(-1) : (carriageReturn ? "" : commands.returnHead) + line.feed;
  // A form has to be ejected once it has ink on it, even if that is only the top of a figure's first row.
  const atLeast = 1;

  if (!profile.formFeed) {
    return {
      pieces: (lines) => pieces(lines, (line) => ink(line) + feed(line), atLeast),
      pageEnd: (rows) => newline.repeat(rows === 0 ? formRows : formRows - 1 - ((rows - 1) % formRows)),
    };
  }
  return {
    // Each feed waits for the line after it. A feed after a form's last row would reach the next form, and FF
    // would then eject that blank.
    pieces(lines) {
      let owed = "";
      const bytesOf = (line: Printable) => {
        const bytes = owed + ink(line);
        owed = feed(line);
        return bytes;
      };
      return pieces(lines, bytesOf, atLeast);
    },
    // Some printers ignore FF at the top of a form.
    pageEnd: (rows) => (rows === 0 ? newline + FF : FF),
  };
}

function rollFeed({ settings, columns }: Printer, profile: RollProfile, commands: CommandSet): PaperFeed {
  const newline = LINE_ENDINGS[settings.lineEnding];
  const cut = profile.cutter ? settings.cut : "none";
  return {
    pieces: (lines) => pieces(lines, (line) => line.ink + (line.feed ?? newline)),
    pageEnd(_rows, { reading, job }) {
      if (cut === "page" || (cut === "reading" && (reading || job))) return commands.cut!;
      if (job) return newline.repeat(Math.ceil(profile.cutterDistanceDots / profile.rowDots));
      return newline + tearRule(columns) + newline + newline;
    },
  };
}

export function paperFeed(printer: Printer, commands: CommandSet): PaperFeed {
  const { profile } = printer;
  return profile.feed === "sheet"
    ? sheetFeed(printer, profile, commands)
    : rollFeed(printer, profile, commands);
}
