import type { Block, Document, Inline } from "../model/document.js";
import { eachBlock, eachBlockAndNote, inlineGroupsOf } from "../model/walk.js";

const address = (url: string): Inline => ({ kind: "text", text: url, verbatim: true });

/** A link to a place in the same reading means nothing on paper. */
export const leadsElsewhere = (url: string): boolean => url !== "" && !url.startsWith("#");

export const addressBlock = (url: string): Block => ({ kind: "paragraph", content: [address(url)] });

function replaceLinks(blocks: Block[], replace: (url: string) => Inline): void {
  eachBlock(blocks, (block) => {
    for (const run of inlineGroupsOf(block)) {
      run.forEach((inline, i) => {
        if (inline.kind === "link" && leadsElsewhere(inline.url)) run[i] = replace(inline.url);
      });
    }
  });
}

/** Takes out the links from a web page to its own site. An encyclopedia has one in every line. */
export function dropSameSiteLinks(document: Document): void {
  eachBlockAndNote(document, (block) => {
    for (const run of inlineGroupsOf(block)) {
      let kept = 0;
      for (const inline of run) if (inline.kind !== "link" || !inline.sameSite) run[kept++] = inline;
      run.length = kept;
    }
  });
}

/** Prints each link's address, as a note or after its text. In a note it always follows the text. */
export function showLinks(document: Document, style: "notes" | "inline"): void {
  const afterText = (url: string) => address(` <${url}>`);
  const asNote = (url: string): Inline => {
    // No id of the reading's own can hold a line end.
    const id = `\n${url}`;
    document.notes.set(id, [addressBlock(url)]);
    return { kind: "note", id };
  };
  for (const note of document.notes.values()) replaceLinks(note, afterText);
  replaceLinks(document.blocks, style === "notes" ? asNote : afterText);
}
