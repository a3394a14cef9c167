import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { has, SHARED } from "./needs.js";
import { run } from "./rigs/processes.js";

test.runIf(has("../shared"))("the articles of 181 saved pages are found", async () => {
  // The scorer loads the built library by itself, so it runs outside Vitest.
  const script = `const { scoreArticles } = await import(process.argv[1]);
    console.log(JSON.stringify(await scoreArticles(process.argv[2])));`;
  const paths = [pathToFileURL(join(SHARED, "tools/score-articles.mjs")).href, join(SHARED, "corpus/web")];
  const { stdout, stderr } = await run(process.execPath, ["--input-type=module", "-e", script, ...paths]);
  expect(stderr).toBe("");
  const { f1, recall } = JSON.parse(stdout);
  expect(f1).toBeGreaterThanOrEqual(0.955);
  expect(recall).toBeGreaterThanOrEqual(0.985);
});
