import type { Block, Document } from "../../model/document.js";
import type { ReadOptions } from "../options.js";

/** Every line is a row. A form feed starts a page, and is no line of its own, so numbers match an editor's. */
export function readLines(
  text: string,
  { name, numberLines }: Pick<ReadOptions, "name" | "numberLines">,
): Document {
  const blocks: Block[] = [];
  let number = 1;
  for (const [index, page] of text.trimEnd().split("\f").entries()) {
    const lines = page.split("\n").map((line) => line.trimEnd());
    const firstNumber = number;
    number += lines.length - 1;
    if (!page.trim()) continue;
    const skipped = index > 0 && !lines[0] ? 1 : 0;
    if (blocks.length > 0) blocks.push({ kind: "pageBreak" });
    blocks.push({
      kind: "code",
      lines: lines.slice(skipped, lines.findLastIndex(Boolean) + 1),
      ...(numberLines && { firstNumber: firstNumber + skipped }),
    });
  }
  return { metadata: { title: name?.split(/[/\\]/).at(-1) }, blocks, notes: new Map(), asTyped: true };
}
