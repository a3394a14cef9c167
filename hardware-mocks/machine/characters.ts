import iconv from "iconv-lite";
import { codePointWidth } from "../../src/text/cells.js";
import { hasControl } from "../../src/text/controls.js";

/** Stands for a code that the printer has no character for. */
export const NO_CHARACTER = "\ufffd";

/** What each set of `ESC R` puts at the twelve codes of set 0. Epson's numbers, which Star shares. */
const NATIONAL_SETS: Record<number, string> = {
  0: "#$@[\\]^`{|}~", // USA
  1: "#$à°ç§^`éùè¨", // France
  2: "#$§ÄÖÜ^`äöüß", // Germany
  3: "£$@[\\]^`{|}~", // United Kingdom
  4: "#$@ÆØÅ^`æøå~", // Denmark I
  5: "#¤ÉÄÖÅÜéäöåü", // Sweden
  6: "#$@°\\é^ùàòèì", // Italy
  7: "₧$@¡Ñ¿^`¨ñ}~", // Spain I
  8: "#$@[¥]^`{|}~", // Japan
  9: "#¤ÉÆØÅÜéæøåü", // Norway
  10: "#$ÉÆØÅÜéæøåü", // Denmark II
  11: "#$á¡Ñ¿é`íñóú", // Spain II
  12: "#$á¡Ñ¿éüíñóú", // Latin America
  13: "#$@[₩]^`{|}~", // Korea
  64: "#$§°’”¶`©®†™", // Legal
};

/** Epson's table whose upper half is the lower half in italics. */
export const ITALIC_TABLE = "italic";

/** `jis` is two 7-bit bytes a character, so that no ASCII prints while it is on. */
export type TwoByte = "shiftjis" | "gbk" | "big5" | "euckr" | "jis";

const tables = new Map<string, string[]>();

/** What each byte prints as, one cell each. */
export function characterTable(codePage: string | undefined, nationalSet = 0): string[] {
  const key = `${codePage} ${nationalSet}`;
  let table = tables.get(key);
  if (table) return table;
  table = Array.from({ length: 256 }, (_, code) => {
    if (code < 0x80) return printable(String.fromCharCode(code));
    return printable(codePage && iconv.encodingExists(codePage) ? decode([code], codePage) : NO_CHARACTER);
  });
  for (let i = 0; i < 12; i++) table[NATIONAL_SETS[0]!.charCodeAt(i)] = NATIONAL_SETS[nationalSet]![i]!;
  if (codePage === ITALIC_TABLE) table.copyWithin(0x80, 0, 0x80);
  tables.set(key, table);
  return table;
}

function decode(codes: number[], encoding: string): string {
  return iconv.decode(Buffer.from(codes), encoding);
}

function printable(character: string): string {
  if (character === "\xa0") return " ";
  if (character === "\xad") return "-";
  if (character.length !== 1 || hasControl(character)) return NO_CHARACTER;
  // A printer gives a combining mark a cell of its own.
  return codePointWidth(character.charCodeAt(0)) === 0 ? ` ${character}` : character;
}

/** The character generator: which bytes are text, and what they print as. */
export class Characters {
  /** An iconv name, or undefined where the upper half is unknown. */
  codePage: string | undefined;
  twoByte: TwoByte | undefined;
  /** Whether 80 to 9F act as the control codes 00 to 1F. */
  upperControls = false;
  private nationalSet = 0;

  constructor(
    private readonly codePages: Record<string, number>,
    private readonly flag: (message: string) => void,
  ) {}

  reset(codePage: string | undefined): void {
    this.codePage = codePage;
    this.twoByte = undefined;
    this.upperControls = false;
    this.nationalSet = 0;
  }

  /** The code page that this model has under a number. */
  nameOf(number: number): string | undefined {
    return Object.keys(this.codePages).find((name) => this.codePages[name] === number);
  }

  /** Like `nameOf`, but flags a number that the model lacks. */
  find(number: number): string | undefined {
    const name = this.nameOf(number);
    if (!name) this.flag(`code page ${number} is not one that this printer's profile lists`);
    return name;
  }

  selectNationalSet(number: number): void {
    if (number in NATIONAL_SETS) this.nationalSet = number;
    else this.flag(`national character set ${number} is unknown`);
  }

  table(): string[] {
    return characterTable(this.codePage, this.nationalSet);
  }

  isText(code: number): boolean {
    if (code < 0x80) return code >= 0x20 && code !== 0x7f;
    return code >= 0xa0 || this.isLead(code) || !(this.upperControls || this.codePage === ITALIC_TABLE);
  }

  /** Whether a byte takes the next one with it, whatever that is. */
  isLead(code: number): boolean {
    if (!this.twoByte) return false;
    if (this.twoByte === "jis") return code > 0x20 && code < 0x7f;
    if (this.twoByte === "shiftjis") return (code > 0x80 && code < 0xa0) || (code >= 0xe0 && code < 0xfd);
    return code > 0x80 && code < 0xff;
  }

  pair(lead: number, trail: number): string {
    const text =
      this.twoByte === "jis"
        ? decode([lead | 0x80, trail ^ 0x80], "eucjp")
        : decode([lead, trail], this.twoByte!);
    return [...text].length === 1 && !hasControl(text) ? text : NO_CHARACTER;
  }
}
