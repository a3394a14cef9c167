// Each script sets the command against a printer, or a slip of the user's, that platen's own mocks do not have.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SHARED } from "../needs.js";
import { run } from "../rigs/processes.js";

const FOLDER = join(SHARED, "cases/delivery");

test.each(readdirSync(FOLDER).filter((name) => name !== "lib.mjs"))("%s", async (name) => {
  const { status, stdout, stderr } = await run(process.execPath, [join(FOLDER, name)]);
  expect(status, stdout + stderr).toBe(0);
});
