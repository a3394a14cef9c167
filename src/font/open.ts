import type { Font } from "fontkit";
import FONTS from "#data/fonts";

export type FontName = keyof typeof FONTS;

const opened = new Map<FontName, Promise<Font>>();

export const fontBytes = (name: FontName): Buffer => Buffer.from(FONTS[name](), "base64");

/** Opens one of the bundled fonts, once a process. */
export function openFont(name: FontName): Promise<Font> {
  if (!opened.has(name))
    opened.set(
      name,
      import("fontkit").then(({ create }) => create(fontBytes(name)) as Font),
    );
  return opened.get(name)!;
}
