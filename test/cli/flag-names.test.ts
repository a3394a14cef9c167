import { expect, test } from "vitest";
import { withFlags } from "../../src/cli/flag-names.js";

test.each([
  ["Give `pageLength: 66` or less, or `linesPerInch: 8`.", "Give --page-length 66 or less, or --lpi 8."],
  ["leave out `strict` or `beforePage`", "leave out --strict or --pause"],
  ['`from: "raw"`, `header: ""`, `footer: "a b"`', '--from raw, --header "", --footer "a b"'],
  ["`status: false` and `toc: true`", "--no-status and --toc"],
  ["run `lpstat` on `a.md`, or `constructor`", "run `lpstat` on `a.md`, or `constructor`"],
])("%s", (message, worded) => expect(withFlags(message)).toBe(worded));
