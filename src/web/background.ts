// Reading, setting and printing are done in other processes, so that none of them can hold up the server or another.
import { type ChildProcess, fork } from "node:child_process";
import { PrintError } from "../deliver/events.js";
import { inputError, PlatenError } from "../model/errors.js";
import type { Failure, FromTask, JobEvent, Tasks, ToTask } from "./tasks.js";

/** A process that has not heeded a cancel for this long is deep in work that nobody wants. */
const HEED_MS = 1000;

interface Pending {
  request: ToTask;
  resolve(result: never): void;
  reject(error: Error): void;
  onEvent?: (event: JobEvent) => void;
}

type Given<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type Result<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

function errorOf({ kind, message, resume, pagesInDoubt }: Failure): Error {
  if (!kind) return new Error(message);
  const error = new PlatenError(kind, message);
  return resume ? new PrintError(error, resume, pagesInDoubt) : error;
}

/** A process that runs tasks. It is started when it is first needed, and again if it has ended. */
export class Background {
  readonly #pending = new Map<number, Pending>();
  #child: ChildProcess | undefined;
  #lastId = 0;
  #unheeded: NodeJS.Timeout | undefined;

  /** An abort rejects at once. If the task cannot be stopped, the process is replaced. */
  run<Name extends keyof Tasks>(task: Name, given: Given<Name>, signal: AbortSignal): Promise<Result<Name>> {
    signal.throwIfAborted();
    const { id, done } = this.start(task, given);
    signal.addEventListener("abort", () => {
      const pending = this.#pending.get(id);
      if (!pending) return;
      this.#pending.delete(id);
      pending.reject(new PlatenError("interrupted", "the request was dropped."));
      this.tell({ id, order: "cancel" });
      this.#unheeded ??= setTimeout(() => this.#replace(), HEED_MS);
    });
    return done;
  }

  /** For a task that is steered with `tell`, and always runs to its own end. */
  start<Name extends keyof Tasks>(task: Name, given: Given<Name>, onEvent?: Pending["onEvent"]) {
    const id = ++this.#lastId;
    const request = { id, task, given };
    const done = new Promise<Result<Name>>((resolve, reject) =>
      this.#pending.set(id, { request, resolve, reject, onEvent }),
    );
    this.tell(request);
    return { id, done };
  }

  tell(message: ToTask): void {
    // A message that cannot be sent means that the process has ended, which is dealt with below.
    (this.#child ??= this.#fork()).send(message, () => {});
  }

  close(): void {
    const child = this.#child;
    this.#child = undefined;
    this.#heeded();
    child?.kill("SIGKILL");
  }

  #heeded(): void {
    clearTimeout(this.#unheeded);
    this.#unheeded = undefined;
  }

  #replace(): void {
    this.close();
    for (const { request } of this.#pending.values()) this.tell(request);
  }

  #fork(): ChildProcess {
    // The server and its tasks are one bundled file, which main.ts describes.
    const child = fork(__filename, {
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", "ignore", process.env.PLATEN_DEBUG ? "inherit" : "ignore", "ipc"],
    });
    const onEnd = () => {
      if (child !== this.#child) return;
      this.close();
      const message = "the work stopped without a word, perhaps for want of memory. Try a smaller reading.";
      for (const { reject } of this.#pending.values()) reject(inputError(message));
      this.#pending.clear();
    };
    return child
      .on("error", onEnd)
      .on("exit", onEnd)
      .on("message", (message: FromTask) => this.#receive(message));
  }

  #receive(message: FromTask): void {
    if ("heeded" in message) return this.#heeded();
    const pending = this.#pending.get(message.id);
    if ("event" in message) return pending?.onEvent?.(message.event);
    this.#pending.delete(message.id);
    if ("failure" in message) pending?.reject(errorOf(message.failure));
    else pending?.resolve(message.result as never);
  }
}
