import { inputError } from "../src/model/errors.js";
import type { Page } from "../src/model/page.js";
import type { Paper } from "../src/model/paper.js";
import type { Printer, PrinterStatus, Trouble } from "../src/model/printer.js";
import type { MockDevice } from "./device.js";
import { Interpreter, type Problem } from "./interpreter.js";
import { paperPages } from "./paper-pages.js";

/**
 * - `paper-out`, `cover-open` and `offline` stop the printing and keep the buffer.
 * - `unplugged` is a power cut: the connection, the buffer and every mode are lost, and the paper stays put.
 * - `silent` prints, but sends no reply.
 */
export type Fault = "paper-out" | "cover-open" | "offline" | "unplugged" | "silent";

export interface ScheduledFault {
  /** How many bytes have been printed when it strikes. It takes the place of any fault before it. */
  afterBytes: number;
  fault: Fault;
  /** Without this it lasts until `setFault(undefined)`. */
  forMs?: number;
}

export interface MockPrinterOptions {
  /** The default is 4096, as on most receipt printers. */
  bufferBytes?: number;
  /** The default prints bytes as fast as they come, so that the buffer fills only while a fault stops it. */
  bytesPerSecond?: number;
  /** Never replies, like a printer on a one-way cable. */
  silent?: boolean;
  faults?: ScheduledFault[];
}

/** The command sets of an IEEE 1284 device id. */
const COMMAND_SETS = {
  ascii: "TEXT",
  escp: "ESCP",
  escp2: "ESCPL2",
  proprinter: "PPDS",
  escpos: "ESC/POS",
  "star-line": "STAR",
  starprnt: "STAR",
};

/** The longest step of a slow printer, so that its progress can be watched. */
const STEP_MS = 50;

/**
 * A virtual printer with a buffer, a speed, status replies and faults. It keeps time with `setTimeout` and
 * `Date.now` alone, so it runs under fake timers, and it holds no timer but while it prints or a timed fault lasts.
 */
export class MockPrinter implements MockDevice {
  readonly deviceId: string;

  readonly #printer: Printer;
  readonly #interpreter: Interpreter;
  readonly #bufferBytes: number;
  readonly #bytesPerMs: number;
  readonly #schedule: ScheduledFault[];

  /** Holds all that was received. The buffer is the part from `#next` to `#end`. */
  #log = new Uint8Array(4096);
  #next = 0;
  #end = 0;
  #printed = 0;
  #lost = 0;

  #fault: Fault | undefined;
  #faultTimer: ReturnType<typeof setTimeout> | undefined;
  #printTimer: ReturnType<typeof setTimeout> | undefined;

  readonly #changeListeners = new Set<() => void>();
  readonly #replyListeners = new Set<(bytes: Uint8Array) => void>();
  readonly #replies: Uint8Array[] = [];
  readonly #idlers: (() => void)[] = [];
  #changed = false;
  #announcing = false;

  constructor(printer: Printer, options: MockPrinterOptions = {}) {
    const { bufferBytes = 4096, bytesPerSecond = Infinity, faults = [] } = options;
    if (!(bufferBytes >= 1 && bytesPerSecond > 0))
      throw inputError("a mock printer needs a bufferBytes of at least 1 and a bytesPerSecond above 0");
    const [maker, ...model] = printer.profile.name.replace(/[^ -~]|[:;]/g, "").split(" ");
    this.deviceId = `MFG:${maker};CMD:${COMMAND_SETS[printer.profile.language]};MDL:${model.join(" ")};CLS:PRINTER;`;
    this.#printer = printer;
    this.#bufferBytes = Math.floor(bufferBytes);
    this.#bytesPerMs = bytesPerSecond / 1000;
    this.#schedule = faults.toSorted((a, b) => a.afterBytes - b.afterBytes);
    this.#interpreter = new Interpreter(printer, {
      reply: (bytes) => void (options.silent || this.#fault === "silent" || this.#replies.push(bytes)),
    });
    this.#work();
  }

  room(): number {
    return this.connected() ? this.#bufferBytes - (this.#end - this.#next) : 0;
  }

  receive(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length && this.connected();) {
      // A real-time command is answered even when the buffer has no room for it.
      const { length, run } = this.#interpreter.watch(bytes.subarray(at));
      this.#store(bytes.subarray(at, at + length));
      if (this.connected()) run?.(this.#trouble());
      at += length;
    }
    this.#announce();
  }

  status(): PrinterStatus {
    const trouble = this.#trouble();
    return trouble ? { trouble } : {};
  }

  connected(): boolean {
    return this.#fault !== "unplugged";
  }

  onChange(listener: () => void): () => void {
    this.#changeListeners.add(listener);
    return () => void this.#changeListeners.delete(listener);
  }

  onReply(listener: (bytes: Uint8Array) => void): () => void {
    this.#replyListeners.add(listener);
    return () => void this.#replyListeners.delete(listener);
  }

  /** Starts a fault, or with `undefined` ends the present one. */
  setFault(fault: Fault | undefined): void {
    this.#strike(fault);
    this.#work();
    this.#announce();
  }

  /** Stands in for a person who tears off the strip, or winds the paper on to the top of a clean sheet. */
  freshSheet(): void {
    this.#interpreter.paper.freshSheet();
  }

  /** Resolves once the buffer is empty. It waits through a fault that keeps the buffer. */
  idle(): Promise<void> {
    return this.#next === this.#end
      ? Promise.resolve()
      : new Promise((resolve) => this.#idlers.push(resolve));
  }

  /** What is on paper so far. */
  paper(): Paper {
    return this.#interpreter.paper.snapshot();
  }

  /** The paper, read back as pages of text. */
  pages(): Promise<Page[]> {
    return paperPages(this.paper(), this.#printer);
  }

  /** What was wrong with the bytes printed so far. Offsets count printed bytes. Unless `ended`, more may follow. */
  problems(ended = true): Problem[] {
    return this.#interpreter.problems(ended);
  }

  /** Every byte that has entered the buffer, printed or not. */
  received(): Uint8Array {
    return this.#log.slice(0, this.#end);
  }

  /** How many bytes arrived while the buffer was full. */
  lostBytes(): number {
    return this.#lost;
  }

  #trouble(): Trouble | undefined {
    if (this.#fault === "unplugged") return "offline";
    return this.#fault === "silent" ? undefined : this.#fault;
  }

  #store(bytes: Uint8Array): void {
    let at = 0;
    while (at < bytes.length && this.room() > 0) {
      const part = bytes.subarray(at, at + this.room());
      if (this.#end + part.length > this.#log.length) {
        const larger = new Uint8Array(2 * (this.#end + part.length));
        larger.set(this.#log);
        this.#log = larger;
      }
      this.#log.set(part, this.#end);
      this.#end += part.length;
      at += part.length;
      this.#changed = true;
      this.#work();
    }
    if (this.connected()) this.#lost += bytes.length - at;
  }

  /** Prints up to `allowed` bytes, with the faults that fall among them, and sets the timer for the rest. */
  #work(allowed = this.#bytesPerMs === Infinity ? Infinity : 0): void {
    while (!this.#trouble()) {
      const untilFault = Math.ceil((this.#schedule[0]?.afterBytes ?? Infinity) - this.#printed);
      if (untilFault <= 0) {
        const { fault, forMs } = this.#schedule.shift()!;
        this.#strike(fault, forMs);
        continue;
      }
      const count = Math.min(allowed, untilFault, this.#end - this.#next);
      if (count === 0) break;
      this.#interpreter.write(this.#log.subarray(this.#next, this.#next + count));
      this.#next += count;
      this.#printed += count;
      allowed -= count;
      this.#changed = true;
    }
    if (!this.#trouble() && this.#next < this.#end && this.#printTimer === undefined) this.#startStep();
  }

  #startStep(): void {
    const waiting = Math.min(this.#end - this.#next, this.#bufferBytes / 4);
    const bytes = Math.ceil(Math.min(waiting, STEP_MS * this.#bytesPerMs));
    const started = Date.now();
    this.#printTimer = setTimeout(
      () => {
        this.#printTimer = undefined;
        // A timer that fires late makes up the time.
        this.#work(Math.max(bytes, Math.floor((Date.now() - started) * this.#bytesPerMs)));
        this.#announce();
      },
      Math.ceil(bytes / this.#bytesPerMs),
    );
  }

  #strike(fault: Fault | undefined, forMs?: number): void {
    const before = this.#trouble();
    this.#fault = fault;
    this.#changed = true;
    clearTimeout(this.#faultTimer);
    if (forMs !== undefined) this.#faultTimer = setTimeout(() => this.setFault(undefined), forMs);
    if (this.#trouble()) {
      clearTimeout(this.#printTimer);
      this.#printTimer = undefined;
    }
    if (fault === "unplugged") {
      this.#next = this.#end;
      this.#interpreter.powerCycle();
    } else if (this.#trouble() !== before) this.#interpreter.statusChanged(this.#trouble());
  }

  /** Calls the listeners once the state is settled. They may send more, which this loop then announces too. */
  #announce(): void {
    if (this.#announcing) return;
    this.#announcing = true;
    try {
      while (this.#replies.length > 0 || this.#changed) {
        for (const reply of this.#replies.splice(0))
          for (const listener of [...this.#replyListeners]) listener(reply);
        if (!this.#changed) continue;
        this.#changed = false;
        for (const listener of [...this.#changeListeners]) listener();
      }
    } finally {
      this.#announcing = false;
    }
    if (this.#next === this.#end) for (const resolve of this.#idlers.splice(0)) resolve();
  }
}
