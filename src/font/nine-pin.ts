import { memoize } from "../model/memoize.js";
import { ACCENTS, LETTERS, TONES } from "./nine-pin-designs.js";
import { drawnShape, type Shape } from "./shape.js";

/** Half dots. */
export const NINE_PIN_COLUMNS = 11;
const [TOP_PIN, EIGHTH_PIN, NINTH_PIN] = [1 << 0, 1 << 7, 1 << 8];
const ACCENT_PINS = 0b11;
/** The Latin and the Cyrillic, which lose their dot under an accent. */
const DOTTED = "iі";
/** These still show under a tall letter, where only one pin is left for them. */
const HOOKS = "\u0327\u0328";
const HORN = "\u031b";

const designsIn = memoize((table: string) => {
  const entries = (line: string) => {
    const [characters = "", top, ...rows] = line.split(" ");
    const halfDots = rows.map((row) => (row.length === 5 ? [...row].join(".") : row));
    const shape = drawnShape(halfDots, Number(top), NINE_PIN_COLUMNS);
    return [...characters].map((character) => [character, shape] as const);
  };
  return new Map(table.split("\n").flatMap(entries));
});

const pinsOf = (shape: Shape) => shape.reduce((pins, column) => pins | column);

/** Draws what lies on the ninth pin with the eighth, in place of what was there. */
function onEightPins(shape: Shape): Shape {
  if (!(pinsOf(shape) & NINTH_PIN)) return shape;
  return shape.map((column) => (column & (EIGHTH_PIN - 1)) | ((column & NINTH_PIN) >> 1));
}

function overlaid(...shapes: (Shape | undefined)[]): Shape | undefined {
  return shapes.includes(undefined)
    ? undefined
    : shapes.reduce((a, b) => a!.map((column, x) => column | b![x]!));
}

function withTone(letter: string, first: string, second: string): Shape | undefined {
  const [letters, tones] = [designsIn(LETTERS), designsIn(TONES.afterAccent)];
  if (first === HORN)
    return overlaid(letters.get((letter + HORN).normalize()), designsIn(TONES.beforeHorn).get(second));
  const isVietnamese = /^([aeo]\u0302|a\u0306)[\u0300\u0301\u0303\u0309]$/.test(letter + first + second);
  // The letter sinks by a pin, as two accents that touched it could not be told apart.
  const sunk = letters.get(letter)?.map((column) => column << 1);
  return isVietnamese ? overlaid(sunk, tones.get(first), tones.get(second)) : undefined;
}

function withAccents(cluster: string): Shape | undefined {
  const [letter = "", mark = "", second, more] = cluster.normalize("NFD");
  if (second) return more ? undefined : withTone(letter, mark, second);
  const accent = designsIn(ACCENTS).get(mark);
  const above = accent && pinsOf(accent) & ACCENT_PINS;
  const base = designsIn(LETTERS).get(above && DOTTED.includes(letter) ? "ı" : letter);
  if (!base || !accent) return undefined;
  const hasRoom = above
    ? !(pinsOf(base) & ACCENT_PINS)
    : pinsOf(base) < EIGHTH_PIN && (!(pinsOf(base) & TOP_PIN) || HOOKS.includes(mark));
  return hasRoom ? overlaid(base, accent) : undefined;
}

/** The top three pins move two half dots right, and the middle three move one. */
function slanted(shape: Shape): Shape {
  return shape.map(
    (column, x) => (column & 0o700) | ((shape[x - 1] ?? 0) & 0o070) | ((shape[x - 2] ?? 0) & 0o007),
  );
}

/**
 * A letter that uses the upper eight pins or the lower eight, and with `upperPins` only the upper. Undefined for one
 * that would not be legible so, such as a capital with an accent.
 */
export function ninePinLetter(
  cluster: string,
  { italic = false, upperPins = false } = {},
): Shape | undefined {
  const drawn = designsIn(LETTERS).get(cluster) ?? withAccents(cluster);
  if (!drawn) return undefined;
  const shape = upperPins || pinsOf(drawn) & TOP_PIN ? onEightPins(drawn) : drawn;
  // A letter that reaches past the ninth column has no room to lean.
  return !italic ? shape : shape[9] || shape[10] ? undefined : slanted(shape);
}

/** Every character beyond ASCII that `ninePinLetter` draws. */
export function ninePinCharacters(): string[] {
  const withEach = (letters: string[]) =>
    letters.flatMap((letter) => [...designsIn(ACCENTS).keys()].map((mark) => (letter + mark).normalize()));
  const letters = [...designsIn(LETTERS).keys()];
  const all = new Set([...letters, ...withEach([...letters, ..."âêôă"])]);
  return [...all].filter((each) => /[^ -~]/.test(each) && ninePinLetter(each));
}
