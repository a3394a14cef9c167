// Text is spelled for the printer before it is set, so layout must not make anything of it that cannot be printed.
// That would stop a job in the middle, after paper has been used.
import fc from "fast-check";
import { expect, test } from "vitest";
import { encode } from "../../src/index.js";

async function printed(content, options) {
  return Buffer.from(await encode([{ content }], { from: "markdown", ...options })).toString("latin1");
}

test.each(["escp", "escpos-58"])(
  "a heading of a wide space and a combining mark prints on %s",
  async (profile) => {
    expect(await printed("First.\n\n# \u3000\u3099\n\nLast.", { profile })).toContain("Last.");
  },
);

test("wherever spaces, hints and combining marks meet, the job prints to its end", async () => {
  const piece = fc.constantFrom(
    ..." \u3000\u2003\xa0\xad\u200b\u200d\u2060\u3099\u0301\u20dd\ufe0fqか-.",
    "**",
    "word",
  );
  const words = fc.array(piece, { minLength: 1, maxLength: 12 }).map((all) => all.join(""));
  const block = fc
    .tuple(fc.constantFrom("", "# ", "- ", "> ", "    ", "| a | b |\n|---|--:|\n| c | "), words)
    .map((parts) => parts.join(""));
  const options = fc.record({
    profile: fc.constantFrom("escp", "escpos-58", "ascii"),
    width: fc.integer({ min: 6, max: 20 }),
    justify: fc.constantFrom("left", "full", "right"),
    toc: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(block, { minLength: 4, maxLength: 12 }), options, async (blocks, chosen) => {
      const content = [...blocks, "End."].join("\n\n");
      expect(await printed(content, { ...chosen, margin: 0, header: "{section}|{page}" })).toContain("End.");
    }),
    { seed: 5, numRuns: 60 },
  );
});
