// Unicode's own test of the bidirectional algorithm.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { levelsOf, reordered } from "../../src/text/direction.js";

test("every line of BidiCharacterTest has its levels and its order", () => {
  const lines = readFileSync("/usr/share/unicode/BidiCharacterTest.txt", "utf8").match(/^[0-9A-F].*/gm);
  const wrong = lines.filter((line) => {
    // The second field asks for a direction, which platen chooses by a rule of its own. The third is the result.
    const [codes, , base, expected, order] = line.split(";").map((field) => field.split(" "));
    const characters = codes.map((code) => String.fromCodePoint(parseInt(code, 16)));
    const levels = levelsOf(characters.join(""), base[0] === "1" ? "rtl" : "ltr");
    let offset = 0;
    const items = characters
      .map(({ length }, index) => ({ index, level: levels[(offset += length) - length] }))
      .filter(({ index }) => expected[index] !== "x");
    const visual = reordered(items).map(({ index }) => index);
    return (
      items.some(({ index, level }) => level !== Number(expected[index])) || visual.join() !== order.join()
    );
  });
  expect(lines.length).toBeGreaterThan(90_000);
  expect(wrong.slice(0, 10)).toEqual([]);
});
