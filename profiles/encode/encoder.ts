import type { Row } from "../../src/model/page.js";
import type { Printer } from "../../src/model/printer.js";
import type { Encoder } from "../contract.js";
import { figureBands } from "./figure-bands.js";
import { toBytes } from "../languages/command-set.js";
import { loadCommandSet } from "../languages/index.js";
import { type Printable, paperFeed } from "./paper-feed.js";
import { charactersBeyondAscii, loadRepertoire } from "./repertoire.js";
import { textWriter } from "./text-row.js";

/** How many rows from `start` on are the successive slices of one figure. */
function figureRows(rows: Row[], start: number): number {
  const { figure, index } = rows[start]!.slice!;
  let count = 1;
  while (rows[start + count]?.slice?.figure === figure && rows[start + count]!.slice!.index === index + count)
    count++;
  return count;
}

/**
 * `texts` must hold every character of the job that is not ASCII. With them, only the tables and fonts that they need
 * are opened, and the commonest letters that the printer lacks are downloaded once, in the opening.
 */
export async function createEncoder(printer: Printer, texts?: string[]): Promise<Encoder> {
  if (printer.settings.drawn) return (await import("../raster/encoder.js")).createRasterEncoder(printer);
  const commands = await loadCommandSet(printer);
  const repertoire = await loadRepertoire(printer, texts && charactersBeyondAscii(texts));
  const feed = paperFeed(printer, commands);
  const text = textWriter(printer, commands, repertoire, texts);

  function* printables(rows: Row[]): Generator<Printable> {
    const written = text.page(rows.filter((row) => !row.slice));
    for (let at = 0; at < rows.length;) {
      const row = rows[at]!;
      const count = row.slice ? figureRows(rows, at) : 1;
      if (row.slice) yield* figureBands(row.slice, count, printer, commands.graphics);
      else yield written.next().value as Printable;
      at += count;
    }
  }

  return {
    opening: toBytes(commands.opening + text.opening),
    rows: (page) => feed.pieces(printables(page.rows)),
    pageEnd: (page, endsJob) =>
      toBytes(feed.pageEnd(page.rows.length, { reading: page.endsReading ?? false, job: endsJob })),
    stay: (page) => toBytes(feed.held(printables(page.rows))),
    closing: toBytes(commands.closing),
    abandon(rowsDone) {
      // A feed of its own, so that asking does not move the job's.
      const end =
        rowsDone > 0 ? paperFeed(printer, commands).pageEnd(rowsDone, { reading: true, job: true }) : "";
      return toBytes(end + commands.closing);
    },
    status: commands.status,
  };
}
