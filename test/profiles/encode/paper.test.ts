import fc from "fast-check";
import { expect, test } from "vitest";
import { paperPages } from "../../../hardware-mocks/paper-pages.js";
import { interpret } from "../../../hardware-mocks/virtual-printer.js";
import { listProfiles, loadProfile } from "../../../profiles/catalogue/index.js";
import { createEncoder } from "../../../profiles/encode/encoder.js";
import { papersFor } from "../../../profiles/catalogue/papers.js";
import { settingChoices, setUpPrinter } from "../../../profiles/catalogue/settings.js";
import { createSpeller } from "../../../profiles/encode/speller.js";
import { cellWidth, clusters } from "../../../src/text/cells.js";
import { rowText } from "../../../src/model/page.js";
import { reachableRows } from "../../../src/model/printer.js";
import { encodeJob, figureRows, pictureOf } from "../jobs.js";

const RUNS = Number(process.env.PAPER_RUNS ?? 4);
// Letters that look like others, such as Cyrillic а, are left out: drawn as graphics, nobody could tell them apart.
const WORDS = [
  ..."the pond | {a} [b] @#$ \\ ~ ^ ` x_y 1854. I".split(" "),
  ..."été çà naïve Größe São œuvre Łódź żółć “so” — … £5 ½".split(" "),
  ..."Жизнь щи юля θλψ 坊っちゃん 学校 汉字 한글".split(" "),
];

const TWINS = { others: "аѕохуІΙο", latin: "asoxyIIo", word: /(?<!\p{L})[аѕохуІΙοsxy]+(?!\p{L})/gu };

function settingsOf(profile) {
  const oneOf = (values) => fc.constantFrom(...values);
  if (profile.feed === "roll") {
    const offered = settingChoices(profile);
    return fc.record({
      font: oneOf(offered.font),
      cut: oneOf(offered.cut),
      lineEnding: oneOf(offered.lineEnding ?? [undefined]),
      download: oneOf(offered.download ? [true, true, false] : [undefined]),
      drawn: fc.constant(profile.drawn),
    });
  }
  return fc.record({
    pitch: oneOf(profile.pitches),
    quality: oneOf(profile.letterQuality ? ["draft", "letter"] : ["draft"]),
    linesPerInch: oneOf([6, 8]),
    paper: oneOf([...papersFor(profile.carriageColumns), "8.5x5.5", "210x148mm"]),
    lineEnding: oneOf(["crlf", "lf", "cr"]),
    overstrike: fc.boolean(),
    download: oneOf([true, true, false]),
  });
}

const span = fc.record({
  words: fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 3 }),
  style: fc.subarray(["bold", "italic", "underline"]),
});
const block = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({ indent: fc.nat(6), spans: fc.array(span, { maxLength: 4 }), full: fc.boolean() }),
  },
  {
    weight: 1,
    arbitrary: fc.record({
      column: fc.nat(8),
      // A narrower band of ink would be the very dots of an overline.
      columns: fc.integer({ min: 3, max: 16 }),
      rows: fc.integer({ min: 1, max: 4 }),
    }),
  },
);
const sketches = fc.array(
  fc.record({ blocks: fc.array(block, { maxLength: 5 }), full: fc.boolean(), endsReading: fc.boolean() }),
  { minLength: 1, maxLength: 4 },
);

function textRow({ indent, spans, full }, printer, speller) {
  const fitting = [];
  let room = printer.columns - indent;
  for (const { words, style } of spans) {
    const text = speller.spell(words.join(" "));
    if (cellWidth(text) + 1 > room) break;
    room -= cellWidth(text) + 1;
    fitting.push({ text: " " }, { text, ...Object.fromEntries(style.map((name) => [name, true])) });
  }
  if (full && room > 0) fitting.unshift({ text: "x".repeat(room) });
  return { spans: fitting.length > 0 ? [{ text: " ".repeat(indent) }, ...fitting] : [] };
}

/** Black, and of its box's own shape, so that it inks every cell of the box. */
function blackFigure(box, { cellInches }) {
  const pixels = (inches) => Math.round(inches * 360);
  const picture = pictureOf(
    pixels(box.columns * cellInches.width),
    pixels(box.rows * cellInches.height),
    () => 0,
  );
  return figureRows({ ...box, picture });
}

function pageFrom({ blocks, full, endsReading }, printer, speller) {
  const rows = blocks.flatMap((block) =>
    "spans" in block
      ? [textRow(block, printer, speller)]
      : printer.profile.graphics
        ? blackFigure(block, printer)
        : [],
  );
  while (rows.length > 0 && rowText(rows.at(-1)) === "") rows.pop();
  // On a roll, an empty page is only its cut or tear rule.
  if (rows.length === 0 && printer.formRows === 0) rows.push({ spans: [{ text: "x" }] });
  while (full && rows.length > 0 && rows.length < reachableRows(printer))
    rows.unshift({ spans: [{ text: "x" }] });
  return { number: 1, rows, endsReading };
}

/** The style that a printer gives to text of a style. */
function printedStyle({ bold, italic, underline }, { profile, settings }) {
  if (profile.language === "ascii") {
    const stuck = profile.overstrike === "return" && settings.lineEnding === "cr";
    if (!settings.overstrike || profile.overstrike === "none" || stuck) return {};
  }
  const hasItalic = settings.drawn || profile.language === "escp" || profile.language === "escp2";
  return hasItalic ? { bold, italic, underline } : { bold, underline: underline || italic };
}

/** A row's text, and below it a digit for the style of each character that has ink. */
function drawRow(row, styleOf, { drawn }) {
  const digits = row.spans.flatMap((span) => {
    const { bold, italic, underline } = styleOf(span);
    return clusters(span.text).map((each) => {
      // Downloaded punctuation stays upright, and in drawn type many signs are alike in two faces.
      const hasFace = !drawn || /[\p{L}\d]/u.test(each);
      const face = (bold ? 1 : 0) + (italic && !"“”—".includes(each) ? 2 : 0);
      return each === " " ? " " : (hasFace ? face : 0) + (underline ? 4 : 0);
    });
  });
  // Where Latin is drawn too, a word such as "so" may have a twin in Cyrillic or Greek. A mixed word is still wrong.
  const latin = (word) => [...word].map((each) => TWINS.latin[TWINS.others.indexOf(each)] ?? each).join("");
  const text = drawn ? rowText(row).replace(TWINS.word, latin) : rowText(row);
  return /^ *▒+$/.test(text) ? [text] : [text, digits.join("")];
}

/** What a user's own profile can be, and no built-in model is; and receipt printers that are set to drawn type. */
const VARIANTS = await Promise.all(
  [
    ["proprinter", { pins: 24, pitches: [10, 12, 17, 20] }],
    ["escp", { overstrike: "return", formFeed: false }],
    ["ascii", { overstrike: "return", codePages: { cp437: 0 } }],
    ["star", { twoByte: "shiftjis" }],
    ...["escpos-58", "sunmi-v2", "epson-tm-t88v", "star", "star-mpop"].map((id) => [id, { drawn: true }]),
  ].map(async ([id, facts]) => ({
    ...(await loadProfile(id)),
    ...facts,
    id: `${id} with ${Object.keys(facts)}`,
  })),
);

test.each([...(await listProfiles()), ...VARIANTS])(
  "$id prints pages as they are, row for row",
  async (profile) => {
    const seed = [...profile.id].reduce((sum, each) => (sum * 31 + each.charCodeAt(0)) | 0, 0);
    await fc.assert(
      fc.asyncProperty(settingsOf(profile), sketches, fc.nat(), async (settings, sketched, skip) => {
        const printer = setUpPrinter(profile, settings);
        const speller = await createSpeller(printer);
        const whole = sketched.map((sketch) => pageFrom(sketch, printer, speller));
        const texts = whole.flatMap((page) => page.rows.flatMap((row) => row.spans.map(({ text }) => text)));
        const encoder = await createEncoder(printer, skip % 3 === 0 ? undefined : texts);
        // The whole job goes first, so that any state that it left in the encoder would show in the range.
        for (const pages of [whole, whole.slice(skip % whole.length)]) {
          const { paper, problems } = interpret(encodeJob(encoder, pages), printer);
          expect(problems).toEqual([]);
          const printed = await paperPages(paper, printer);
          expect(
            printed.map((page) => page.rows.flatMap((row) => drawRow(row, (span) => span, printer.settings))),
          ).toEqual(
            pages.map((page) =>
              page.rows.flatMap((row) =>
                drawRow(row, (span) => printedStyle(span, printer), printer.settings),
              ),
            ),
          );
        }
      }),
      { seed, numRuns: RUNS, endOnFailure: true },
    );
  },
);
