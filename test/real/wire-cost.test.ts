import { describe, expect, test } from "vitest";
import * as platen from "../../src/index.js";
import { SHARED } from "./needs.js";
import { bytesPerCharacter, readingOf, WIRE_LIMITS } from "./wire-cost.js";

const corpus = `${SHARED}/corpus`;

describe.each(WIRE_LIMITS)("%s on %s", (name, profile, limit) => {
  test(`takes at most ${limit} bytes a character`, async () => {
    expect(await bytesPerCharacter(platen, corpus, name, profile)).toBeLessThanOrEqual(limit);
  });

  test("prints a later page alone as its preview shows it", async () => {
    const [reading, options] = [readingOf(corpus, name), { profile, pageLength: 60, pages: "3" }];
    const text = await platen.preview(reading, options);
    expect(text.length).toBeGreaterThan(500);
    expect(await platen.dump(await platen.encode(reading, options), { profile })).toEqual({
      text,
      problems: [],
    });
  });
});
