import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { leftOut } from "./test/real/needs.js";

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/real/**"],
          testTimeout: 120_000,
          // Extra certificates double the start of every command that a test runs.
          env: { NODE_EXTRA_CA_CERTS: "" },
          // Many tests wait for a command or a timer, so they are worth running beyond the number of cores.
          maxWorkers: availableParallelism() + 1,
        },
      },
      {
        test: {
          name: "real",
          include: ["test/real/**/*.test.ts"],
          exclude: leftOut().map(({ file }) => file),
          globalSetup: "test/real/needs.js",
          testTimeout: 600_000,
          hookTimeout: 600_000,
          fileParallelism: false,
        },
      },
    ],
  },
});
