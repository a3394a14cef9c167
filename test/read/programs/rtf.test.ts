import { expect, test } from "vitest";
import { mendRtf } from "../../../src/read/programs/rtf.js";

test.each([
  [String.raw`{pr\u232?s pr\u232\'e8s}`, "{près près}"],
  [String.raw`{{\uc0\u-10179\u-8704 a}\u233 ?b}`, String.raw`{{\uc0 😀a}éb}`],
  [String.raw`{\ansicpg1251\b\'cf\'f0}`, String.raw`{\ansicpg1251 \b Пр}`],
  [String.raw`{{\f1\fcharset128 M;}\'93{\f1\'95\'5c}\'7b}`, String.raw`{{\f1 \fcharset128 M;}“{\f1 表}\{}`],
  [String.raw`{\*\footnote a\\u232}`, String.raw`{\footnote a\\u232}`],
])("%s", (rtf, mended) => expect(mendRtf(rtf)).toBe(mended));
