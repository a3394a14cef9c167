import type Iconv from "iconv-lite";
import type { Printer, Profile } from "../../src/model/printer.js";

type TwoByteEncoding = NonNullable<Profile["twoByte"]>;

/** Where a character lies: its byte in each page that has it, by the profile's number for the page, preferred first. */
export type Places = Map<number, string>;

const ASCII = String.fromCharCode(...Array(0x80).keys());
/** Epson's Katakana page is the one-byte half of Shift JIS. Naming it here spares loading the other half. */
const KATAKANA =
  ASCII.padEnd(0xa1, "\ufffd") + String.fromCharCode(...Array.from(Array(63), (_, i) => 0xff61 + i));
/** Two-byte characters are this wide in either font, so they keep the grid only beside type of half that width. */
const TWO_BYTE_DOTS = 24;

/** iconv-lite's tables are the vendors' supersets, and printers hold the standards. */
const IN_STANDARD: Record<TwoByteEncoding, (code: number) => boolean> = {
  shiftjis: (code) => code < 0x8500 || (code >= 0x889f && code < 0xeb00),
  gbk: () => true,
  big5: (code) => (code >= 0xa140 && code <= 0xc67e) || (code >= 0xc940 && code <= 0xf9d5),
  euckr: (code) => code >> 8 >= 0xa1 && (code & 0xff) >= 0xa1,
};

export async function loadIconv(): Promise<typeof Iconv> {
  return (await import("iconv-lite")).default;
}

/** The characters of a code page, one for each byte. U+FFFD stands where it has none. */
export function codePageCharacters(iconv: typeof Iconv, name: string): string {
  if (name === "cp932" || name === "shiftjis") return KATAKANA;
  return iconv.decode(Buffer.from([...Array(0x100).keys()]), name);
}

/** Whether the printer takes a byte of the upper half as a character. */
export function printsByte({ profile }: Printer, value: number): boolean {
  // Printers that decode controls from seven bits take FF as DEL, which rubs out the character before it.
  if (profile.feed === "sheet" && value === 0xff) return false;
  // Plain ASCII has no command that makes 80 to 9F print.
  return profile.language !== "ascii" || value >= 0xa0;
}

/** The pages that can be reached, as pairs of name and number. */
export function usableCodePages({ profile }: Printer): [string, number][] {
  const pages = Object.entries(profile.codePages);
  if (profile.language === "ascii") return pages.slice(0, 1);
  // Star's Chinese and Korean models cannot leave their two-byte mode.
  const alwaysTwoByte =
    profile.language.startsWith("star") && profile.twoByte && profile.twoByte !== "shiftjis";
  return alwaysTwoByte ? [] : pages;
}

export function codePageIndex(iconv: typeof Iconv, printer: Printer): Map<string, Places> {
  const index = new Map<string, Places>();
  for (const [name, number] of usableCodePages(printer)) {
    const characters = codePageCharacters(iconv, name);
    // ASCII is sent whatever the page, so a page that changes any of it would garble the text.
    if (!characters.startsWith(ASCII)) continue;
    for (let value = 0x80; value < characters.length; value++) {
      const character = characters[value]!;
      if (character === "\ufffd" || !printsByte(printer, value)) continue;
      index.set(character, (index.get(character) ?? new Map()).set(number, String.fromCharCode(value)));
    }
  }
  return index;
}

/** A wide character's bytes in the printer's two-byte mode. None of these encodings has a trail byte below 40. */
export function twoBytes(
  iconv: typeof Iconv,
  { profile, settings }: Printer,
  character: string,
): string | undefined {
  if (!profile.twoByte || profile.feed !== "roll") return undefined;
  if (2 * profile.fonts[settings.font]!.widthDots !== TWO_BYTE_DOTS) return undefined;
  const bytes = iconv.encode(character, profile.twoByte);
  if (bytes.length !== 2 || !IN_STANDARD[profile.twoByte](bytes.readUInt16BE())) return undefined;
  return iconv.decode(bytes, profile.twoByte) === character ? bytes.toString("latin1") : undefined;
}

/**
 * Chooses a page for each of a series of characters. Staying with the page that reaches furthest gives the fewest
 * switches, and among equals the profile's preferred page wins.
 */
export function chooseCodePages(series: Places[]): number[] {
  const chosen: number[] = [];
  while (chosen.length < series.length) {
    let candidates = [...series[chosen.length]!.keys()];
    let end = chosen.length + 1;
    for (; end < series.length; end++) {
      const places = series[end]!;
      const remaining = candidates.filter((number) => places.has(number));
      if (remaining.length === 0) break;
      candidates = remaining;
    }
    while (chosen.length < end) chosen.push(candidates[0]!);
  }
  return chosen;
}
