import { encode } from "uqr";
import type { Block, Document } from "../model/document.js";
import type { Warn } from "../model/errors.js";
import type { Picture } from "../model/page.js";
import { addressBlock, leadsElsewhere } from "./links.js";
import { inlinesOf } from "../model/walk.js";

// ISO/IEC 18004: the quiet zone is four modules, and the largest symbol holds 2,331 bytes at level M.
const QUIET_MODULES = 4;
const MOST_BYTES = 2331;
const BARE_ADDRESS = /^https?:\/\/\S+$/;

function qrPicture(url: string): Picture {
  const { size, data } = encode(url, { ecc: "M", border: QUIET_MODULES });
  return {
    width: size,
    height: size,
    grey: Uint8Array.from(data.flat(), (dark) => (dark ? 0 : 255)),
    crisp: true,
  };
}

/** Follows each block with a QR code, and its address, for every new link in it or in its notes. */
export function addQrCodes(document: Document, warn: Warn): void {
  const shown = new Set<string>();
  const unvisited = new Map(document.notes);

  const codesFor = (start: Block[]): Block[] => {
    const codes: Block[] = [];
    const add = (url: string) => {
      if (shown.has(url) || !leadsElsewhere(url)) return;
      shown.add(url);
      if (Buffer.byteLength(url) > MOST_BYTES) warn(`${url.slice(0, 40)}... is too long for a QR code`);
      else codes.push({ kind: "image", alt: "", source: "", picture: qrPicture(url) });
      codes.push(addressBlock(url));
    };
    const queue = [start];
    for (const blocks of queue) {
      for (const inline of inlinesOf(blocks)) {
        if (inline.kind === "link") add(inline.url);
        if (inline.kind === "text" && inline.verbatim && BARE_ADDRESS.test(inline.text)) add(inline.text);
        if (inline.kind !== "note") continue;
        queue.push(unvisited.get(inline.id) ?? []);
        unvisited.delete(inline.id);
      }
    }
    return codes;
  };

  document.blocks = document.blocks
    .flatMap((block) => [block, ...codesFor([block])])
    .concat(codesFor([...unvisited.values()].flat()));
}
