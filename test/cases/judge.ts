// Each folder of fixtures/ has small inputs, and in cases.json the right result for each. The inputs are invented, and the
// results are model-labelled. A case has `args`, the `fault` that it guards against, and what standard output must show:
//   has, lacks          strings, compared with all white space collapsed
//   opens, neverOpens   strings that begin a row, after its indent
//   maxPages            the most pages
//   exit                the statuses allowed; 0 by default
//   maxWarnings         the most lines on standard error
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { desk, projectPath } from "../support/cli.js";

const flat = (text) => text.replace(/\s+/g, " ");

export function casesIn(name) {
  const folder = projectPath("test/cases/fixtures", name);
  const cases = JSON.parse(readFileSync(`${folder}/cases.json`, "utf8"));
  return cases.map((each) => ({ ...each, folder, file: each.args[1] }));
}

export const needsPandoc = ({ file }) => /\.(odt|rtf|org)$/.test(file);

export async function judge({
  args,
  folder,
  fault,
  has = [],
  lacks = [],
  opens = [],
  neverOpens = [],
  ...limits
}) {
  const { status, out, err } = await desk().launch(args, { cwd: folder }).done;
  expect(limits.exit ?? [0], err).toContain(status);
  const rows = out.split(/[\n\f]/).map((row) => flat(row).trim());
  const opened = (start) => rows.some((row) => row.startsWith(start));
  for (const text of has) expect(flat(out), fault).toContain(flat(text));
  for (const text of lacks) expect(flat(out), fault).not.toContain(flat(text));
  expect(opens.filter(opened), fault).toEqual(opens);
  expect(neverOpens.filter(opened), fault).toEqual([]);
  if (limits.maxPages) expect(out.split("\f").length, fault).toBeLessThanOrEqual(limits.maxPages);
  if ("maxWarnings" in limits)
    expect(err.split("\n").filter(Boolean).length, fault).toBeLessThanOrEqual(limits.maxWarnings);
}
