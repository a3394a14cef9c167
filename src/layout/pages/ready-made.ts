import type { Metadata, Text } from "../../model/document.js";
import type { Geometry } from "../../model/geometry.js";
import type { Span } from "../../model/page.js";
import { cellWidth } from "../../text/cells.js";
import { withoutHints } from "../lines/characters.js";
import { emptyBody, type PageBody } from "./page-body.js";
import { append, fitting, tooNarrowForWideCharacters, trimEnd } from "../lines/spans.js";

/** Pages as they stand. A row that is too wide turns over and a page that is too long runs on, each with a fault. */
export function* readyMadeBodies(
  pages: Text[][][],
  geometry: Geometry,
  metadata: Metadata,
): Generator<PageBody> {
  const hasInk = (row: Text[]) => row.some(({ text }) => withoutHints(text).trim() !== "");
  const isInked = (page: Text[][]) => page.some(hasInk);
  const readyMadeBody = () => ({ ...emptyBody(metadata), isReadyMade: true });
  const pageLength = geometry.pageLength || Infinity;

  // An empty page between others is the author's, and keeps their numbers true. One at either end only wastes paper.
  for (const page of pages.slice(pages.findIndex(isInked), pages.findLastIndex(isInked) + 1)) {
    let body = readyMadeBody();
    for (const source of page.slice(0, page.findLastIndex(hasInk) + 1)) {
      for (const [index, spans] of turnOver(source, geometry.width).entries()) {
        if (spans.length === 0 && body.rows.length === pageLength) continue;
        if (body.rows.length === pageLength) {
          while (body.rows.at(-1)?.spans.length === 0) body.rows.pop();
          if (body.rows.length > 0) yield body;
          body = readyMadeBody();
          body.faults.push({ kind: "overlong-page", row: 0 });
        }
        if (index === 1) body.faults.push({ kind: "overwide-row", row: body.rows.length });
        body.rows.push({ spans });
      }
    }
    yield body;
  }
}

function turnOver(source: Text[], width: number): Span[][] {
  const whole: Span[] = [];
  for (const span of source) append(whole, withoutHints(span.text), span);
  const rows: Span[][] = [[]];
  let room = width;
  for (const span of trimEnd(whole)) {
    for (let from = 0; from < span.text.length;) {
      const to = fitting(span.text, from, room);
      if (to === from && room === width) throw tooNarrowForWideCharacters();
      const text = span.text.slice(from, to);
      append(rows.at(-1)!, text, span);
      room -= cellWidth(text);
      from = to;
      if (from === span.text.length) break;
      rows.push([]);
      room = width;
    }
  }
  return rows.map(trimEnd);
}
