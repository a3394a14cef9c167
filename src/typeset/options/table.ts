// The one table of options. The library checks its arguments by it, and the command, the CUPS filter and the
// man page make their flags and help from it. Help names another option in backticks, as messages do.
import { JUSTIFICATIONS } from "../../layout/lines/justify.js";
import { FORMATS } from "../../read/format.js";

export type OptionType =
  | { kind: "switch" }
  | { kind: "whole"; least: number; most: number }
  /** A whole number, or `{ min, max }` of two. */
  | { kind: "width"; least: number; most: number }
  | { kind: "seconds" }
  | { kind: "choice"; choices: readonly (string | number)[] }
  /** Numbers and ranges in a text, such as `3-7,12-`. */
  | { kind: "ranges" }
  /** `what` is a word for it in help. */
  | { kind: "text"; what: string }
  | { kind: "destination" }
  | { kind: "callback" }
  | { kind: "signal" };

/** `Fill` and `Test page` hold what only those take, and `Program` what has no flag. */
export type OptionGroup =
  "Job" | "Part" | "Output" | "Pages" | "Printer" | "Input" | "Fill" | "Test page" | "Program";

export interface OptionSpec {
  group: OptionGroup;
  type: OptionType;
  /** A word or two, for a form. */
  label: string;
  /** Empty for a switch that can only be turned off. A setting that is saved needs both ways. */
  help: string;
  /** What turning a switch off does, where that can be asked for. */
  helpOff?: string;
  /** Absent where it depends on the printer or the reading. The help then says how. */
  default?: string | number | boolean;
  /** Most people need it, so it is shown first. */
  common?: boolean;
}

export const LINK_STYLES = ["notes", "inline", "qr", "none"] as const;

// More than any paper holds, and few enough that a slip of the finger cannot exhaust the memory.
const MOST_CELLS = 10_000;
const MOST_COLUMNS = 1000;
const HIGHEST_NUMBER = 1_000_000_000;

const SWITCH = { kind: "switch" } as const;
const CALLBACK = { kind: "callback" } as const;
const RANGES = { kind: "ranges" } as const;
const whole = (least: number, most: number) => ({ kind: "whole", least, most }) as const;
const choice = (...choices: (string | number)[]) => ({ kind: "choice", choices }) as const;
const text = (what: string) => ({ kind: "text", what }) as const;
const CELLS = whole(0, MOST_CELLS);

type Row = [
  label: string,
  type: OptionType,
  help: string,
  more?: Pick<OptionSpec, "helpOff" | "default" | "common">,
];

function group<Name extends string>(group: OptionGroup, rows: Record<Name, Row>): Record<Name, OptionSpec> {
  const specs = {} as Record<Name, OptionSpec>;
  for (const name in rows) {
    const [label, type, help, more] = rows[name];
    specs[name] = { group, label, type, help, ...more };
  }
  return specs;
}

const common = true;

// prettier-ignore
export const OPTIONS = {
  ...group("Job", {
    to: ["Destination", { kind: "destination" },
      "where to print: a saved name, a device or file, usb://04b8:0005, serial:/dev/ttyUSB0?baud=9600, socket://HOST, lpd://HOST/QUEUE, " +
      "ipp://HOST/printers/QUEUE, cups:QUEUE, lpr:QUEUE, windows:NAME, ble://NAME, bluetooth://ADDRESS, " +
      "mock: (a virtual printer) or - (standard output)", { common }],
    copies: ["Copies", whole(1, 999), "print it this many times", { default: 1, common }],
    wait: ["Wait", SWITCH, "follow a spooled job to its end"],
    timeout: ["Timeout", { kind: "seconds" }, "give up after this long without progress; 0 is never (default: 600)"],
    status: ["Status", SWITCH, "", { default: true, helpOff: "neither ask the printer nor heed its status lines" }],
    eject: ["Eject", SWITCH, "", { default: true, helpOff: "leave the paper where the job ends: no form feed, feed or cut" }],
    fromRow: ["First row", whole(1, HIGHEST_NUMBER), "start at this row of the first page, to resume a roll", { default: 1 }],
    digest: ["Digest", text("hex"), "refuse to print unless the pages are those of the job that stopped"],
    beforePage: ["Pause", CALLBACK, "wait for Enter between pages, for hand-fed sheets"],
    pdf: ["As PDF", SWITCH, "send a PDF, for an office printer"],
    title: ["Job name", text("text"), "the job's name in a spooler"],
  }),
  ...group("Part", {
    chapters: ["Chapters", RANGES, "only these parts, such as 3,5-7, or 3/all/2 for three readings; platen contents numbers them", { common }],
    pages: ["Pages", RANGES, "only these page numbers, such as 3-7,12-", { common }],
  }),
  ...group("Output", {
    booklet: ["Booklet", SWITCH, "a PDF of two pages a side, to print on both sides (flipped on the short edge) and fold"],
    onReport: ["Report", CALLBACK, "pages, paper, faults, replaced characters and what was left out, on standard error"],
  }),
  ...group("Pages", {
    width: ["Width", { kind: "width", least: 1, most: MOST_COLUMNS },
      "columns, margins included; a range such as 60-72 keeps the best"],
    pageLength: ["Page length", CELLS, "rows of a page, header and margins included; 0 is endless"],
    margin: ["Margins", CELLS, "every margin"],
    marginLeft: ["Left margin", CELLS, "columns at the left"],
    marginRight: ["Right margin", CELLS, "columns at the right"],
    marginTop: ["Top margin", CELLS, "rows above the header"],
    marginBottom: ["Bottom margin", CELLS, "rows below the footer"],
    justify: ["Justification", choice(...JUSTIFICATIONS), "how rows line up", { default: "left", common }],
    hyphenate: ["Hyphenation", SWITCH, "hyphenate (default where the language is known)", { helpOff: "do not hyphenate" }],
    lang: ["Language", text("tag"), "the text's language, such as en, de or pt-BR"],
    spacing: ["Spacing", whole(1, 10), "2 is double spacing", { default: 1, common }],
    columns: ["Columns", whole(1, 8), "columns of text on a page", { default: 1 }],
    firstPage: ["First page number", whole(0, HIGHEST_NUMBER), "the first page's number", { default: 1 }],
    numberOffset: ["Number offset", CELLS, "start the page number this many columns before the right edge"],
    header: ["Header", text("template"), "left|centre|right with {page}, {title}, {author}, {date}, {section}"],
    footer: ["Footer", text("template"), "as `header`"],
    newPageLevel: ["New page at", whole(0, 6), "headings up to this level open a page", { default: 1 }],
    toc: ["Contents", SWITCH, "add a list of contents", { common }],
    links: ["Links", choice(...LINK_STYLES), "how addresses print", { default: "notes" }],
  }),
  // Which of these a printer has, and their defaults, are its profile's to say.
  ...group("Printer", {
    profile: ["Model", text("id|file"),
      "the printer's model; see platen profiles (default: the saved printer's, or ascii)", { common }],
    paper: ["Paper", text("size"),
      "letter, a4, legal, fanfold-11, fanfold-12, fanfold-wide, or any form, such as 8.5x5.5 or 210x148mm", { common }],
    pitch: ["Pitch", choice(10, 12, 15, 17, 20), "characters an inch"],
    linesPerInch: ["Lines an inch", choice(6, 8), "lines an inch"],
    quality: ["Quality", choice("draft", "letter"), "print quality"],
    font: ["Font", choice("a", "b"), "a thermal printer's usual font, or its small one"],
    drawn: ["Drawn type", SWITCH, "draw every row in platen's own font, on a receipt printer",
      { helpOff: "use the printer's own type (default)" }],
    darkness: ["Darkness", choice("light", "normal", "dark"), "how dark a printer with no fonts prints"],
    cut: ["Cut", choice("page", "reading", "none"), "cut a roll after each"],
    italics: ["Italics", choice("underline", "slant"), "how a receipt printer shows italics"],
    download: ["Downloaded letters", SWITCH, "send missing letters to the printer as characters (default)", { default: true,
      helpOff: "draw missing letters as graphics, for a printer that ignores downloaded characters" }],
    lineEnding: ["Line ending", choice("crlf", "lf", "cr"), "what ends a row"],
    overstrike: ["Overstrike", SWITCH, "make styles and accents by printing twice (default)",
      { default: true, helpOff: "never print twice in one cell" }],
  }),
  ...group("Input", {
    from: ["Format", choice(...FORMATS), "the input's format, in place of the guess (lines prints it as typed; raw sends a saved job unchanged)", { common }],
    encoding: ["Encoding", text("name"), "the text's encoding, in place of the guess"],
    numberLines: ["Line numbers", SWITCH, "print line for line, with numbers"],
    keepAll: ["Keep all", SWITCH, "leave nothing out on a guess, such as a page's menus and comments"],
    sourcePages: ["Pages of the PDF", RANGES, "read only these pages of a PDF, counted from 1"],
    programs: ["Other programs", SWITCH, "", { default: true, helpOff: "never run pandoc or Tesseract" }],
    strict: ["Strict", SWITCH, "refuse a reading with letters that the printer cannot print as they are"],
  }),
  ...group("Fill", {
    prefix: ["Prefix", text("text"), "taken off the start of each line before filling, and put back after"],
  }),
  ...group("Test page", {
    scanCodePages: ["Scan code pages", SWITCH, "try every code page number, to find a clone's own"],
  }),
  ...group("Program", {
    onWarning: ["Warnings", CALLBACK, "takes each warning"],
    onProgress: ["Progress", CALLBACK, "takes the job's progress"],
    onReading: ["Reading", CALLBACK, "takes the progress of a scan that is being read"],
    onWait: ["Waits", CALLBACK, "takes the reason why the job waits"],
    signal: ["Cancel", { kind: "signal" }, "cancels the job"],
  }),
};

export type OptionName = keyof typeof OPTIONS;

export const isOption = (name: string): name is OptionName => Object.hasOwn(OPTIONS, name);

const NAMES = Object.keys(OPTIONS) as OptionName[];

export const optionsOf = (...groups: OptionGroup[]): OptionName[] =>
  groups.flatMap((group) => NAMES.filter((name) => OPTIONS[name].group === group));
