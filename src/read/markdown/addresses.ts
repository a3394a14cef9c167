// What the address of a link or a picture says about it.
import type { Image } from "../../model/document.js";

const UNPRINTABLE = /^(?:$|#|javascript:|vbscript:|data:)/i;
const REMOTE = /^(?:https?:)?\/\//i;
const BADGE = /badge|shields?\b|[?&]branch=|\/(?:build-?)?status\b|\/(?:ci|coverage|build)\.(?:svg|png)/i;
/** CSS's pixel. */
const PIXELS_PER_INCH = 96;
const UNITS_PER_INCH: Record<string, number> = { px: PIXELS_PER_INCH, pt: 72, in: 1, cm: 2.54, mm: 25.4 };

export const isPrintable = (address: string) => !UNPRINTABLE.test(address);
export const isRemote = (address: string) => REMOTE.test(address);
/** A path within the site or folder, which is of no use on paper. */
export const isRelative = (address: string) => !/^(?:[a-z][\w+.-]+:|\/\/|www\.)/i.test(address);

/** A README's sign of its build or version: a remote picture that is named so, or a linked remote drawing. */
export function isBadge(address: string, isLinked: boolean): boolean {
  return isRemote(address) && (BADGE.test(address) || (isLinked && /\.svg(?:$|\?)/i.test(address)));
}

/** Whether a link's text only repeats its address. */
export function isSameAddress(text: string, address: string): boolean {
  const bare = (each: string) =>
    each
      .replace(/^(?:https?:\/\/|mailto:)?(?:www\.)?/i, "")
      .replace(/[/.,;:]{1,3}$/, "")
      .toLowerCase();
  return bare(text) === bare(address);
}

/** A stated width, such as "120", "3cm" or "50%". */
export function widthOf(stated = ""): Pick<Image, "width"> {
  const [, number, unit = "px"] = /^(\d+(?:\.\d+)?)(px|pt|in|cm|mm|%)?$/.exec(stated) ?? [];
  if (!Number(number)) return {};
  return {
    width:
      unit === "%" ? { share: Number(number) / 100 } : { inches: Number(number) / UNITS_PER_INCH[unit]! },
  };
}
