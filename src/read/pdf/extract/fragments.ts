/** Takes the pieces of text off a page. Lengths are points, from the top left of the page as its text is read. */
import type { Fragment, SourcePage } from "../lines.js";
import { loadPdfJs, type Matrix, type Page } from "./pdfjs.js";
type Face = Pick<Fragment, "bold" | "italic" | "mono">;

// With the names of TeX's and URW's fonts.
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
const HYPHEN_CONTEXT = 10;
/** Less text than this in another direction is a stamp, a watermark or the label of an axis. */
const SIDEWAYS_CHARACTERS = 300;

interface Drawing {
  /** The share of the page that pictures cover. */
  pictured: number;
  /** The letters before each soft hyphen, which pdf.js leaves out of a page's text although it is printed. */
  beforeHyphens: Set<string>;
  /** The names of the fonts, by their ids. */
  fonts: Map<string, string>;
}

async function drawing(page: Page): Promise<Drawing> {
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
      // Images are not loaded, but an image is one unit square, and nothing else is magnified so much.
      if (scale > 1000) area += scale;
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
  // Letters that were turned into outlines are as good as a scan.
  return { pictured: paths > 300 ? 1 : area / (width * height), beforeHyphens, fonts };
}

function hyphenContext(text: string): string {
  return text.normalize("NFKC").replace(/\s/g, "").slice(-HYPHEN_CONTEXT);
}

function fontName(page: Page, id: string): Promise<[string, string]> {
  return new Promise((resolve) =>
    page.commonObjs.get(id, (font) => resolve([id, font?.name?.replace(/^[A-Z]{6}\+/, "") ?? ""])),
  );
}

function faceOf(name: string): Face {
  return { bold: BOLD.test(name), italic: ITALIC.test(name), mono: MONO.test(name) };
}

/** Mends a fragment by the one that was drawn before it. Says whether that one is still needed. */
function mend(before: Fragment, next: Fragment): boolean {
  const near = (a: number, b: number, ems: number) => Math.abs(a - b) < ems * next.size;
  // Bold that is made by printing twice.
  if (before.text === next.text && near(before.left, next.left, 0.1) && near(before.y, next.y, 0.1))
    return false;
  const accent = ACCENTS.indexOf(before.text.at(-1)!);
  if (accent >= 0 && next.left < before.right - 0.1 * next.size && near(before.right, next.left, 1)) {
    next.text = next.text.replace(/^\p{L}/u, (letter) => letter.replace("ı", "i") + COMBINING[accent]);
    before.text = before.text.slice(0, -1);
    return before.text !== "";
  }
  const isDropCapital =
    /^["“‘«]?\p{Lu}$/u.test(before.text) &&
    before.size > 1.8 * next.size &&
    near(before.right, next.left, 1.5);
  if (isDropCapital && next.y <= before.y + 1 && next.y > before.y - before.size)
    Object.assign(before, { y: next.y, size: next.size, right: next.left, bold: next.bold });
  return true;
}

/** A page gives a second sheet for a table or passage that is set sideways. */
export async function readSheets(page: Page): Promise<SourcePage[]> {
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
    const direction = Math.abs(turns - Math.round(turns)) > 0.1 ? 4 : (Math.round(turns) + 4) % 4;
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
    const fragment = { text, left, right, y, size, spaced, ...faceOf(font) };
    const fragments = byDirection[direction]!;
    if (fragments.length > 0 && !mend(fragments.at(-1)!, fragment)) fragments.pop();
    fragments.push(fragment);
    spaced = false;
  }
  page.cleanup();
  return byDirection
    .map((fragments, direction) => ({
      page: page.pageNumber,
      width: viewports[direction % 4]!.width,
      height: viewports[direction % 4]!.height,
      pictured,
      fragments,
      characters: fragments.reduce((sum, { text }) => sum + text.length, 0),
    }))
    .sort((a, b) => b.characters - a.characters)
    .filter(({ characters }, rank) => rank === 0 || characters > SIDEWAYS_CHARACTERS);
}
