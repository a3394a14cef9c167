/** Reads scanned pages: Poppler's pdftoppm draws each one, and Tesseract finds its words and where they stand. */
import { inputError } from "../../model/errors.js";
import type { ReadOptions } from "../options.js";
import { commonest, type Fragment, type SourcePage } from "../pdf/lines.js";
import { run } from "./run.js";

/** The resolution that Tesseract's manual asks for. */
const DOTS_PER_INCH = 300;
/** In pixels, a side of A3 at that resolution. A larger page is drawn coarser. */
const LONGEST_SIDE = 5000;
/** Tesseract rates print above 80 out of 100, and what it makes of a photograph or an unknown script far lower. */
const LEAST_CONFIDENCE = 60;
/** Tesseract's measure of a line's type varies with its letters, so sizes within this share of the page's are the same. */
const SIZE_NOISE = 0.2;
/** Each language slows the reading, so where none is stated and more than these are installed, English is used. */
const MOST_LANGUAGES = 3;
const ELSEWHERE = "it through OCR first, for example with ocrmypdf.";

/** The languages in which Tesseract is to read, or else what the user can do to have scans read. */
export async function findOcr({
  programs,
  language,
  signal,
  warn,
}: ReadOptions): Promise<{ languages?: string; advice?: string }> {
  if (!programs) return { advice: `Run ${ELSEWHERE}` };
  const [tesseract, poppler] = await Promise.all([
    run("tesseract", ["--list-langs"], "", signal),
    run("pdftoppm", ["-v"], "", signal),
  ]);
  const installed: string[] =
    String(tesseract?.output ?? "").match(/^(?!osd|equ)[a-z]{3}(?:_[a-z]+)?(?=\r?$)/gm) ?? [];
  const missing = [
    ...(installed.length > 0 ? [] : ["Tesseract (tesseract-ocr)"]),
    ...(poppler ? [] : ["Poppler (poppler-utils)"]),
  ];
  if (missing.length > 0)
    return { advice: `To read it by OCR, install ${missing.join(" and ")}, or run ${ELSEWHERE}` };

  // Tesseract's names begin with three-letter codes, which Intl shortens to the usual two.
  const codeOf = (name: string) =>
    /^[a-z]{2,3}(?![a-z])/i.test(name) ? new Intl.Locale(/^[a-z]+/i.exec(name)![0]).language : name;
  const stated = installed.filter((name) => language && codeOf(name) === codeOf(language));
  const usual =
    installed.length > MOST_LANGUAGES && installed.includes("eng")
      ? ["eng"]
      : installed.slice(0, MOST_LANGUAGES);
  if (language && stated.length === 0)
    warn(
      `Tesseract has no data for the language "${language}", so accents and letters may be wrong. Install that data.`,
    );
  return { languages: (stated.length > 0 ? stated : usual).join("+") };
}

/** The words of a page in hOCR, where each element's title has its place in pixels. None where they are not clear. */
async function wordsOf(hocr: string, pointsPerPixel: number): Promise<Fragment[]> {
  const { Parser } = await import("htmlparser2");
  const words: (Fragment & { confidence: number })[] = [];
  let line = { y: 0, size: 0 };
  let isInWord = false;
  new Parser({
    onopentag(_, { class: kind, title = "" }) {
      const numbers = (name: string) =>
        new RegExp(`${name} ([^;]+)`).exec(title)?.[1]!.split(" ").map(Number) ?? [];
      const [left = 0, top = 0, right = 0, bottom = 0] = numbers("bbox").map(
        (pixels) => pixels * pointsPerPixel,
      );
      if (title.includes("x_size")) {
        // The baseline is a slope and an offset from the box's lower left corner. Its middle stands for all of it.
        const [slope = 0, offset = 0] = numbers("baseline");
        const size = numbers("x_size")[0]! * pointsPerPixel || bottom - top;
        line = { y: bottom + offset * pointsPerPixel + (slope * (right - left)) / 2, size };
      }
      if (kind !== "ocrx_word") return;
      const face = { bold: false, italic: false, mono: false };
      words.push({
        text: "",
        left,
        right,
        ...line,
        spaced: true,
        ...face,
        confidence: numbers("x_wconf")[0] ?? 0,
      });
      isInWord = true;
    },
    ontext: (text) => isInWord && (words.at(-1)!.text += text.trim()),
    onclosetag: (name) => (isInWord &&= name !== "span"),
  }).end(hocr);

  const read = words.filter(({ text, size }) => text && size > 0);
  if (read.reduce((sum, { confidence }) => sum + confidence, 0) < LEAST_CONFIDENCE * read.length) return [];
  const usual = commonest(read.map(({ size, text }) => [Math.round(size), text.length]))!;
  return read.map((word) => (Math.abs(word.size / usual - 1) < SIZE_NOISE ? { ...word, size: usual } : word));
}

/** Those of the pages on which clear text was found, with that text. */
export async function recognisePages(
  file: Uint8Array,
  pages: SourcePage[],
  languages: string,
  options: ReadOptions,
): Promise<SourcePage[]> {
  const read: SourcePage[] = [];
  for (const [index, page] of pages.entries()) {
    options.onProgress?.({ page: index + 1, pages: pages.length });
    async function output(program: string, args: string[], input: Uint8Array): Promise<Buffer> {
      const outcome = await run(program, args, input, options.signal);
      if (outcome && !outcome.fault) return outcome.output;
      const fault = outcome?.fault ?? `${program} is not installed`;
      throw inputError(
        `page ${page.number} of the PDF cannot be read by OCR: ${fault}. Choose other pages with \`sourcePages\`.`,
      );
    }
    const density = Math.min(DOTS_PER_INCH, (LONGEST_SIDE * 72) / Math.max(page.width, page.height));
    const [number, side] = [String(page.number), String(LONGEST_SIDE)];
    const drawing = [
      "-gray",
      "-cropbox",
      "-r",
      String(density),
      "-W",
      side,
      "-H",
      side,
      "-f",
      number,
      "-l",
      number,
      "-",
    ];
    const picture = await output("pdftoppm", drawing, file);
    const [, width, height] =
      /^P5\s(\d+) (\d+)/
        .exec(picture.toString("latin1", 0, 20))
        ?.map((pixels) => (Number(pixels) * 72) / density) ?? [];
    // Tesseract would take anything but a picture for a list of files to read.
    if (!width || !height) continue;
    const reading = [
      "stdin",
      "stdout",
      "-l",
      languages,
      "--dpi",
      String(Math.round(density)),
      "-c",
      "tessedit_create_hocr=1",
    ];
    const fragments = await wordsOf(String(await output("tesseract", reading, picture)), 72 / density);
    if (fragments.length > 0) read.push({ number: page.number, width, height, pictured: 1, fragments });
  }
  return read;
}
