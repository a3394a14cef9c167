// Drawn type: the same pages as on any printer, with every row sent as dots.
import type { Page } from "../../src/model/page.js";
import { drawnCell, type Printer, type RollProfile, tearRule } from "../../src/model/printer.js";
import type { Encoder, Piece } from "../contract.js";
import { isCut } from "../encode/paper-feed.js";
import { toBytes } from "../languages/command-set.js";
import { loadRasterSet } from "../languages/raster/index.js";
import { rowDrawer } from "./dot-rows.js";

/** A shorter gap, such as that under the dot of an i, is not worth a change from printing to feeding. */
const LEAST_SKIP = 3;

export async function createRasterEncoder(printer: Printer): Promise<Encoder> {
  const profile = printer.profile as RollProfile;
  const commands = await loadRasterSet(printer);
  const draw = await rowDrawer(printer);
  const rowDots = drawnCell(profile, printer.settings.font).height;
  const blank = "\x00".repeat(Math.ceil(profile.widthDots / 8));
  const blanks = (dots: number) => Array<string>(Math.max(0, dots)).fill(blank);

  function send(dotRows: string[]): string {
    let [bytes, printed] = ["", 0];
    const printTo = (end: number) => (end > printed ? commands.print(dotRows.slice(printed, end)) : "");
    for (let start = 0; commands.skip && start < dotRows.length; start++) {
      let end = start;
      while (dotRows[end] === blank) end++;
      if (end - start < LEAST_SKIP) continue;
      bytes += printTo(start) + commands.skip(end - start);
      printed = start = end;
    }
    return bytes + printTo(dotRows.length);
  }

  function* rows({ rows }: Page): Generator<Piece> {
    let dotRows: string[] = [];
    for (const [index, row] of rows.entries()) {
      dotRows.push(...draw(row));
      if (dotRows.length < (commands.leastDots ?? 0) && index + 1 < rows.length) continue;
      yield { bytes: toBytes(send(dotRows)), rowsDone: index + 1 };
      dotRows = [];
    }
  }

  function pageEnd(rows: number, ends: { reading: boolean; job: boolean }): string {
    if (profile.singleSheets)
      return send(blanks(Math.ceil(printer.formInches * profile.dotsPerInch) - rows * rowDots));
    if (profile.cutter && isCut(printer.settings, ends)) return commands.cut!;
    if (ends.job) return send(blanks(Math.ceil(profile.cutterDistanceDots / rowDots) * rowDots));
    return send([
      ...blanks(rowDots),
      ...draw({ spans: [{ text: tearRule(printer.columns) }] }),
      ...blanks(rowDots),
    ]);
  }

  return {
    opening: toBytes(commands.opening),
    rows,
    pageEnd: (page, job) => toBytes(pageEnd(page.rows.length, { reading: page.endsReading ?? false, job })),
    stay: () => new Uint8Array(),
    closing: toBytes(commands.closing),
    abandon: (rowsDone) =>
      toBytes((rowsDone > 0 ? pageEnd(rowsDone, { reading: true, job: true }) : "") + commands.closing),
    status: commands.status,
  };
}
