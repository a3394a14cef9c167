import { cellWidth, clusters } from "../../src/text/cells.js";
import { HAIR } from "../machine/paper-path.js";
import type { PlacedText } from "./placed-text.js";

/** The combining marks that each sign can stand for when it is struck over a letter. */
const ACCENTS: Record<string, string> = {
  "`": "\u0300",
  "'": "\u0301",
  "^": "\u0302",
  "~": "\u0303",
  '"': "\u0308",
  "°": "\u030a",
  ".": "\u0323",
  ",": "\u0327",
  ˇ: "\u030c",
  // Unicode says that each of these is a space with its mark.
  ...Object.fromEntries([..."´¯˘˙¨˚˝¸˛"].map((sign) => [sign, sign.normalize("NFKD").trim()])),
};
const OGONEK = "\u0328";
const BELOW = ["\u0323", "\u0327", OGONEK];
const TALL = /^[\p{Lu}bdfhkl]/u;

/** Pairs whose result Unicode does not compose. */
const CROSSED: Record<string, string> = {
  "o/": "ø",
  "O/": "Ø",
  "l/": "ł",
  "L/": "Ł",
  "d-": "đ",
  "D-": "Đ",
  "h-": "ħ",
  "H-": "Ħ",
  // nroff's bullet.
  "o+": "•",
};

/** One character as it hit the paper; `order` counts those of its row. */
interface Strike extends PlacedText {
  order: number;
}

/** Takes one row's texts in the order of printing, and gives them left to right with none over another. */
export function composeOverstrike(texts: PlacedText[]): PlacedText[] {
  const sorted = texts.toSorted((a, b) => a.x - b.x);
  const overlaps = sorted.some(
    (placed, at) => at > 0 && placed.x < sorted[at - 1]!.x + sorted[at - 1]!.width - HAIR,
  );
  if (!overlaps) return sorted;

  const strikes: Strike[] = [];
  for (const placed of texts) addStrikes(placed, strikes);
  const cells: Strike[][] = [];
  for (const strike of strikes.sort((a, b) => a.x - b.x)) {
    const first = cells.at(-1)?.[0];
    if (first && strike.x - first.x < Math.min(strike.width, first.width) / 2) cells.at(-1)!.push(strike);
    else cells.push([strike]);
  }
  const composed = cells.map((cell) => compose(cell.sort((a, b) => a.order - b.order)));
  // Two underscores are a bold one or an underlined one, which only their neighbours can tell.
  cells.forEach((cell, at) => {
    const isDouble = composed[at]!.text === "_" && cell.filter(({ text }) => text === "_").length === 2;
    const neighbours = [composed[at - 1], composed[at + 1]];
    if (isDouble && neighbours.some((placed) => placed?.underline && !placed.bold))
      Object.assign(composed[at]!, { bold: false, underline: true });
  });
  // A space of another pass may fall on the second cell of a wide character.
  const isCovered = (placed: PlacedText, before?: PlacedText) =>
    before && placed.x + placed.width / 2 < before.x + before.width;
  return composed.filter((placed, at) => placed.text !== " " || !isCovered(placed, composed[at - 1]));
}

function addStrikes(placed: PlacedText, strikes: Strike[]): void {
  const { y, height, bold, italic, underline, lookAlikes } = placed;
  const cell = placed.width / cellWidth(placed.text);
  let x = placed.x;
  for (const text of clusters(placed.text)) {
    const width = cell * cellWidth(text);
    strikes.push({ text, x, y, width, height, bold, italic, underline, lookAlikes, order: strikes.length });
    x += width;
  }
}

function compose(cell: Strike[]): PlacedText {
  if (cell.length === 1) return cell[0]!;
  const scores = cell.filter(({ text }) => text === "_");
  const signs = cell.filter(({ text }) => text !== "_" && text !== " ");
  if (signs.length === 0) {
    const score = scores[0];
    if (!score) return cell.find(({ underline }) => underline) ?? cell[0]!;
    // A space in a later pass only passes over an underscore.
    const spaced = cell.some(({ text, order }) => text === " " && order <= score.order + 1);
    if (spaced) return { ...score, text: " ", underline: true };
    return {
      ...score,
      bold: score.bold || scores.length > 1,
      underline: score.underline || scores.length > 2,
    };
  }

  const base = signs.findLast(({ text }) => /\p{L}/u.test(text) && !(text in ACCENTS)) ?? signs.at(-1)!;
  let text = base.text;
  for (const sign of new Set(signs.map((strike) => strike.text)))
    if (sign !== base.text) text = withSign(text, sign);
  return {
    ...base,
    text,
    bold: base.bold || signs.filter((strike) => strike.text === base.text).length > 1,
    underline: scores.length > 0 || cell.some(({ underline }) => underline),
  };
}

/** The letter stays as it is under a sign that makes nothing of it. */
function withSign(letter: string, sign: string): string {
  const accent = sign === "," && /[aeiu]/i.test(letter) ? OGONEK : ACCENTS[sign];
  if (!accent || !/^\p{L}/u.test(letter)) return CROSSED[letter + sign] ?? letter;
  // An accent is struck at the height of a capital, so it is lost inside a tall letter.
  if (TALL.test(letter) && !BELOW.includes(accent)) return letter;
  return (letter + accent).normalize("NFC");
}
