import { readdirSync } from "node:fs";
import { describe, test } from "vitest";
import { projectPath } from "../support/cli.js";
import { casesIn, judge, needsPandoc } from "./judge.js";

describe.each(readdirSync(projectPath("test/cases/fixtures")))("%s", (name) => {
  test.each(casesIn(name).filter((each) => !needsPandoc(each)))("$file", judge);
});
