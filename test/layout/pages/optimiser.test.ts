import fc from "fast-check";
import { expect, test } from "vitest";
import { breakLines } from "../../../src/layout/lines/break-lines.js";
import { breakPages } from "../../../src/layout/pages/break-pages.js";
import { styleString } from "../../../src/layout/lines/styled-text.js";
import { createUnit } from "../../../src/layout/blocks/unit.js";
import { EMPTY_ROW, FAULT_COST, LINE_COST, ONE_ROW_SHORT, NEW_PAGE } from "../../../src/layout/weights.js";

/** Every subset of the places from 1 to `count - 1`, in order, closed by `count`. */
function* cuts(count) {
  for (let mask = 0; mask < 2 ** (count - 1); mask++)
    yield Array.from({ length: count }, (_, index) => index + 1).filter(
      (at) => at === count || mask & (1 << (at - 1)),
    );
}

function cheapestLines(words, width) {
  const syllables = words.flatMap((word) =>
    word.map((text, index) => ({ text, endsWord: index === word.length - 1 })),
  );
  const lastTwo = words.slice(-2).map((word) => word.join(""));
  const runtCost = lastTwo.join(" ").length <= width ? FAULT_COST.runt : LINE_COST.loneLastWord;
  let least = Infinity;
  for (const ends of cuts(syllables.length)) {
    let cost = 0;
    let hyphens = 0;
    ends.forEach((end, index) => {
      const pieces = syllables.slice(ends[index - 1] ?? 0, end);
      const isHyphenated = !pieces.at(-1).endsWord;
      const row = pieces.map(({ text, endsWord }) => text + (endsWord ? " " : "")).join("");
      const slack = width - row.trimEnd().length - (isHyphenated ? 1 : 0);
      hyphens = isHyphenated ? hyphens + 1 : 0;
      if (slack < 0) cost = Infinity;
      if (end < syllables.length) cost += slack ** 2;
      else if (index > 0 && !row.trimEnd().includes(" ")) cost += runtCost;
      if (hyphens > 0) cost += LINE_COST.hyphen;
      if (hyphens === 2) cost += LINE_COST.secondHyphen;
      if (hyphens > 2) cost += FAULT_COST["hyphen-ladder"];
    });
    least = Math.min(least, cost);
  }
  return least;
}

test("the line breaker finds the cheapest of all variants", () => {
  const syllable = fc.integer({ min: 1, max: 4 }).map((length) => "x".repeat(length));
  const words = fc
    .array(fc.array(syllable, { minLength: 1, maxLength: 3 }), { minLength: 2, maxLength: 8, size: "max" })
    .filter((all) => all.flat().length <= 12);
  fc.assert(
    fc.property(words, fc.integer({ min: 12, max: 26 }), (all, width) => {
      const styled = styleString(all.map((word) => word.join("\xad")).join(" "));
      const [[best]] = breakLines(styled, { first: width, rest: width });
      expect(best.cost).toBe(cheapestLines(all, width));
    }),
    { seed: 1, numRuns: 400 },
  );
});

function cheapestPages(blocks, pageLines) {
  const choices = blocks.reduce(
    (sofar, { variants }) => sofar.flatMap((chosen) => variants.map((variant) => [...chosen, variant])),
    [[]],
  );
  let least = Infinity;
  for (const chosen of choices) {
    const lines = chosen.flatMap(({ count }, block) =>
      Array.from({ length: count }, (_, index) => ({ block, index, count })),
    );
    const breakCost = ({ block, index, count }) => {
      if (index < blocks[block].held) return FAULT_COST["stranded-heading"];
      if (index === 1) return FAULT_COST.orphan;
      return index > 0 && index === count - 1 ? FAULT_COST.widow : 0;
    };
    for (const ends of cuts(lines.length)) {
      let cost = chosen.reduce((sum, variant) => sum + variant.cost, 0);
      ends.forEach((end, page) => {
        const onPage = lines.slice(ends[page - 1] ?? 0, end);
        const empty = pageLines - onPage.length - (onPage.at(-1).block - onPage[0].block);
        if (empty < 0) cost = Infinity;
        if (end === lines.length) return;
        cost += NEW_PAGE + breakCost(lines[end]);
        cost += empty < 2 ? empty * ONE_ROW_SHORT : FAULT_COST["short-page"] + (empty - 2) * EMPTY_ROW;
      });
      least = Math.min(least, cost);
    }
  }
  return least;
}

test("the page breaker finds the cheapest of all choices of variants and breaks", () => {
  const paragraph = fc
    .tuple(fc.integer({ min: 1, max: 5 }), fc.option(fc.integer({ min: 1, max: 600 })))
    .map(([count, looser]) => [{ count, cost: 0 }, ...(looser ? [{ count: count + 1, cost: looser }] : [])]);
  const heading = { held: 0, variants: [{ count: 1, cost: 0 }] };
  const section = fc
    .tuple(paragraph, fc.boolean())
    .map(([variants, isHeaded]) => (isHeaded ? [heading, { held: 2, variants }] : [{ held: 0, variants }]));
  const blocks = fc
    .array(section, { minLength: 2, maxLength: 4 })
    .map((sections) => sections.flat())
    .filter((all) => all.reduce((sum, { variants }) => sum + variants.at(-1).count, 0) <= 11);
  // On a longer page it does not try to split a paragraph that leaves more than four lines empty.
  fc.assert(
    fc.property(blocks, fc.integer({ min: 1, max: 6 }), (all, lines) => {
      const units = all.map(({ variants, held }) => ({ ...createUnit(variants), gap: 1, held }));
      const plans = [...breakPages(units, { lines, spacing: 1, notes: [], placed: 0 })];
      expect(plans.at(-1).parts.at(-1).cost).toBe(cheapestPages(all, lines));
    }),
    { seed: 2, numRuns: 600 },
  );
});
