import { expect, test } from "vitest";
import { print } from "../../src/index.js";
import { desk } from "../support/cli.js";

const FIVE_PAGES = { content: [..."abcde"].join("\f"), name: "a.log" };

test.each([
  [{}, 5],
  [{ pdf: true }, 5],
  [{ pdf: true, booklet: true }, 2],
  [{ pdf: true, booklet: true, copies: 3 }, 6],
])("five pages with %j take %d sheets, as the first progress says", async (options, sheets) => {
  const told = [];
  await print([FIVE_PAGES], {
    ...options,
    to: desk().path("job"),
    onProgress: ({ paper }) => told.push(paper),
  });
  expect(told[0]).toEqual({ sheets });
});
