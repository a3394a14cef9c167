import { inputError } from "../../src/model/errors.js";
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

/** How the paper moves between rows and between pages. */
export interface PaperFeed {
  pieces(printables: Iterable<Printable>): Iterable<Piece>;
  /** `ends` says what else ends with this page, which decides whether a roll is cut. */
  pageEnd(rows: number, ends: { reading: boolean; job: boolean }): string;
}

/** Refuses what the printer would wrap or cut off. */
export function checkWidth(what: string, cells: number, { profile, columns }: Printer): void {
  const message = () => `${what} is too wide for ${profile.id}. Use a width of ${columns} or less.`;
  if (cells > columns) throw inputError(message());
}

const LINE_ENDINGS = { crlf: CR + LF, lf: LF, cr: CR };

function* pieces(
  printables: Iterable<Printable>,
  bytesOf: (printable: Printable) => string,
  atLeast = 0,
): Generator<Piece> {
  let rowsDone = 0;
  for (const printable of printables) {
    rowsDone += printable.rows ?? 1;
    yield { bytes: toBytes(bytesOf(printable)), rowsDone: Math.max(rowsDone, atLeast) };
  }
}

function sheetFeed({ settings, formRows }: Printer, profile: SheetProfile, commands: CommandSet): PaperFeed {
  const newline = LINE_ENDINGS[settings.lineEnding];
  const carriageReturn = settings.lineEnding === "crlf" ? CR : "";
  const ink = (printable: Printable) => printable.ink + carriageReturn;
  const feed = (printable: Printable) =>
    printable.feed === undefined
      ? newline.slice(-1)
      : (carriageReturn ? "" : commands.returnHead) + printable.feed;
  // A form has to be ejected once it has ink on it, even if that is only the top of a figure's first row.
  const atLeast = 1;

  if (!profile.formFeed) {
    return {
      pieces: (printables) => pieces(printables, (printable) => ink(printable) + feed(printable), atLeast),
      pageEnd: (rows) => newline.repeat(rows === 0 ? formRows : formRows - 1 - ((rows - 1) % formRows)),
    };
  }
  return {
    // A row's feed is sent with the next row, so the last row has none. A feed there could reach the next
    // form, which FF would then eject blank.
    pieces(printables) {
      let owed = "";
      const bytesOf = (printable: Printable) => {
        const bytes = owed + ink(printable);
        owed = feed(printable);
        return bytes;
      };
      return pieces(printables, bytesOf, atLeast);
    },
    // Some printers ignore FF at the top of a form.
    pageEnd: (rows) => (rows === 0 ? newline + FF : FF),
  };
}

function rollFeed({ settings, columns }: Printer, profile: RollProfile, commands: CommandSet): PaperFeed {
  const newline = LINE_ENDINGS[settings.lineEnding];
  const cut = profile.cutter ? settings.cut : "none";
  return {
    pieces: (printables) => pieces(printables, (printable) => printable.ink + (printable.feed ?? newline)),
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
