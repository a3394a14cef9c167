import type { Progress, Wait } from "../../deliver/events.js";
import { plural, say, warn } from "../terminal.js";

const BAR_CELLS = 20;
const REDRAW_MS = 100;
// The first bytes only fill buffers, and say nothing of the printer's speed.
const ESTIMATE_AFTER_MS = 2000;

function duration(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  if (seconds < 90) return `${seconds} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function paperLine(paper: NonNullable<Progress["paper"]>): string {
  if ("sheets" in paper) return `This takes ${plural(paper.sheets, "sheet")}.`;
  const length = paper.metres < 1 ? `${Math.ceil(paper.metres * 100)} cm` : `${paper.metres.toFixed(1)} m`;
  return `This takes about ${length} of paper.`;
}

/** Undefined until it can be told. */
export function timeLeft(fraction: number, workedMs: number): string | undefined {
  if (workedMs < ESTIMATE_AFTER_MS || fraction === 0 || fraction === 1) return undefined;
  return duration((workedMs * (1 - fraction)) / fraction);
}

/** Counts the time that a job has spent printing, without its waits. */
export function workClock() {
  let startedAt = 0;
  let troubleAt: number | undefined;
  return {
    hasStarted: () => startedAt > 0,
    inTrouble: () => troubleAt !== undefined,
    workedMs({ fraction }: Progress): number {
      // A wait for another job, or for a printer to answer, comes before the first row.
      if (!startedAt || fraction === 0) startedAt = Date.now();
      return Date.now() - startedAt;
    },
    onWait(wait: Wait | undefined): void {
      if (wait && wait.reason !== "busy" && wait.reason !== "spooler") troubleAt ??= Date.now();
      if (wait || troubleAt === undefined) return;
      if (startedAt) startedAt += Date.now() - troubleAt;
      troubleAt = undefined;
    },
  };
}

export function progressLine({ pagesDone, pages, fraction }: Progress, workedMs: number): string {
  if (pages === undefined || fraction === undefined) return `page ${pagesDone + 1}`;
  const bar = "#".repeat(Math.floor(fraction * BAR_CELLS)).padEnd(BAR_CELLS, ".");
  const line = `[${bar}] page ${Math.min(pagesDone + 1, pages)} of ${pages}`;
  const left = timeLeft(fraction, workedMs);
  return left ? `${line}, ${left} left` : line;
}

export interface ProgressDisplay {
  /** Absent where there is no terminal to draw on. */
  onProgress?: (progress: Progress) => void;
  onWait(wait: Wait | undefined): void;
  /** Takes the bar off the screen until the next progress. */
  clear(): void;
}

export function progressDisplay(): ProgressDisplay {
  let [drawnAt, shown, toldBusy] = [0, "", false];
  const clock = workClock();
  const draw = (line: string) => {
    const fitted = line.slice(0, (process.stderr.columns || 80) - 1);
    if (fitted !== shown) process.stderr.write(`\r${fitted}\x1b[K`);
    shown = fitted;
  };
  const onProgress = (progress: Progress) => {
    if (!clock.hasStarted() && progress.paper) say(paperLine(progress.paper));
    const workedMs = clock.workedMs(progress);
    if (process.env.TERM === "dumb" || Date.now() - drawnAt < REDRAW_MS) return;
    drawnAt = Date.now();
    draw(progressLine(progress, workedMs));
  };
  return {
    onProgress: process.stderr.isTTY ? onProgress : undefined,
    clear: () => draw(""),
    onWait(wait) {
      // A slow printer is busy again and again, which is worth one message.
      if (wait ? wait.reason === "busy" && toldBusy : !clock.inTrouble()) return;
      draw("");
      warn(wait?.message ?? "the printer is ready, and the job goes on.");
      if (wait?.reason === "busy") toldBusy = true;
      clock.onWait(wait);
    },
  };
}
