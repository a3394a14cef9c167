import type { Block, Document } from "../../model/document.js";
import { composeBlocks, plainTitle, type Context } from "../blocks/compose.js";
import type { Frame } from "./frame.js";
import type { Hyphenator } from "../lines/hyphenate.js";
import { createNotes } from "../blocks/notes.js";
import { readyMadeBodies } from "./ready-made.js";
import { setBodies, type PageBody } from "./page-body.js";

export interface Reading {
  document: Document;
  /** Without one, words break only at the hyphens and soft hyphens that they hold. */
  hyphenator?: Hyphenator;
}

export function* readingBodies(reading: Reading, frame: Frame): Generator<PageBody> {
  let held: PageBody | undefined;
  for (const body of allBodies(reading, frame)) {
    if (held) yield held;
    else if (body.isReadyMade) {
      // Paginated text gets no title block, but still has its place in the contents.
      const title = plainTitle(body.metadata.title ?? "");
      if (title) body.headings.push({ level: 0, title, row: 0 });
    }
    held = body;
  }
  if (held) yield { ...held, endsReading: true };
}

function* allBodies({ document, hyphenator }: Reading, frame: Frame): Generator<PageBody> {
  const { blocks, metadata } = document;
  const notes = createNotes(document, frame, hyphenator);
  const context: Context = { frame, hyphenator, cite: notes.cite, lines: frame.lines };
  let start = 0;
  function* units(flowing: Block[], isLast: boolean) {
    const hasTitleBlock = start === 0 && blocks[0]?.kind !== "pages";
    yield* composeBlocks(flowing, context, hasTitleBlock ? metadata : {});
    if (isLast) yield* notes.finish();
  }

  for (const [index, block] of blocks.entries()) {
    if (block.kind !== "pages") continue;
    yield* setBodies(units(blocks.slice(start, index), false), notes.footLines, frame, metadata);
    yield* readyMadeBodies(block.pages, frame, metadata);
    start = index + 1;
  }
  yield* setBodies(units(blocks.slice(start), true), notes.footLines, frame, metadata);
}
