import type { Block, Document } from "../../model/document.js";
import { typedWidth } from "../blocks/code.js";
import { composeBlocks, composeTyped } from "../blocks/compose.js";
import type { FlowContext } from "../blocks/flow.js";
import { plainTitle } from "../blocks/heading.js";
import { createNotes } from "../blocks/notes.js";
import type { Hyphenator } from "../lines/hyphenate.js";
import { readingDirection } from "../lines/mirror.js";
import { setInColumns } from "./columns.js";
import { widened, type Frame } from "./frame.js";
import { setBodies, type PageBody } from "./page-body.js";
import { readyMadeBodies } from "./ready-made.js";

export interface Reading {
  document: Document;
  /** Without one, words break only at the hyphens and soft hyphens that they hold. */
  hyphenator?: Hyphenator;
}

/** Ready-made pages and typed lines print as they stand, with nothing above them. */
export function hasTitleBlock({ asTyped, blocks }: Document): boolean {
  return !asTyped && blocks[0]?.kind !== "pages";
}

/** `isTitled` says that the title block has already been printed, with the contents. */
export function* readingBodies(reading: Reading, frame: Frame, isTitled = false): Generator<PageBody> {
  const { document } = reading;
  frame = { ...frame, direction: readingDirection(document) };
  if (document.asTyped) frame = widened(frame, typedWidth(document));
  let held: PageBody | undefined;
  for (const body of allBodies(reading, frame, isTitled)) {
    body.frame = frame;
    if (held) yield held;
    else if (!hasTitleBlock(document)) {
      // The reading still has its place in the contents.
      const title = plainTitle(document.metadata.title ?? "");
      if (title) body.headings.push({ level: 0, title, row: 0 });
    }
    held = body;
  }
  if (held) yield { ...held, endsReading: true };
}

function* allBodies({ document, hyphenator }: Reading, frame: Frame, isTitled: boolean): Generator<PageBody> {
  const { blocks, metadata } = document;
  const notes = createNotes(document, frame, hyphenator);
  const context: FlowContext = { frame, hyphenator, cite: notes.cite, lines: frame.lines };
  const set = frame.columns > 1 ? setInColumns : setBodies;
  let start = 0;
  function* units(flowing: Block[], isLast: boolean) {
    const opensWithTitle = start === 0 && !isTitled && hasTitleBlock(document);
    if (document.asTyped) yield* composeTyped(flowing, context);
    else yield* composeBlocks(flowing, context, opensWithTitle ? metadata : {});
    if (isLast) yield* notes.finish();
  }

  for (const [index, block] of blocks.entries()) {
    if (block.kind !== "pages") continue;
    yield* set(units(blocks.slice(start, index), false), notes.footLines, frame, metadata);
    yield* readyMadeBodies(block.pages, frame, metadata);
    start = index + 1;
  }
  yield* set(units(blocks.slice(start), true), notes.footLines, frame, metadata);
}
