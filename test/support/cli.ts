import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");
export const projectPath = (...parts) => join(ROOT, ...parts);
export const CLI = join(ROOT, "dist/cli.cjs");
export const SAMPLE = join(ROOT, "samples/on-slow-paper.md");

/** Starts a program. `done` gives its exit status and output. */
export function start(program, words, { input = "", keepInputOpen = false, ...options } = {}) {
  const child = spawn(program, words, options);
  const [out, err] = [[], []];
  child.stdout.on("data", (chunk) => out.push(chunk));
  child.stderr.on("data", (chunk) => err.push(chunk));
  child.stdin.on("error", () => undefined);
  if (!keepInputOpen) child.stdin.end(input);
  const sofar = () => ({
    bytes: Buffer.concat(out),
    out: Buffer.concat(out).toString(),
    err: Buffer.concat(err).toString(),
  });
  const done = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ status, ...sofar() }));
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, sofar, done };
}

/** An empty folder with its own saved printers, in which the built command runs. */
export function desk(files = {}, variables = {}) {
  const folder = mkdtempSync(join(tmpdir(), "platen-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  writeFileSync(join(folder, "platen"), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, {
    mode: 0o755,
  });
  const env = {
    ...process.env,
    PATH: `${folder}:${process.env.PATH}`,
    XDG_CONFIG_HOME: join(folder, "config"),
    XDG_STATE_HOME: join(folder, "state"),
    TMPDIR: folder,
    // No test is to reach this machine's own CUPS.
    CUPS_SERVER: join(folder, "no-cups.sock"),
    ...variables,
  };
  const launch = (words, options) =>
    start(process.execPath, [CLI, ...words], { cwd: folder, env, ...options });
  return {
    folder,
    env,
    path: (name) => join(folder, name),
    launch,
    platen: (words, input) => launch(typeof words === "string" ? words.split(" ") : words, { input }).done,
    /** Runs what a user would paste. */
    shell: (line) => start("bash", ["-e", "-o", "pipefail", "-c", line], { cwd: folder, env }).done,
  };
}

/** A TCP printer that takes everything and says nothing. */
export async function listener() {
  const chunks = [];
  const state = { connections: 0, received: () => Buffer.concat(chunks), to: "" };
  const server = createServer((socket) => {
    state.connections++;
    socket.on("data", (chunk) => chunks.push(chunk));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  state.to = `socket://127.0.0.1:${server.address().port}`;
  return state;
}

/** Prose in which every word is different, so that every row is too. */
export function numberedProse(paragraphs, words = 40) {
  const paragraph = (p) => Array.from({ length: words }, (_, w) => `w${p * words + w}`).join(" ");
  return Array.from({ length: paragraphs }, (_, p) => `${paragraph(p)}\n`).join("\n");
}
