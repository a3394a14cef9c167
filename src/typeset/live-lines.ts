// Sets lines as they arrive. Nothing is kept of a line once its rows have been given.
import { isUtf8 } from "node:buffer";
import { createSpeller } from "../../profiles/encode/speller.js";
import { layout } from "../layout/index.js";
import { createFrame } from "../layout/pages/frame.js";
import { fillTemplate, type Template } from "../layout/pages/template.js";
import type { Document } from "../model/document.js";
import { inputError, type Warn } from "../model/errors.js";
import type { Geometry } from "../model/geometry.js";
import type { Row } from "../model/page.js";
import { decodeText } from "../read/encoding/decode.js";
import { oneLine, stripCommands } from "../text/controls.js";
import { unshapedIn } from "../text/shaping.js";
import { expandTabs } from "../text/tabs.js";
import type { TypesetOptions } from "./options/types.js";
import { listReplacements, unshapedWarning } from "./spelling.js";
import type { Setup } from "./setup.js";

/** Rows that can be printed now. `endsPage` says that no more will follow on their page. */
export interface LiveRows {
  rows: Row[];
  endsPage: boolean;
}

const LINE_FEED = 0x0a;
/** Input that never ends a line is taken in pieces of this size, so that it cannot fill the memory. */
const LONGEST_LINE_BYTES = 65_536;
/** Line numbers are given this many columns, since the last one is not known. */
const NUMBER_DIGITS = 5;
const EMPTY_ROW: Row = { spans: [] };

async function* byteLines(input: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  let rest = Buffer.alloc(0);
  for await (const chunk of input) {
    rest = Buffer.concat([rest, chunk]);
    for (let end; (end = rest.indexOf(LINE_FEED) + 1) > 0; rest = rest.subarray(end))
      yield rest.subarray(0, end);
    if (rest.length < LONGEST_LINE_BYTES) continue;
    // A character of UTF-8 is not cut: its later bytes are those of the form 10xxxxxx.
    const end = rest.findLastIndex((byte) => byte >> 6 !== 0b10);
    yield rest.subarray(0, end > 0 ? end : undefined);
    rest = rest.subarray(end > 0 ? end : rest.length);
  }
  if (rest.length > 0) yield rest;
}

async function* textLines(input: AsyncIterable<Uint8Array>, stated: string | undefined, warn: Warn) {
  for await (const bytes of byteLines(input)) {
    const encoding = stated ?? (isUtf8(bytes) ? "utf-8" : "windows-1252");
    if (encoding !== (stated ?? "utf-8"))
      warn("a line is not UTF-8, and was read as windows-1252. If that is wrong, name the `encoding`.");
    const text = stripCommands(await decodeText(bytes, { encoding, warn }), () =>
      warn("control characters were removed from the text."),
    );
    yield* text.replace(/\n$/, "").normalize().split("\n");
  }
}

/** Spells for the printer, and warns of each character the first time that it is lost. */
async function warningSpeller({ printer, warn }: Setup): Promise<(text: string) => string> {
  const speller = await createSpeller(printer);
  const told = new Set<string>();
  return (text) => {
    const spelled = speller.spell(text);
    const lost =
      spelled === text ? [] : speller.replacements().filter(({ from, lossy }) => lossy && !told.has(from));
    for (const { from } of lost) told.add(from);
    if (lost.length > 0)
      warn(`${printer.profile.id} lacks some characters, and prints ${listReplacements(lost)}`);
    const unshaped = unshapedIn([spelled]).filter((name) => !told.has(name));
    for (const name of unshaped) told.add(name);
    if (unshaped.length > 0) warn(unshapedWarning(unshaped));
    return spelled;
  };
}

/** The rows of one line, as a reading of typed lines would have them. */
function rowsOf(line: string, number: number | undefined, geometry: Geometry): Row[] {
  const padding = number === undefined ? 0 : Math.max(0, NUMBER_DIGITS - String(number).length);
  const { left, right } = geometry.margins;
  const hasRoom = geometry.width - left - right > 2 * NUMBER_DIGITS;
  const margins = { left: left + (hasRoom ? padding : 0), right, top: 0, bottom: 0 };
  const blocks: Document["blocks"] = [{ kind: "code", lines: [line], firstNumber: number }];
  const document: Document = { metadata: {}, blocks, notes: new Map(), asTyped: true };
  const rows = [...layout([{ document }], { ...geometry, margins, pageLength: 0 }, {})].flatMap(
    (page) => page.rows,
  );
  return rows.length > 0 ? rows : [EMPTY_ROW];
}

/** How wide the lines to come will be is not known, so margins that may give way do so from the start. */
function widest({ margins, spareMargins = { left: 0, right: 0 }, ...geometry }: Geometry): Geometry {
  const [left, right] = [margins.left - spareMargins.left, margins.right - spareMargins.right];
  return { ...geometry, margins: { ...margins, left, right } };
}

/** Checks the options now, and gives the rows of each line as it comes, with those of headers and footers. */
export async function liveRows(
  input: AsyncIterable<Uint8Array>,
  setup: Setup,
  title: string,
): Promise<AsyncIterable<LiveRows>> {
  const { options, warn } = setup;
  if (/^(utf-?(16|32)|ucs)/i.test(options.encoding ?? ""))
    throw inputError(`lines in ${options.encoding} cannot be followed. Convert them to UTF-8 first.`);
  await decodeText(new Uint8Array(), { encoding: options.encoding ?? "utf-8", warn });
  const spell = await warningSpeller(setup);
  const field = (text?: string) => text && spell(oneLine(text));
  const geometry = widest(setup.geometries[0]!);
  const templates: TypesetOptions = { header: field(options.header), footer: field(options.footer) };
  const frame = createFrame(geometry, { ...options, ...templates });
  const { header, footer, margins, bodyRows } = frame;
  let [page, used, lineNumber] = [frame.firstPage, 0, 0];

  const empty = (count: number) => Array<Row>(count).fill(EMPTY_ROW);
  function filled(template: Template, rightOffset?: number): Row {
    const { text } = fillTemplate(
      template,
      { page: String(page), title: field(title) },
      frame.measure,
      rightOffset,
    );
    return text === "" ? EMPTY_ROW : { spans: [{ text: " ".repeat(margins.left) + text }] };
  }
  const head = () => [
    ...empty(margins.top),
    ...(header ? [filled(header, frame.numberOffset), EMPTY_ROW] : []),
  ];
  function endPage(rows: Row[] = []): LiveRows {
    const foot = footer ? [...empty(bodyRows < Infinity ? bodyRows - used + 1 : 1), filled(footer)] : [];
    [page, used] = [page + 1, 0];
    return { rows: [...rows, ...foot], endsPage: true };
  }

  return (async function* () {
    for await (const line of textLines(input, options.encoding, warn)) {
      const pieces = line.split("\f");
      lineNumber++;
      for (const [index, piece] of pieces.entries()) {
        if (index > 0 && used > 0) yield endPage();
        if (piece === "" && pieces.length > 1) continue;
        for (const row of rowsOf(
          spell(expandTabs(piece)),
          options.numberLines ? lineNumber : undefined,
          geometry,
        )) {
          const rows = used === 0 ? [...head(), row] : [row];
          yield ++used === bodyRows ? endPage(rows) : { rows, endsPage: false };
        }
      }
    }
    if (used > 0) yield endPage();
  })();
}
