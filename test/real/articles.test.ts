import { expect, test } from "vitest";
import { has, SHARED } from "./needs.js";
import { run } from "./rigs/processes.js";

test.runIf(has("../shared"))("the articles of 181 saved pages are found", async () => {
  const scorer = [`${SHARED}/tools/score-articles.mjs`, `${SHARED}/corpus/web`];
  const { stdout } = await run(process.execPath, scorer);
  const figure = (name) => Number(new RegExp(`${name} ([\\d.]+)`).exec(stdout)?.[1]);
  expect(figure("f1")).toBeGreaterThanOrEqual(0.955);
  expect(figure("recall")).toBeGreaterThanOrEqual(0.985);
});
