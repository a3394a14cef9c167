import { inputError } from "../model/errors.js";

export const FORMATS = ["markdown", "text", "pages", "html", "epub", "docx", "pdf"] as const;
export type Format = (typeof FORMATS)[number];

const EXTENSIONS: [RegExp, Format][] = [
  [/\.(?:md|markdown|mdown|mkdn?|mdx|[rq]md)$/i, "markdown"],
  [/\.(?:txt|text|asc)$/i, "text"],
  [/\.x?html?$/i, "html"],
  [/\.epub$/i, "epub"],
  [/\.doc[xm]$/i, "docx"],
  [/\.pdf$/i, "pdf"],
];

const AS_DOCX = "Save it as DOCX or text.";
const NOT_TEXT = "Give platen Markdown, text, HTML, EPUB, DOCX or PDF.";
/** Files that platen cannot read, by their first bytes as Latin-1: what each is, and what to do. */
const REFUSED: [RegExp, string, string][] = [
  [
    /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF[^]{4}WEBP|BM[^]{4}\0{4})/,
    "a picture",
    "To print it, name it in a Markdown file: ![description](file).",
  ],
  [
    /^\xd0\xcf\x11\xe0/,
    "an old Word or Office file, or one locked with a password",
    "Save it as DOCX or text, with no password.",
  ],
  [/^\{\\rtf/, "an RTF document", AS_DOCX],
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
    "a sound, video or picture file",
    NOT_TEXT,
  ],
  [/^(?:\x7fELF|MZ[^]\0|\xcf\xfa\xed\xfe)/, "a program", NOT_TEXT],
];

const HTML_OPENING = /^(?:<!doctype\s+html|<(?:html|head|body)[\s>])/i;
const SNIFFED_CHARACTERS = 200_000;

/** Marks that only Markdown has, with the weight of each occurrence. */
const MARKDOWN_SIGNS: [RegExp, number][] = [
  [/^#{1,6} \S/gm, 8],
  [/^ {0,3}(?:```|~~~)/gm, 8],
  [/\]\([^\s()]{1,500}[) ]|^ {0,3}\[[^\]\n]{1,100}\]: |\[\^[^\s\]]{1,100}\]/gm, 8],
  [/^\|? ?:?-{3,200}:? ?\|/gm, 8],
  [/(?<![\w*])(?:\*\*?[\p{L}\p{N}][^*\n]{0,200}(?<!\s)\*|__\p{L}[^_\n]{0,200}__)/gu, 3],
  [/`[^`'\n]{1,100}`|<\/[a-z]{1,10}\d?>|<br ?\/?>|<!--|<https?:|&(?:[a-z]{2,8}|#x?\d{1,6});|\\[*_[#]/g, 3],
  [/^(?:[-*+>]|1\.) \S|^(?:={3,200}|-{3,200})$/gm, 1],
];
/** Lines that Markdown would spoil: indented ones, paragraphs with no empty line between them, columns and chapters. */
const TEXT_SIGNS =
  /^(?: {2,40}|\t)[^\s*+\d-]|[^\n]{100}[.!?。»”]\n(?=[^\n])|\w {3,80}\w|^(?:CHAPTER|Chapter) /gm;

function refuse(what: string, advice: string): never {
  throw inputError(`this is ${what}, which platen cannot read. ${advice}`);
}

function archiveFormat(file: Buffer, head: string): Format | undefined {
  if (head.includes("mimetypeapplication/epub+zip")) return "epub";
  if (head.includes("mimetypeapplication/vnd.oasis")) refuse("an OpenDocument file", AS_DOCX);
  // The names of an archive's files are not compressed.
  if (file.includes("word/document")) return "docx";
  return file.includes("META-INF/container.xml") ? "epub" : undefined;
}

function opensAsHtml(head: string): boolean {
  // Without its NULs and byte-order mark, UTF-16 reads as ASCII.
  const text = head.replaceAll("\0", "").replace(/^[\xbb\xbf\xef\xfe\xff]+/, "");
  return HTML_OPENING.test(text.replace(/<\?xml[^>]*>|<!--[^]*?-->/g, "").trimStart());
}

/**
 * The format that a file's first bytes or else its name show; undefined for a text that has to be read to be told.
 * Throws for a kind of file that platen cannot read.
 */
export function recognise(bytes: Uint8Array, name = ""): Format | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const head = file.toString("latin1", 0, 2048);
  const named = EXTENSIONS.find(([extension]) => extension.test(name))?.[1];
  if (/^\s*%PDF-\d/.test(head) || /%PDF-\d\.\d\s+%[\x80-\xff]{4}/.test(head)) return "pdf";
  if (/^PK(?:\x03\x04|\x05\x06)/.test(head)) {
    const format = archiveFormat(file, head) ?? (named === "epub" || named === "docx" ? named : undefined);
    return format ?? refuse("a ZIP archive that is neither an EPUB nor a DOCX", "Unpack it first.");
  }
  for (const [signature, what, advice] of REFUSED) if (signature.test(head)) refuse(what, advice);
  return opensAsHtml(head) ? "html" : named;
}

/** Tells Markdown, plain text and a fragment of HTML apart by their marks. */
export function sniffText(text: string): "markdown" | "text" | "html" {
  const sample = text.slice(0, SNIFFED_CHARACTERS);
  const count = (pattern: RegExp) => sample.match(pattern)?.length ?? 0;
  if (/^\*\*\* ?START OF TH|［＃/m.test(sample)) return "text";
  if (/^\s{0,9}(?:---|\+\+\+) *\n[\w"]+ ?[:=]/.test(sample)) return "markdown";
  const tagged =
    /^\s*<(?:article|main|section|div|p|h[1-6]|meta|title)[\s>]/i.test(sample) &&
    /<\/\w+>\s*$/.test(text.slice(-200));
  if (tagged && MARKDOWN_SIGNS.slice(0, 5).every(([sign]) => count(sign) === 0)) return "html";
  const markdown = MARKDOWN_SIGNS.reduce((sum, [sign, weight]) => sum + weight * count(sign), 0);
  return markdown > count(TEXT_SIGNS) ? "markdown" : "text";
}
