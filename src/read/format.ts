// The table of formats, and how a file's first bytes and its name choose among them.
import type { Document } from "../model/document.js";
import { inputError } from "../model/errors.js";
import type { ReadOptions } from "./options.js";
import type { PandocFormat } from "./programs/pandoc.js";

/** A reader that gives no document hands the file on, to be printed as lines. */
type Reader = (bytes: Uint8Array, options: ReadOptions) => Promise<Document | undefined>;

interface FormatEntry {
  names?: RegExp;
  /** Matches the first bytes, as Latin-1. It counts for more than the name, and `from` cannot gainsay it. */
  signature?: RegExp;
  /** Formats without a reader here are kinds of text, which index.ts reads. */
  load?: () => Promise<Reader>;
}

const endings = (list: string) => new RegExp(`\\.(?:${list.replaceAll(" ", "|")})$`, "i");

function pandoc(format: PandocFormat, names: string): FormatEntry {
  const read: Reader = async (bytes, options) =>
    (await import("./programs/pandoc.js")).readWithPandoc(bytes, format, options);
  return { names: endings(names), load: async () => read };
}

const SOURCE_ENDINGS =
  "[chmrs] cc [ch]pp cxx hh mm cs java kts? scala groovy gradle go rs swift zig nim dart [cm]?[jt]sx? vue svelte astro " +
  "coffee py[iwx]? rb p[lm] lua tcl jl exs? erl hs mli? fs clj[cs]? el lisp scm rkt sql asm pas bas f f\\d\\d for cob cbl ad[abs] " +
  "vbs? d cr elm sml st abap prg mod erb ejs hbs j2 tmpl tpl desktop rules " +
  "v sv vhdl? (?:ba|z|k|c|fi)?sh ps1 bat cmd awk sed vim mk am ac m4 cmake nix tf proto s?css less " +
  "json[c5l]? ya?ml toml ini cfg conf env properties service lock csv tsv log(?:\\.\\d+)? lst diff patch nfo";
const SOURCE_NAMES =
  /(?:^|[/\\])(?:(?:GNUm|[Mm])akefile|(?:Docker|Gem|Rake|Jenkins)file|CMakeLists\.txt|\.\w+)$/;

const TABLE = {
  markdown: { names: endings("md markdown mdown mkdn? mdx [rq]md") },
  lines: { names: new RegExp(`${endings(SOURCE_ENDINGS).source}|${SOURCE_NAMES.source}`, "i") },
  text: { names: endings("txt text asc") },
  pages: {},
  raw: {},
  html: { names: endings("x?html?"), load: async () => (await import("./html/index.js")).readHtml },
  epub: {
    names: endings("epub"),
    signature: /^PK\x03\x04[^]*mimetypeapplication\/epub\+zip/,
    load: async () => (await import("./epub/index.js")).readEpub,
  },
  docx: { names: endings("doc[xm]"), load: async () => (await import("./docx/index.js")).readDocx },
  pdf: {
    names: endings("pdf"),
    signature: /^\s*%PDF-\d|%PDF-\d\.\d\s+%[\x80-\xff]{4}/,
    load: async () => (await import("./pdf/index.js")).readPdf,
  },
  scan: { load: async () => (await import("./pdf/index.js")).readPdf },
  picture: {
    names: endings("png jpe?g gif bmp webp svg"),
    signature: /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF[^]{4}WEBP|BM[^]{4}\0{4})/,
    load: async () => (await import("./picture/reading.js")).readPicture,
  },
  odt: {
    ...pandoc("odt", "odt"),
    signature: /^PK\x03\x04[^]*mimetypeapplication\/vnd\.oasis\.opendocument\.text/,
  },
  rtf: { ...pandoc("rtf", "rtf"), signature: /^\{\\rtf/ },
  org: pandoc("org", "org"),
  rst: pandoc("rst", "rst"),
  latex: pandoc("latex", "(?:la)?tex"),
  textile: pandoc("textile", "textile"),
  mediawiki: pandoc("mediawiki", "(?:media)?wiki"),
  docbook: pandoc("docbook", "dbk"),
  fb2: pandoc("fb2", "fb2"),
  ipynb: pandoc("ipynb", "ipynb"),
} satisfies Record<string, FormatEntry>;

export type Format = keyof typeof TABLE;
export const FORMATS = Object.keys(TABLE) as Format[];
const entryOf = (format: Format): FormatEntry => TABLE[format];

export const readerOf = (format: Format) => entryOf(format).load?.();

const NOT_TEXT = "Give platen Markdown, text, HTML, EPUB, DOCX, PDF, PNG or JPEG.";
/** Files that platen cannot read, by their first bytes as Latin-1: what each is, and what to do. */
const REFUSED: [RegExp, string, string][] = [
  [/^(?:II\*\0|MM\0\*)/, "a TIFF picture", "Save it as PNG or JPEG."],
  [
    /^\xd0\xcf\x11\xe0/,
    "an old Word or Office file, or one locked with a password",
    "Save it as DOCX or text, with no password.",
  ],
  [
    /^PK\x03\x04[^]*mimetypeapplication\/vnd\.oasis/,
    "an OpenDocument file that is not a text",
    "Save it as PDF.",
  ],
  [/^%!PS/, "a PostScript document", "Convert it to PDF."],
  [/^AT&TFORM/, "a DjVu document", "Convert it to text."],
  [/^[^]{60}BOOKMOBI/, "a Kindle book", "Convert it to EPUB."],
  [
    /^(?:\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|[^]{257}ustar[\0 ][0 ])/,
    "a compressed file or an archive",
    "Unpack it first.",
  ],
  [
    /^(?:ID3[\x02-\x04]|OggS\0|fLaC\0|RIFF[^]{4}(?:WAVE|AVI )|\0[^]{3}ftyp)/,
    "a sound or video file, or a HEIC or AVIF picture",
    NOT_TEXT,
  ],
  [/^(?:\x7fELF|MZ[^]\0|\xcf\xfa\xed\xfe)/, "a program", NOT_TEXT],
];

const HEAD_BYTES = 2048;
const HTML_OPENING = /^(?:<!doctype\s+html|<(?:html|head|body)[\s>])/i;
const SVG_OPENING = /^<(?:!doctype\s+)?svg[\s>]/i;
/** A printer's reset, perhaps after padding or a cancel; PJL's opening; or a cat printer's first packet. */
const JOB_OPENING =
  /^[\0\x11\x18\r]*(?:\x1b@|\x1b%-12345X|\x1d[v(]|\x51\x78[\xa0-\xbf]\0|\x22\x21[\xa0-\xbf]\0)/;
/** Commands of ESC/P, ESC/POS, Proprinter, Star and PCL that are none of a terminal's everyday ones. */
const PRINTER_COMMAND = /\x1b[!&*0-5@A-GJ-LQRW^_adtx-]|\x1d[!(BLVWkv]/g;
/** A job has at least this many commands in its first bytes. A text may have a stray one. */
const JOB_COMMANDS = 4;

function refuse(what: string, advice: string): never {
  throw inputError(`this is ${what}, which platen cannot read. ${advice}`);
}

function isPrinterJob(head: string): boolean {
  if (JOB_OPENING.test(head)) return true;
  const isUtf16 = /^(?:\xff\xfe|\xfe\xff)/.test(head);
  return !isUtf16 && (head.match(PRINTER_COMMAND)?.length ?? 0) >= JOB_COMMANDS;
}

/** The start of a file after any XML prolog and comments. */
function openingOf(head: string): string {
  // Without its NULs and byte-order mark, UTF-16 reads as ASCII.
  const text = head.replaceAll("\0", "").replace(/^[\xbb\xbf\xef\xfe\xff]+/, "");
  return text.replace(/<\?xml[^>]*>|<!--[^]*?-->/g, "").trimStart();
}

/** The format that the bytes prove, if they prove one. Throws for a kind of file that platen cannot read. */
function provenFormat(file: Buffer, head: string, claimed: Format | undefined): Format | undefined {
  const signed = FORMATS.find((format) => entryOf(format).signature?.test(head));
  if (signed) return signed;
  for (const [signature, what, advice] of REFUSED) if (signature.test(head)) refuse(what, advice);
  if (!/^PK(?:\x03\x04|\x05\x06)/.test(head)) return undefined;
  // The names of an archive's files are not compressed.
  if (file.includes("word/document")) return "docx";
  if (file.includes("META-INF/container.xml")) return "epub";
  if (claimed === "epub" || claimed === "docx") return claimed;
  return refuse("a ZIP archive that is neither an EPUB nor a DOCX", "Unpack it first.");
}

/** The format that `from`, the first bytes or the name show; undefined for a text that has to be read to be told. */
export function chooseFormat(
  bytes: Uint8Array,
  { name = "", from: stated, numberLines }: ReadOptions,
): Format | undefined {
  const from = FORMATS.find((format) => format === stated);
  if (stated !== undefined && !from)
    throw inputError(`there is no format "${stated}". Choose from ${FORMATS.join(", ")}.`);
  if (from === "raw")
    throw inputError('a saved job has no pages to set. `from: "raw"` is only for printing it.');
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const head = file.toString("latin1", 0, HEAD_BYTES);
  const named = FORMATS.find((format) => entryOf(format).names?.test(name));
  const proven = provenFormat(file, head, from ?? named);
  if (from && proven && proven !== (from === "scan" ? "pdf" : from))
    throw inputError(
      `this file is ${proven === "picture" ? "a picture" : proven.toUpperCase()}, not ${from}. Leave out \`from\`.`,
    );
  if (from ?? proven) return from ?? proven;
  if (named !== "markdown" && isPrinterJob(head)) {
    throw inputError(
      'this file holds a printer\'s commands, as a saved job does. To send it unchanged, print it with `from: "raw"`.',
    );
  }
  // Whoever asks for line numbers wants the lines.
  if (numberLines || named === "lines") return "lines";
  if (HTML_OPENING.test(openingOf(head))) return file.includes("<?php") ? "lines" : "html";
  return named ?? (SVG_OPENING.test(openingOf(head)) ? "picture" : undefined);
}
