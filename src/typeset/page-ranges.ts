import { inputError } from "../model/errors.js";

/** Both ends are included. An open end is Infinity. */
export interface PageRange {
  first: number;
  last: number;
}

export const ALL_PAGES: PageRange[] = [{ first: 0, last: Infinity }];

export function parseRanges(text: string): PageRange[] {
  return text.split(",").map((part) => {
    const [, from, dash, to] = /^(\d*)([-–]?)(\d*)$/.exec(part.trim().replace(/ ?([-–]) ?/, "$1")) ?? [];
    const range = { first: Number(from), last: dash ? Number(to || Infinity) : Number(from) };
    if ((from || to) && range.first <= range.last) return range;
    throw inputError(`\`pages\` cannot be "${text}". Give numbers and rising ranges, such as 3-7,12-.`);
  });
}

export function formatRanges(ranges: PageRange[]): string {
  return ranges
    .map(({ first, last }) => (first === last ? `${first}` : `${first}-${last === Infinity ? "" : last}`))
    .join(",");
}

/** What is left of the ranges from a page on. */
export function rangesFrom(ranges: PageRange[], page: number): PageRange[] {
  return ranges
    .filter(({ last }) => last >= page)
    .map(({ first, last }) => ({ first: Math.max(first, page), last }));
}
