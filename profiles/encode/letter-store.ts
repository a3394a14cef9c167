// What a printer, as it is set up, can do with downloaded ("user-defined") characters.
import type { Printer } from "../../src/model/printer.js";
import { canDrawGlyphs } from "./glyph-graphics.js";

export interface LetterStore {
  /** The ASCII codes that can be given a shape. */
  codes: number[];
  /** How many of them can have one at once. */
  slots: number;
  /** While the downloaded set is selected, a code that has no shape still prints its ASCII. */
  keepsAscii: boolean;
  /** A later definition leaves the earlier ones alone. Otherwise all are sent at once, for codes that follow on. */
  redefines: boolean;
  /** How a letter is drawn: see letter-shapes.ts. */
  matrix: "nine-pin" | "draft" | "letter-quality" | "thermal";
  /** The printer may ignore downloads, and then prints wrong characters. So they are used only to save much time. */
  sparing: boolean;
}

/** The cells that a row may need drawn when it is all in one alphabet: its small letters and a few capitals. */
export const ALPHABET = 28;

function traits({
  profile,
  settings,
}: Printer): Omit<LetterStore, "codes" | "slots" | "sparing"> | undefined {
  const draft = settings.quality === "draft";
  if (profile.feed === "roll") {
    const escpos = profile.language === "escpos";
    const { widthDots, heightDots } = profile.fonts[settings.font]!;
    if (profile.pins) return { matrix: "nine-pin", keepsAscii: true, redefines: true };
    // Star's command is for a font of 12 by 24 dots.
    const fits = escpos
      ? widthDots >= 8 && widthDots <= 12 && heightDots >= 16 && heightDots <= 24
      : widthDots === 12 && heightDots === 24;
    return fits ? { matrix: "thermal", keepsAscii: escpos, redefines: true } : undefined;
  }
  // In letter quality on 9 pins, two passes of graphics look better beside the type than a draft letter would.
  if (profile.language === "proprinter")
    return profile.pins === 9 && draft
      ? { matrix: "nine-pin", keepsAscii: false, redefines: false }
      : undefined;
  if (profile.language === "ascii") return undefined;
  if (profile.pins === 9)
    return draft ? { matrix: "nine-pin", keepsAscii: true, redefines: true } : undefined;
  // The manuals give a letter's width only for these pitches. In letter quality, the ASCII that is copied beside the
  // downloaded letters is not in the typeface that the owner chose.
  if (settings.pitch > 12) return undefined;
  return { matrix: draft ? "draft" : "letter-quality", keepsAscii: draft, redefines: true };
}

/** Undefined where nothing is downloaded. */
export function letterStore(printer: Printer): LetterStore | undefined {
  const { userCharacters, graphics, lacks } = printer.profile;
  const found = userCharacters && graphics && printer.settings.download && traits(printer);
  if (!found) return undefined;
  const { first, last, most = Infinity, assumed } = userCharacters;
  const codes = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const slots = Math.min(most, codes.length);
  // With no bit images to fall back on, every cell of a row must be able to have a slot.
  if (lacks?.includes("ESC *") && slots < printer.columns) return undefined;
  const sparing = !!assumed && canDrawGlyphs(printer) && printer.settings.italics !== "slant";
  return { ...found, codes, slots, sparing };
}
