import iconv from "iconv-lite";
import { memoize } from "../../src/model/memoize.js";
import { sameStyle } from "../../src/model/page.js";
import type { Profile } from "../../src/model/printer.js";
import { characterTable } from "../machine/characters.js";
import { type Candidate, type PlacedText, styleOf } from "./placed-text.js";

const SCRIPTS =
  "Latin Cyrillic Greek Han Hiragana Katakana Hangul Armenian Georgian Thai Lao Hebrew Arabic".split(" ");
const SCRIPT = SCRIPTS.map((name) => `(\\p{Script=${name}})`).join("|");

/** A character that one of these holds is in everyday use. The earlier, the more so. */
const EVERYDAY_SETS = "windows1252 windows1250 windows1251 windows1253 shiftjis big5 euckr gbk".split(" ");

/** Letters for phonetics and old manuscripts, many of which borrow another script's shape. Schwa is spared. */
const SCHOLARLY =
  /[\u0180-\u018e\u0190-\u019f\u01dd\u0250-\u0258\u025a-\u02af\u1d00-\u1dbf\u1e9f\u2c60-\u2cff\ua640-\uab6f]/;

/** A European letter with a mark that Unicode does not compose, as no alphabet needs it. */
const UNCOMPOSED = /[\u0300-\u036f]/;

/** The forms of everyday Arabic letters, and those that only Persian and its kin have. No other shape of them is sent. */
const ARABIC_FORM = /^[\ufe80-\ufefc]/;
const PERSIAN_FORM =
  /^[\ufb56-\ufb59\ufb66-\ufb69\ufb7a-\ufb7d\ufb88-\ufb95\ufb9e\ufb9f\ufba6-\ufbb1\ufbfc-\ufbff]/;
const UNJOINED = /^(?=\p{L})[\u0620-\u063f\u0641-\u08ff]/u;
/** The forms of kaf and yeh that look the same in both languages, as Persian writes them. */
const PERSIAN_TWIN = /^[\ufb90\ufb91\ufbfc-\ufbff]/;

/** What counts against a candidate, where several characters have the same shape. The cheapest is taken. */
const COSTS = {
  /** It is ASCII, which every printer has type for. */
  ascii: 10_000,
  /** The printer has type for it, so only a test page would draw it. */
  native: 1000,
  /** A rare twin of an ordinary character, such as a mathematical letter or a Kangxi radical. */
  rare: 1000,
  /** For each place that its script stands down the list of scripts around it, nearest first. */
  script: 100,
  /** Its style is not that of its neighbour. */
  style: 20,
  /** For each place that the first set to hold it stands down EVERYDAY_SETS. */
  unusual: 1,
};

/** Steps of COSTS.script. Punctuation has no script and suits any; a script that the paper lacks comes last. */
const SCRIPT_STEPS = { punctuation: 0.5, absent: 8 };

/** How many characters on each side are asked. */
const NEIGHBOURS = 4;

/** Settles, in place, which character each drawn glyph of a row is. Rows are given in order, left to right. */
export function lookAlikeSettler(
  profile: Profile,
  allTexts: PlacedText[],
  allDrawn = false,
): (row: PlacedText[]) => void {
  const scriptPattern = new RegExp(SCRIPT, "u");
  const scriptOf = memoize(
    (text: string) => scriptPattern.exec(text)?.findIndex((group, at) => at > 0 && group) ?? 0,
  );
  const native = new Set(
    [undefined, ...Object.keys(profile.codePages)].flatMap((name) => characterTable(name)),
  );
  const holds = (encoding: string, text: string) =>
    iconv.decode(iconv.encode(text, encoding), encoding) === text;

  const typeCost = memoize((text: string) => {
    if (allDrawn) return text <= "~" ? -COSTS.unusual : 0;
    if (text <= "~" && text.length === 1) return COSTS.ascii;
    const isNative =
      native.has(text) || (profile.twoByte && /[^\0-\u2e7f]/.test(text) && holds(profile.twoByte, text));
    return isNative ? COSTS.native : 0;
  });
  const isPersian = allTexts.some(({ text, lookAlikes }) => !lookAlikes && PERSIAN_FORM.test(text));
  const rarityCost = memoize((text: string) => {
    if (PERSIAN_TWIN.test(text)) return isPersian ? 0 : 2 * COSTS.unusual;
    if (ARABIC_FORM.test(text) || PERSIAN_FORM.test(text))
      return COSTS.unusual * (ARABIC_FORM.test(text) ? 1 : 2);
    if (UNJOINED.test(text)) return COSTS.rare;
    const set = EVERYDAY_SETS.findIndex((encoding) => holds(encoding, text));
    const isCompatibility = text.normalize("NFKC") !== text;
    return (
      (set < 0 && (isCompatibility || !scriptOf(text) || SCHOLARLY.test(text) || UNCOMPOSED.test(text))
        ? COSTS.rare
        : 0) +
      COSTS.unusual * ((set < 0 ? EVERYDAY_SETS.length : set) + (isCompatibility ? EVERYDAY_SETS.length : 0))
    );
  });
  // A receipt printer has no italic type, so there any letter may have been drawn for its slant.
  const ownCost = ({ text, italic }: Candidate) =>
    rarityCost(text) + (italic && profile.feed === "roll" && /[\p{L}\p{N}]/u.test(text) ? 0 : typeCost(text));

  // Where a row gives no hint, the scripts of the whole paper do, the commonest first.
  const counts = new Map<number, number>();
  for (const placed of allTexts) {
    const script = placed.lookAlikes ? 0 : scriptOf(placed.text.trimStart().slice(0, 1));
    if (script) counts.set(script, (counts.get(script) ?? 0) + 1);
  }
  const paperScripts = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);

  function settle(row: PlacedText[], at: number): void {
    const { x, y, width, height, lookAlikes } = row[at]!;
    const near = neighbours(row, at);
    const scripts = [...new Set([...near.map(({ text }) => scriptOf(text)), ...paperScripts])].filter(
      Boolean,
    );
    const { punctuation, absent } = SCRIPT_STEPS;
    const cost = (candidate: Candidate) => {
      const place = scripts.indexOf(scriptOf(candidate.text));
      const steps = !scriptOf(candidate.text)
        ? punctuation
        : place < 0
          ? absent
          : Math.min(place, absent - 1);
      return (
        ownCost(candidate) + COSTS.script * steps + (sameStyle(candidate, near[0] ?? {}) ? 0 : COSTS.style)
      );
    };
    row[at] = { x, y, width, height, ...lookAlikes!.reduce((a, b) => (cost(b) < cost(a) ? b : a)) };
  }

  const isClear = (candidates: Candidate[]) =>
    candidates.filter((candidate) => ownCost(candidate) < COSTS.rare).length === 1;

  return (row) => {
    // The clear cases go first, to guide the others.
    for (const [at, { lookAlikes }] of row.entries()) if (lookAlikes && isClear(lookAlikes)) settle(row, at);
    for (const [at, { lookAlikes }] of row.entries()) if (lookAlikes) settle(row, at);
  };
}

/** The settled characters around a place, nearest first, with those of its own word before the others. */
function neighbours(row: PlacedText[], at: number): Candidate[] {
  const found: { candidate: Candidate; distance: number }[] = [];
  for (const step of [-1, 1]) {
    let gaps = 0;
    const enough = found.length + NEIGHBOURS;
    for (let count = 1; found.length < enough && row[at + step * count]; count++) {
      const placed = row[at + step * count]!;
      if ((step < 0 ? placed.text.at(-1) : placed.text[0]) === " ") gaps++;
      const text = step < 0 ? placed.text.trimEnd().at(-1) : placed.text.trimStart()[0];
      if (text && !placed.lookAlikes)
        found.push({ candidate: { text, ...styleOf(placed) }, distance: count + row.length * gaps });
    }
  }
  return found.sort((a, b) => a.distance - b.distance).map(({ candidate }) => candidate);
}
