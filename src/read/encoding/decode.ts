import { isUtf8 } from "node:buffer";
import { inputError, type Warn } from "../../model/errors.js";
import { checkSize, LIMITS } from "../limits.js";

interface DecodeOptions {
  /** The user's word, which overrides everything. */
  encoding?: string;
  /** The file's own word, as in an HTML `meta` tag. */
  declared?: string;
  warn: Warn;
}

const MARKS: [string, string][] = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];
const SAMPLE_BYTES = 65_536;
// No text holds these in number. Backspace, escape and Ctrl-Z are left out: old texts do hold them.
const JUNK = /[\0-\x07\x0e-\x19\x1c-\x1f]/g;
/** Random bytes are a tenth junk. A file is binary with this much, or with much more if it is valid UTF-8 all the same. */
const BINARY = { junk: 3, share: 1 / 25, utf8Junk: 64, utf8Share: 1 / 4, nuls: 8, nulShare: 1 / 10 };
/** Read in the right byte order, UTF-16 has hardly any unassigned characters, and spaces or mostly ASCII. */
const UTF16 = { oddShare: 0.01, asciiShare: 0.6, spaceWeight: 50 };
/** The search for UTF-8 is given up when stray bytes lead by this many. */
const STRAY_LEAD = 1000;
const UTF8_SEQUENCES = /(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/g;
const STRAY_BYTES = new RegExp(`${UTF8_SEQUENCES.source}|([\\x80-\\xff])`, "g");

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** UTF-16 with no mark shows in its spaces, line ends and ASCII letters, each of which has a NUL beside it. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  if (!sample.includes(0)) return undefined;
  const even = sample.subarray(0, sample.length & ~1);
  const spaceBytes = count(sample.toString("latin1"), /[ \n\r]/g);
  const readings = [even, Buffer.from(even).swap16()].map((units, i) => {
    const text = units.toString("utf16le");
    const [spaces, ascii] = [count(text, /[ \n\r]/g), count(text, /[\t\n\r -~]/g)];
    const clean = count(text, /[\0-\x07\x0e-\x19\p{Cs}\p{Co}\p{Cn}]/gu) <= text.length * UTF16.oddShare;
    // Chinese and Japanese have few spaces, and many bytes that look like one.
    const spaced = spaces > 0 && spaces * (isUtf8(sample) ? 2 : 20) >= spaceBytes && text.length > 3;
    return {
      encoding: i === 0 ? "utf-16le" : "utf-16be",
      score:
        clean && (spaced || ascii >= text.length * UTF16.asciiShare) ? UTF16.spaceWeight * spaces + ascii : 0,
    };
  });
  return readings.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0]?.encoding;
}

/** A text with some controls in it is cleaned, not refused. */
function isBinary(sample: string, utf8: boolean): boolean {
  const junk = count(sample, JUNK);
  if (junk > 0 && junk === sample.length) return true;
  if (!utf8) return junk >= BINARY.junk && junk > sample.length * BINARY.share;
  if (junk >= BINARY.utf8Junk && junk > sample.length * BINARY.utf8Share) return true;
  return count(sample, /\0/g) >= Math.max(BINARY.nuls, sample.length * BINARY.nulShare);
}

async function decodeAs(file: Buffer, label: string): Promise<string | undefined> {
  if (/^utf-?8$/i.test(label)) return file.toString("utf8");
  let standard: string | undefined;
  try {
    // As on the web, Latin-1 and ASCII mean Windows-1252, in which files with those labels are in fact written.
    standard = new TextDecoder(label.replace(/^mac-?roman$/i, "macintosh")).encoding;
  } catch {
    // Not a label of the web; iconv-lite knows more.
  }
  // iconv-lite lacks ISO-2022-JP, and its Mac Roman has no euro sign.
  if (standard === "iso-2022-jp" || standard === "macintosh") return new TextDecoder(standard).decode(file);
  const { default: iconv } = await import("iconv-lite");
  const names = [standard === "windows-1252" ? standard : label, standard ?? label];
  const name = names.find((each) => iconv.encodingExists(each) && !/^(?:base64|hex)$/i.test(each));
  return name === undefined ? undefined : iconv.decode(file, name);
}

/** UTF-8 that was cut short, or had a few words pasted in from a Windows file. */
async function damagedUtf8(file: Buffer, warn: Warn): Promise<string | undefined> {
  const text = file.toString("latin1");
  let [whole, stray] = [0, 0];
  for (const match of text.matchAll(STRAY_BYTES)) {
    if (match[1]) stray++;
    else whole++;
    if (stray > STRAY_LEAD + whole) return undefined;
  }
  // Two-byte encodings make a whole sequence by chance for every three or so stray bytes.
  const typographic = /\xe2\x80[\x93-\xa6]|[a-z]\xc3[\xa0-\xbc][a-z]/.test(text);
  if (whole < (typographic ? stray / 2 : 2 * stray + 2)) return undefined;
  warn(
    `the text is UTF-8 but for ${stray} ${stray === 1 ? "byte" : "bytes"}, read as windows-1252. If that is wrong, name it with \`encoding\`.`,
  );
  const high = (await decodeAs(Buffer.from(Array.from({ length: 128 }, (_, i) => 128 + i)), "windows-1252"))!;
  const mend = (all: string, byte?: string) =>
    byte ? Buffer.from(high[byte.charCodeAt(0) - 128]!).toString("latin1") : all;
  return Buffer.from(text.replace(STRAY_BYTES, mend), "latin1").toString("utf8");
}

async function decodeUnstated(file: Buffer, { declared, warn }: DecodeOptions): Promise<string> {
  const guessed = async (encoding: string) => {
    warn(`the encoding was guessed to be ${encoding}. If letters look wrong, name it with \`encoding\`.`);
    return (await decodeAs(file, encoding))!;
  };
  const utf16 = unmarkedUtf16(file.subarray(0, SAMPLE_BYTES));
  if (utf16) return guessed(utf16);
  const utf8 = isUtf8(file);
  // Old systems pad a file's last block with NULs.
  const padded = file.subarray(0, file.findLastIndex((byte) => byte !== 0) + 1 || file.length);
  const sample = padded.toString("latin1", 0, SAMPLE_BYTES);
  if (isBinary(sample, utf8)) {
    throw inputError(
      "this is a binary file, not text. If it is text after all, name its encoding with `encoding`.",
    );
  }
  if (utf8 && /\x1b\$[@B](?:[!-~]{2})+\x1b\([BJ]/.test(sample) && !/[\x80-\xff]/.test(sample))
    return guessed("iso-2022-jp");
  // Other encodings are almost never valid UTF-8 by chance, whereas a declaration often outlives a conversion.
  if (utf8) return file.toString("utf8");
  const stated = declared && !/^utf/i.test(declared) ? await decodeAs(file, declared) : undefined;
  if (stated !== undefined) return stated;
  const mended = await damagedUtf8(file, warn);
  if (mended !== undefined) return mended;
  const { guessEncoding } = await import("./guess.js");
  return guessed(guessEncoding(file));
}

/** The characters of a text file, with its line ends as they are, less a byte-order mark and a closing Ctrl-Z. */
export async function decodeCharacters(bytes: Uint8Array, options: DecodeOptions): Promise<string> {
  checkSize(bytes.length, LIMITS.textBytes, "text");
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const head = file.toString("hex", 0, 4);
  const marked = MARKS.find(([mark]) => head.startsWith(mark))?.[1];
  const encoding = options.encoding ?? (marked === "utf-8" && !isUtf8(file) ? undefined : marked);
  const text =
    encoding === undefined
      ? await decodeUnstated(marked ? file.subarray(3) : file, options)
      : await decodeAs(file, encoding);
  if (text === undefined) {
    throw inputError(
      `there is no encoding "${encoding}". Try a name such as utf-8, utf-16le, windows-1252, iso-8859-2, koi8-r, macroman, shift_jis or gbk.`,
    );
  }
  if (encoding && text.includes("\ufffd") && !(/^utf-?8$/i.test(encoding) && isUtf8(file))) {
    options.warn(
      `some bytes are not valid ${encoding}, and print as a replacement mark. Try another \`encoding\`.`,
    );
  }
  let end = text.length;
  while (end > 0 && "\0\x1a\r\n".includes(text[end - 1]!)) end--;
  return text.slice(text[0] === "\ufeff" ? 1 : 0, end) + text.slice(end).replace(/[\0\x1a]/g, "");
}

/** The text of a file, with LF line ends. */
export async function decodeText(bytes: Uint8Array, options: DecodeOptions): Promise<string> {
  const text = await decodeCharacters(bytes, options);
  // CR CR LF is left by converting a file twice, and LF CR by some old systems.
  const reversed = text.includes("\n\r") && !/(?<![\r\n])\r\n|\n(?!\r)/.test(text);
  return text.replace(reversed ? /\n\r/g : /\r{1,2}\n|[\r\v\x85\u2028]/g, "\n").replaceAll("\u2029", "\n\n");
}
