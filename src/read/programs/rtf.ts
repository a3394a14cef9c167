/**
 * Mends an RTF file for pandoc, whose reader knows no code page but the Western one, loses the letter after `\u232?`,
 * and skips the footnotes that LibreOffice and pandoc itself write. Its escaped letters become plain Unicode.
 */
import iconv from "iconv-lite";

/** A control word with its number, a byte in hexadecimal, a control symbol, a brace, or text. */
const TOKEN = /\\([a-z]+)(-?\d+)? ?|\\'([\da-f]{2})|\\[^]|[{}]|[^\\{}]+/gi;
/** The code page of each `\fcharset`, from the RTF specification. */
const CODE_PAGES: Partial<Record<number, number>> = {
  128: 932,
  129: 949,
  134: 936,
  136: 950,
  161: 1253,
  162: 1254,
  163: 1258,
  177: 1255,
  178: 1256,
  186: 1257,
  204: 1251,
  222: 874,
  238: 1250,
};
const WESTERN = 1252;

const escaped = (text: string) => text.replace(/[\\{}]/g, "\\$&");

export function mendRtf(rtf: string): string {
  const parts: string[] = [];
  const fontPages = new Map<number, number | undefined>();
  /** `fallback` is the number of characters after each `\u` that stand in for it in older programs. */
  let group = { fallback: 1, font: 0 };
  const outer: (typeof group)[] = [];
  let [documentPage, toSkip] = [WESTERN, 0];
  let bytes: number[] = [];

  for (const [token, word, digits, hex] of rtf.replace(/\{\\\*(?=\\footnote\b)/g, "{").matchAll(TOKEN)) {
    if (hex && toSkip > 0) toSkip--;
    else if (hex) bytes.push(parseInt(hex, 16));
    if (hex || /^[\r\n]+$/.test(token)) continue;
    if (bytes.length > 0) {
      const encoding = `cp${fontPages.get(group.font) ?? documentPage}`;
      parts.push(
        escaped(iconv.decode(Buffer.from(bytes), iconv.encodingExists(encoding) ? encoding : `cp${WESTERN}`)),
      );
      bytes = [];
    }
    if (!/^[\\{}]/.test(token)) {
      const text = token.replace(/[\r\n]/g, "");
      parts.push(text.slice(toSkip));
      toSkip = Math.max(toSkip - text.length, 0);
      continue;
    }
    const number = Number(digits ?? 0);
    if (token === "{") outer.push({ ...group });
    else if (token === "}") group = outer.pop() ?? group;
    else if (word === "uc") group.fallback = number;
    else if (word === "f") group.font = number;
    else if (word === "fcharset") fontPages.set(group.font, CODE_PAGES[number]);
    else if (word === "ansicpg") documentPage = number;
    toSkip = word === "u" ? group.fallback : 0;
    // A control word gets its closing space, so that a letter may follow it.
    parts.push(
      word === "u" ? escaped(String.fromCharCode(number)) : word ? `\\${word}${digits ?? ""} ` : token,
    );
  }
  return parts.join("");
}
