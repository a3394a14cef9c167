import { test } from "vitest";
import { casesIn, judge, needsPandoc } from "../cases/judge.js";

test.each(casesIn("reading").filter(needsPandoc))("$file", judge);
