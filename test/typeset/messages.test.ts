import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { flagName } from "../../src/cli/flag-names.js";
import { isOption, OPTIONS } from "../../src/typeset/options/table.js";
import { ROOT } from "../support/cli.js";

function textsIn(file) {
  const texts = [];
  const visit = (node) => {
    if (ts.isStringLiteralLike(node)) texts.push(node.text);
    if (ts.isTemplateExpression(node))
      texts.push(
        [node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join("…"),
      );
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, readFileSync(join(ROOT, file), "utf8"), ts.ScriptTarget.Latest));
  return texts.map((text) => ({ file, text }));
}

const texts = ["src", "drivers", "profiles", "hardware-mocks"]
  .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
  .filter((file) => file.endsWith(".ts") && !/^src[\\/](cli|web)[\\/]/.test(file))
  .flatMap(textsIn);

test("no source below the command names a flag", () => {
  const flag = new RegExp(`--(no-)?(${Object.keys(OPTIONS).map(flagName).join("|")})(?![\\w-])`);
  // These give other programs their own flags.
  const isArgument = ({ file, text }) => /^src[\\/]read[\\/]programs/.test(file) && !text.includes(" ");
  expect(texts.filter((found) => flag.test(found.text) && !isArgument(found))).toEqual([]);
});

test("every name that a message has in backticks is an option", () => {
  const named = texts.flatMap(({ file, text }) =>
    Array.from(text.matchAll(/`([a-z][A-Za-z]*)(: [^`]+)?`/g), ([, name]) => ({ file, name })),
  );
  expect(named.map(({ name }) => name)).toContain("pageLength");
  expect(named.filter(({ name }) => !isOption(name))).toEqual([]);
});
