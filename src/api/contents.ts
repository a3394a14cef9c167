import type { Document } from "../model/document.js";
import { type Input, shortName } from "../typeset/inputs.js";
import type { TypesetOptions } from "../typeset/options/types.js";
import { findParts, readingOf } from "../typeset/parts.js";
import { addPictures, readInput } from "../typeset/prepare.js";
import { setUp } from "../typeset/setup.js";
import { setDocuments, sizeOf } from "../typeset/typeset.js";

interface Size {
  pages: number;
  paperInches: number;
}

export interface Contents extends Size {
  title: string;
  /** An endless page has no count of pages worth telling. */
  isEndless: boolean;
  /** Each size is that of the part when it is printed alone, under the reading's title. */
  parts: (Size & { number: string; title: string })[];
}

/** A reading's parts, as `chapters` numbers them. */
export async function contents(input: Input, options: TypesetOptions = {}): Promise<Contents> {
  const setup = await setUp(options, "text");
  const source = await readInput(input, setup);
  await addPictures(source, setup);
  const { document } = source;
  const set = (reading: Document, warn = setup.warn) =>
    setDocuments([structuredClone(reading)], { ...setup, warn }, shortName(input));

  const whole = await set(document);
  const parts: Contents["parts"] = [];
  for (const part of findParts(document)) {
    // The whole has given every warning.
    const alone = await set(readingOf(document, [part]), () => {});
    parts.push({ number: part.number, title: part.title, ...sizeOf(alone) });
  }
  return { title: whole.title, isEndless: whole.geometry.pageLength === 0, ...sizeOf(whole), parts };
}
