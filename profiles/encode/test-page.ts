import { inputError } from "../../src/model/errors.js";
import type { Span } from "../../src/model/page.js";
import type { Printer } from "../../src/model/printer.js";
import { codePageCharacters, loadIconv, printsByte, usableCodePages } from "./code-pages.js";
import { byte, type CommandSet, firstCodePage, toBytes } from "../languages/command-set.js";
import { loadCommandSet } from "../languages/index.js";
import { type Printable, paperFeed } from "./paper-feed.js";
import { loadRepertoire } from "./repertoire.js";
import { textRowWriter } from "./text-row.js";

/** Makers number their code pages below this. */
const SCANNED_NUMBERS = 100;
/** E0 to E7 tell the families of code pages apart. */
const TELLING_BYTES = [0xe0, 0xe1, 0xe2, 0xe3, 0xe4, 0xe5, 0xe6, 0xe7];
/** Wider than any receipt printer's small font. */
const OVERRUN_COLUMNS = 100;
const TWO_BYTE_SAMPLES = { shiftjis: "日本語", gbk: "简体中文", big5: "繁體中文", euckr: "한국어" };

/** Writes rows for one printer. */
interface Typist {
  printer: Printer;
  commands: CommandSet;
  prints(character: string): boolean;
  row(...spans: Span[]): Printable;
  /** Text filled to the width. */
  prose(text: string): Printable[];
}

const EMPTY: Printable = { ink: "" };

function chunks<Item>(items: Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}

async function createTypist(printer: Printer, commands: CommandSet): Promise<Typist> {
  const repertoire = await loadRepertoire(printer);
  const startPage = textRowWriter(printer, commands, repertoire);
  const row = (...spans: Span[]) => startPage([{ spans }])({ spans });
  const fitting = new RegExp(`\\S.{0,${printer.columns - 1}}(?= |$)|\\S{${printer.columns}}`, "g");
  return {
    printer,
    commands,
    prints: (character) => repertoire.way(character) !== undefined,
    row,
    prose: (text) => (text.replace(/[^ -~]/g, "").match(fitting) ?? []).map((text) => row({ text })),
  };
}

function heading({ printer: { profile, settings, columns, formRows }, prose }: Typist): Printable[] {
  const facts =
    profile.feed === "roll"
      ? `font ${settings.font}`
      : `${settings.pitch} characters and ${settings.linesPerInch} lines an inch, ${formRows} rows on ${settings.paper}`;
  return [
    ...prose(`platen test page for ${profile.id}`),
    ...prose(`${profile.language}, ${columns} columns, ${facts}, line ending ${settings.lineEnding}.`),
  ];
}

function ruler({ printer: { columns }, row, prose }: Typist): Printable[] {
  const across = (cell: (column: number) => string) =>
    row({
      text: Array.from({ length: columns }, (_, i) => cell(i + 1))
        .join("")
        .trimEnd(),
    });
  return [
    ...prose("The bar should fill one row, with no empty row below it."),
    across((column) => (column % 10 === 0 ? String((column / 10) % 10) : " ")),
    across((column) => String(column % 10)),
    across((column) => (column === 1 || column === columns ? "|" : "=")),
    ...prose(`The last column is ${columns}.`),
  ];
}

/** Only a roll gets this: on a sheet a wrapped row would spoil the count of rows. */
function overrun({ printer, prose }: Typist): Printable[] {
  if (printer.profile.feed !== "roll") return [];
  const marks = Array.from({ length: OVERRUN_COLUMNS / 5 }, (_, i) => String(5 * (i + 1)).padStart(5, "."));
  return [...prose("This row breaks after the printer's true last column:"), { ink: marks.join("") }];
}

function styles({ printer, row }: Typist): Printable[] {
  const samples: Span[] = [
    { text: "Plain" },
    { text: "Bold", bold: true },
    { text: "Italic", italic: true },
    { text: "Underline", underline: true },
  ];
  const ascii = Array.from({ length: 0x7f - 0x21 }, (_, i) => byte(0x21 + i));
  return [
    ...samples.map((span) => row(span)),
    ...chunks(ascii, printer.columns).map((characters) => row({ text: characters.join("") })),
  ];
}

/** `drawer` has no code pages, so that it draws each character. */
async function codePage(
  { printer, commands, prose }: Typist,
  drawer: Typist,
  name: string,
  number: number,
): Promise<Printable[]> {
  const characters = codePageCharacters(await loadIconv(), name);
  const exists = (value: number) => printsByte(printer, value) && !/[\p{C}\ufffd]/u.test(characters[value]!);
  const typed = (values: number[]) => values.map((value) => (exists(value) ? byte(value) : " ")).join("");
  const select = commands.selectCodePage?.(number) ?? "";
  const upperHalf = Array.from({ length: 0x80 }, (_, i) => 0x80 + i);
  const perRow = [64, 32, 16].find((count) => count + "80 ".length <= printer.columns) ?? 4;
  const table = chunks(upperHalf, perRow).map((values) => ({
    ink: select + `${values[0]!.toString(16).toUpperCase()} ${typed(values)}`.replace(/ +$/, ""),
  }));

  const sample = upperHalf.filter((value) => exists(value) && /\p{L}/u.test(characters[value]!));
  const drawable = sample.filter((value) => drawer.prints(characters[value]!)).slice(-TELLING_BYTES.length);
  const check = [
    { ink: select + typed(drawable) },
    drawer.row({ text: drawable.map((value) => characters[value]).join("") }),
  ];
  return [...prose(`${name}, number ${number}`), ...table, ...(drawable.length > 0 ? check : [])];
}

function twoByteSample({ printer: { profile }, prints, row, prose }: Typist): Printable[] {
  const sample = [...(profile.twoByte ? TWO_BYTE_SAMPLES[profile.twoByte] : "")].filter(prints);
  if (sample.length === 0) return [];
  return [
    ...prose(`${profile.twoByte}: these two rows should end together.`),
    row({ text: sample.join("") + "|" }),
    row({ text: "==".repeat(sample.length) + "|" }),
  ];
}

async function scan({ printer, commands, prose }: Typist): Promise<Printable[]> {
  if (printer.profile.feed !== "roll")
    throw inputError("only a receipt printer's code page numbers can be scanned.");
  const numbers = [...Array(SCANNED_NUMBERS).keys()];
  const codePages = Object.fromEntries(numbers.map((number) => [number, number]));
  const { selectCodePage } = await loadCommandSet({ ...printer, profile: { ...printer.profile, codePages } });
  // A printer ignores a number that it lacks, so each trial starts from the same page.
  const first = firstCodePage(printer, commands.selectCodePage);
  return [
    ...prose("Bytes E0 to E7 under each code page number:"),
    ...numbers.map((number) => ({
      ink: first + selectCodePage!(number) + `${number} `.padStart(3) + byte(...TELLING_BYTES),
    })),
    { ink: first },
  ];
}

function formMarks({ printer: { formRows }, row }: Typist): Printable[] {
  const note = (number: number) =>
    number === 1
      ? " ---- top of the form"
      : number === formRows
        ? " ---- last row; the next starts a sheet"
        : "";
  return Array.from({ length: formRows }, (_, i) => row({ text: String(i + 1).padStart(3) + note(i + 1) }));
}

/**
 * A whole job, in pieces of whole commands: a form of numbered rows on sheets, then a ruler, the styles and the
 * code pages. `scanCodePages` also tries the numbers that the profile does not name.
 */
export async function testPage(
  printer: Printer,
  options: { scanCodePages?: boolean } = {},
): Promise<Uint8Array[]> {
  const commands = await loadCommandSet(printer);
  const typist = await createTypist(printer, commands);
  const drawer = await createTypist(
    {
      ...printer,
      profile: { ...printer.profile, codePages: {} },
      settings: { ...printer.settings, overstrike: false },
    },
    commands,
  );
  const sections = [
    heading(typist),
    ruler(typist),
    overrun(typist),
    styles(typist),
    drawer.prints("é") ? typist.prose("Under each code page, a typed row should match a drawn one.") : [],
    ...(await Promise.all(usableCodePages(printer).map((page) => codePage(typist, drawer, ...page)))),
    twoByteSample(typist),
    options.scanCodePages ? await scan(typist) : [],
  ];
  const printables = sections.flatMap((section) => (section.length > 0 ? [EMPTY, ...section] : [])).slice(1);
  const pages =
    printer.formRows > 0 ? [formMarks(typist), ...chunks(printables, printer.formRows)] : [printables];

  const feed = paperFeed(printer, commands);
  return [
    toBytes(commands.opening),
    ...pages.flatMap((page) => [
      ...Array.from(feed.pieces(page), (piece) => piece.bytes),
      toBytes(feed.pageEnd(page.length, { reading: true, job: true })),
    ]),
    toBytes(commands.closing),
  ].filter((piece) => piece.length > 0);
}
