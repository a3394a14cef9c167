// What a background process does for the server.
import { encode } from "../api/encode.js";
import { printTestPage } from "../api/job/test-page.js";
import { previewPdf } from "../api/preview-pdf.js";
import { print } from "../api/print.js";
import { systemClock } from "../deliver/clock.js";
import { PrintError, type Progress, type Resume, type Wait } from "../deliver/events.js";
import { type ErrorKind, errorMessage, PlatenError } from "../model/errors.js";
import type { Plan } from "./order.js";
import { outline, proofOf, summarise } from "./proof.js";
import type { DownloadKind, View } from "./protocol.js";
import { drawSheet } from "./sheets.js";
import { inputsOf } from "./sources.js";

export type JobEvent =
  { progress: Progress } | { wait?: Wait } | { pausedBefore: number } | { warning: string };

export interface Failure {
  /** Absent for a fault in platen. */
  kind?: ErrorKind;
  message: string;
  resume?: Resume[];
  pagesInDoubt?: number;
}

export type ToTask = { id: number } & (
  { task: keyof Tasks; given: unknown } | { order: "cancel" | "continue" }
);
export type FromTask = { id: number } & (
  { result: unknown } | { failure: Failure } | { event: JobEvent } | { heeded: true }
);

interface Control {
  signal: AbortSignal;
  tell(event: JobEvent): void;
  /** Resolves when the server says to continue. */
  continued(): Promise<void>;
}

const TASKS = {
  outline: (plan: Plan, { signal }: Control) => outline(plan, signal),

  summary: async (plan: Plan, { signal }: Control) => summarise(await proofOf(plan), plan, signal),

  sheet: async (given: { plan: Plan; index: number; view: View }, { signal }: Control) =>
    drawSheet(await proofOf(given.plan), given.index, given.view, signal),

  download({ plan, kind }: { plan: Plan; kind: DownloadKind }, { signal }: Control) {
    const options = { ...plan.options, booklet: kind === "booklet", signal };
    return (kind === "bytes" ? encode : previewPdf)(inputsOf(plan), options);
  },

  async print(
    given: { plan: Plan; resume: Resume; isTestPage: boolean },
    { signal, tell, continued }: Control,
  ) {
    const { plan, resume, isTestPage } = given;
    const options = {
      ...plan.options,
      ...resume,
      signal,
      onProgress: (progress: Progress) => tell({ progress }),
      onWarning: (warning: string) => tell({ warning }),
      onWait: (wait: Wait | undefined) => tell({ wait }),
    };
    if (isTestPage) return printTestPage(options);
    const beforePage = (page: number) => (tell({ pausedBefore: page }), continued());
    return print(inputsOf(plan), { ...options, beforePage: plan.flags.pause ? beforePage : undefined });
  },
};

export type Tasks = typeof TASKS;

function failureOf(error: unknown): Failure {
  const message = errorMessage(error);
  if (!(error instanceof PlatenError)) return { message };
  const rest = error instanceof PrintError && { resume: error.resume, pagesInDoubt: error.pagesInDoubt };
  return { kind: error.kind, message, ...rest };
}

export function runTasks(): void {
  const running = new Map<number, { controller: AbortController; goOn?: () => void }>();
  const send = (message: FromTask) => void process.send?.(message, () => {});
  const endIfAlone = () => !process.connected && running.size === 0 && process.exit();

  async function run(id: number, task: keyof Tasks, given: unknown): Promise<void> {
    const state: NonNullable<ReturnType<typeof running.get>> = { controller: new AbortController() };
    const { signal } = state.controller;
    running.set(id, state);
    try {
      // A cancel may be waiting right behind the request.
      await systemClock.nextTurn();
      if (task !== "print") signal.throwIfAborted();
      const result = await TASKS[task](given as never, {
        signal,
        tell: (event) => send({ id, event }),
        continued: () => new Promise((resolve) => (state.goOn = resolve)),
      });
      send({ id, result });
    } catch (error) {
      send({ id, failure: failureOf(error) });
    }
    running.delete(id);
    endIfAlone();
  }

  process.on("message", (message: ToTask) => {
    const { id } = message;
    if ("task" in message) return void run(id, message.task, message.given);
    if (message.order === "continue") return running.get(id)?.goOn?.();
    running.get(id)?.controller.abort();
    send({ id, heeded: true });
  });
  // Ctrl-C reaches this process too. It is for the server to end a job in good order.
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => {});
  process.on("disconnect", () => {
    for (const { controller } of running.values()) controller.abort();
    endIfAlone();
  });
}
