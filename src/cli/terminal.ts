import { fstatSync, writeSync } from "node:fs";
import { fileError } from "../model/file-errors.js";
import { oneLine } from "../text/controls.js";
import { errorCode, type ErrorKind } from "../model/errors.js";
import { withFlags } from "./flag-names.js";
import { METRES_PER_INCH } from "../model/units.js";

export const EXIT_STATUS: Record<ErrorKind, number> = { printer: 1, input: 2, interrupted: 130 };

/** Standard output was closed by its reader, as `| head` does. That is no failure. */
export class OutputClosed extends Error {}

/** One line on standard error. Whatever it quotes stays text. */
export function say(message: string): void {
  process.stderr.write(`${oneLine(message)}\n`);
}

/** Says an error, a warning or a wait, with flags for the options that it names. */
export function warn(message: string): void {
  say(`platen: ${withFlags(message)}`);
}

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const metres = (inches: number): string => `${(inches * METRES_PER_INCH).toFixed(2)} m`;

/** The first test spares start-up the loading of Node's streams. */
export const outputIsTerminal = (): boolean => fstatSync(1).isCharacterDevice() && process.stdout.isTTY;

export const useColour = (): boolean => !process.env.NO_COLOR && process.env.TERM !== "dumb";

function writeByStream(bytes: Uint8Array | string): Promise<void> {
  if (process.stdout.listenerCount("error") === 0) process.stdout.on("error", () => undefined);
  return new Promise((resolve, reject) =>
    process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())),
  );
}

/** Writes to standard output, and waits for a slow reader. */
export async function output(content: string | Uint8Array): Promise<void> {
  try {
    // Only the stream knows how to write Unicode to a Windows console.
    if (process.platform === "win32") return await writeByStream(content);
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    let written = 0;
    try {
      // This spares start-up the loading of Node's streams.
      while (written < bytes.length) written += writeSync(1, bytes, written);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      await writeByStream(bytes.subarray(written));
    }
  } catch (error) {
    if (errorCode(error) === "EPIPE") throw new OutputClosed();
    throw fileError("write", "standard output", error);
  }
}

/** Lines up rows of cells in columns. */
export function columns(rows: string[][]): string {
  const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = rows[0]?.map((_, column) => width(column)) ?? [];
  return rows
    .map((row) => `${oneLine(row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join("  ")).trimEnd()}\n`)
    .join("");
}

const MOST_PROBLEMS = 10;

/** Tells what a virtual printer found wrong with a stream. */
export function warnOfProblems(problems: { offset: number; message: string }[]): void {
  for (const { offset, message } of problems.slice(0, MOST_PROBLEMS)) warn(`byte ${offset}: ${message}`);
  if (problems.length > MOST_PROBLEMS)
    warn(`and ${problems.length - MOST_PROBLEMS} more. Is the --profile right?`);
}
