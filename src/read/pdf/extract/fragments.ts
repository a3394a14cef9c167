/** Takes the pieces of text off a page. Lengths are points, from the top left of the page as its text is read. */
import { type Fragment, type SourcePage, textLength } from "../lines.js";
import { ACROSS, SIZE } from "../thresholds.js";
import { loadPdfJs, type Matrix, type Page } from "./pdfjs.js";

// A font's face shows only in its name. TeX's and URW's fonts abbreviate it, as in cmbx10 and NimbusRomNo9L-Medi.
const BOLD = /bold|black|heavy|demi|-medi(?!um)|-bd|(cm|sf|ec)(ss)?bx|cmb\d|(libertine|biolinum)[ot][bz]/i;
const ITALIC =
  /ital|obli|slant|-(bold|semibold|bd)?it\b|(cm|sf|ec)(bx)?(ti|sl|bi)\d|(libertine|biolinum)[ot][bz]?i/i;
const MONO = /mono(?!type)|courier|consol|menlo|nimbusmon|sanstypewriter|(cm|sf|ec|tx)s?l?tt/i;
/** TeX's older fonts have no accented letters, and set an accent over a letter instead. */
const ACCENTS = "`´ˆ˜¯˘˙¨˚˝ˇ¸˛";
const COMBINING = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328";
/** The ligatures of TeX's Cork encoding, from 0x1b, which bitmap fonts leave unnamed. */
const CORK_LIGATURES = ["ff", "fi", "fl", "ffi", "ffl"];
/** Bullets in Symbol and Wingdings, as Word writes them. */
const PRIVATE_BULLET = /^[\uf0b7\uf0a7\uf0d8\uf076\uf0fc]/;
const DINGBATS = /wingding|dingbat/i;
/** A soft hyphen's place in the text is found again by this many letters before it. */
const HYPHEN_CONTEXT = 10;
/** In square points. An image is a unit square scaled to its size, and nothing else is magnified so much. */
const IMAGE_AREA = 1000;
/** A page with more paths than this may have had its letters turned into outlines, which is as good as a scan. */
const OUTLINE_PATHS = 300;
/** Text that is further from a right angle than this share of one is slanted, like a watermark. */
const SLANT = 0.1;
/** Less text than this in another direction is a stamp, a watermark or the label of an axis. */
const SIDEWAYS_CHARACTERS = 300;

/** The share of a page that pictures cover, its fonts' names, and the letters before each soft hyphen, which pdf.js omits. */
async function drawing(page: Page) {
  const { AnnotationMode, OPS } = loadPdfJs();
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
  const { width, height } = page.getViewport({ scale: 1 });
  const beforeHyphens = new Set<string>();
  const fontIds = new Set<string>();
  const scales: number[] = [];
  let [scale, area, paths, recent] = [1, 0, 0, ""];
  fnArray.forEach((operator, index) => {
    const operands = argsArray[index];
    if (operator === OPS.save) scales.push(scale);
    else if (operator === OPS.restore) scale = scales.pop() ?? 1;
    else if (operator === OPS.setFont) fontIds.add((operands as [string])[0]);
    else if (operator === OPS.constructPath) paths++;
    else if (operator === OPS.transform) {
      const [a, b, c, d] = operands as Matrix;
      scale *= Math.abs(a * d - b * c);
      if (scale > IMAGE_AREA) area += scale;
    } else if (operator === OPS.showText) {
      // The numbers among the glyphs are kerns.
      const [glyphs] = operands as [{ unicode?: string }[]];
      for (const { unicode = "" } of glyphs.filter(Boolean)) {
        if (unicode === "\xad") beforeHyphens.add(recent);
        else recent = hyphenContext(recent + unicode);
      }
    }
  });
  const fonts = new Map(await Promise.all([...fontIds].map((id) => fontName(page, id))));
  return { pictured: paths > OUTLINE_PATHS ? 1 : area / (width * height), beforeHyphens, fonts };
}

function hyphenContext(text: string): string {
  return text.normalize("NFKC").replace(/\s/g, "").slice(-HYPHEN_CONTEXT);
}

function fontName(page: Page, id: string): Promise<[string, string]> {
  return new Promise((resolve) =>
    page.commonObjs.get(id, (font) => resolve([id, font?.name?.replace(/^[A-Z]{6}\+/, "") ?? ""])),
  );
}

/** Merges doubled letters, loose accents and drop capitals with the next piece. Says whether `before` is still needed. */
function mergeWithNext(before: Fragment, next: Fragment): boolean {
  const near = (a: number, b: number, ems = ACROSS.samePlace) => Math.abs(a - b) < ems * next.size;
  // Bold that is made by printing twice.
  if (before.text === next.text && near(before.left, next.left) && near(before.y, next.y)) return false;
  const accent = ACCENTS.indexOf(before.text.at(-1)!);
  if (
    accent >= 0 &&
    next.left < before.right - ACROSS.samePlace * next.size &&
    near(before.right, next.left, 1)
  ) {
    next.text = next.text.replace(/^\p{L}/u, (letter) => letter.replace("ı", "i") + COMBINING[accent]);
    before.text = before.text.slice(0, -1);
    return before.text !== "";
  }
  const isDropCapital =
    /^["“‘«]?\p{Lu}$/u.test(before.text) &&
    before.size > SIZE.dropCapital * next.size &&
    near(before.right, next.left, 1.5);
  if (isDropCapital && next.y <= before.y + 1 && next.y > before.y - before.size)
    Object.assign(before, { y: next.y, size: next.size, right: next.left, bold: next.bold });
  return true;
}

/** The page's text, and then, as pages of their own, any tables or passages on it that are set sideways. */
export async function readPage(page: Page): Promise<SourcePage[]> {
  const [{ items, styles }, { pictured, beforeHyphens, fonts }] = await Promise.all([
    page.getTextContent(),
    drawing(page),
  ]);
  const { Util } = loadPdfJs();

  const viewports = [0, 90, 180, 270].map((rotation) => page.getViewport({ scale: 1, rotation }));
  const byDirection: Fragment[][] = [[], [], [], [], []];
  let recent = "";
  let spaced = false;
  for (const item of items) {
    if (!item.str.trim()) {
      spaced ||= item.str !== "";
      continue;
    }
    const font = fonts.get(item.fontName) ?? "";
    const [a, b, c, d] = item.transform;
    const vertical = styles[item.fontName]?.vertical;
    const turns = Math.atan2(b, a) / (Math.PI / 2) - (vertical ? 1 : 0);
    const direction = Math.abs(turns - Math.round(turns)) > SLANT ? 4 : (Math.round(turns) + 4) % 4;
    const [, , , , left, y] = Util.transform(viewports[direction % 4]!.transform, item.transform);
    const size = Math.abs(a * d - b * c) / Math.hypot(a, b);
    if (!(size > 0 && Number.isFinite(size + left + y))) continue;
    let text = item.str
      .replace(
        /(?<=\p{L})[\x1b-\x1f]|[\x1b-\x1f](?=\p{Ll})/gu,
        (code) => CORK_LIGATURES[code.charCodeAt(0) - 0x1b]!,
      )
      .replace(PRIVATE_BULLET, "•");
    if (DINGBATS.test(font) && /^[!-~§¨Øü]$/.test(text)) text = "•";
    let right = left + (vertical ? item.height : item.width);
    if (beforeHyphens.size > 0 && beforeHyphens.has((recent = hyphenContext(recent + text))))
      [text, right] = [`${text}\xad`, right + size / 3];
    const face = { bold: BOLD.test(font), italic: ITALIC.test(font), mono: MONO.test(font) };
    const fragment = { text, left, right, y, size, spaced, ...face };
    const fragments = byDirection[direction]!;
    if (fragments.length > 0 && !mergeWithNext(fragments.at(-1)!, fragment)) fragments.pop();
    fragments.push(fragment);
    spaced = false;
  }
  page.cleanup();
  const pages = byDirection.map((fragments, direction) => {
    const { width, height } = viewports[direction % 4]!;
    return { number: page.pageNumber, width, height, pictured, fragments };
  });
  return pages
    .sort((a, b) => textLength(b.fragments) - textLength(a.fragments))
    .filter(({ fragments }, rank) => rank === 0 || textLength(fragments) > SIDEWAYS_CHARACTERS);
}
