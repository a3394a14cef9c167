import type { Connection } from "../../drivers/contract.js";
import type { Reply, StatusDialect } from "../../profiles/contract.js";
import { Alarm } from "../model/sleep.js";
import { joinSteps, type Step } from "./job.js";
import type { StallGuard } from "./stall-guard.js";

const FIRST_ANSWER_MS = 750;
const POLL_MS = 500;
const SILENCE_MS = 5000;
// Some clones know the query alone, so the job goes on if the first confirmation is later than this.
const FIRST_CONFIRMATION_MS = 2000;
// For each batch. A printer that is ready and owes a confirmation for longer has lost its buffer.
const CONFIRMATION_MS = 30_000;
// One batch prints while the next waits, and the buffer keeps room for a status query to get in.
const BATCHES_AHEAD = 1;
// A printer that was stopped may hold the end of an earlier job, whose confirmations are not ours.
const EARLIER_JOB_MS = 2000;
const GRACE_MS = 1500;

/** Knows a line that only returns what it is sent, whose text would pass for status and confirmations. */
function echoDetector(firstSent: Uint8Array): (received: Uint8Array) => boolean {
  let firstReceived = Buffer.alloc(0);
  return (received) => {
    if (firstReceived.length < firstSent.length)
      firstReceived = Buffer.concat([firstReceived, received]).subarray(0, firstSent.length);
    return firstReceived.equals(firstSent);
  };
}

/** The conversation with a printer: a job's steps go out, and status and confirmations come back. */
export class Conversation {
  /** Steps of which some bytes were taken. */
  stepsBegun = 0;
  /** Steps that the printer has said are printed. */
  stepsConfirmed = 0;
  readonly #connection: Connection;
  readonly #watchdog: StallGuard;
  readonly #dialect: StatusDialect | undefined;
  readonly #alarm = new Alarm();
  /** For each confirmation still owed, the steps that it will confirm, and how many batches it adds to them. */
  readonly #pending: { steps: number; batches: number }[] = [];
  /** Batches sent since a confirmation was last asked for. */
  #batches = 0;
  /** Whether the first confirmation is no longer waited for. */
  #writtenOff = false;
  #answers = false;
  #askedAt = 0;
  #unansweredSince: number | undefined;
  #silenceEndedAt = 0;
  /** The rest of a command whose write was cut short. */
  #owed: Uint8Array = new Uint8Array();

  constructor(connection: Connection, watchdog: StallGuard, dialect: StatusDialect | undefined) {
    this.#connection = connection;
    this.#watchdog = watchdog;
    if (!dialect || !connection.listen) return;
    this.#dialect = dialect;
    const [parse, isEcho] = [dialect.parser(), echoDetector(dialect.query)];
    connection.listen((received) => {
      if (!isEcho(received)) parse(received).forEach((reply) => this.#hear(reply));
    });
  }

  get confirms(): boolean {
    return this.stepsConfirmed > 0;
  }

  /** Finds out whether the printer answers, and waits until it is ready. */
  async start(): Promise<void> {
    await this.#watchdog.checkPort();
    if (this.#dialect) {
      await this.#ask();
      if (!this.#answers) await this.#sleep(this.#within(FIRST_ANSWER_MS));
    }
    const wasStopped = this.#watchdog.trouble !== undefined;
    await this.#settle(0);
    if (wasStopped && this.#answers)
      await this.#watchdog.rest(new Alarm().sleep(EARLIER_JOB_MS, this.#watchdog.signal));
  }

  async send(batch: Step[]): Promise<void> {
    await this.#settle(this.confirms ? BATCHES_AHEAD : 0);
    this.#watchdog.progress();
    await this.#write(batch, () => this.stepsBegun++);
    this.#batches++;
    this.#watchdog.progress();
    await this.#checkpoint();
  }

  /** Waits until a printer that confirms has printed all that it was sent. */
  async catchUp(): Promise<void> {
    if (this.confirms) await this.#settle(0);
  }

  /** Waits until all has printed, where the printer can say so, or else until all has left for a ready printer. */
  async finish(): Promise<"sent" | "printed"> {
    await this.#settle(0, true);
    if (this.confirms && this.#batches > 0) {
      await this.#checkpoint();
      await this.#settle(0, true);
    }
    if (this.stepsConfirmed === this.stepsBegun) {
      await this.#briefly((signal) => this.#connection.drain(signal));
      return "printed";
    }
    if (!(await this.#connection.drain(this.#watchdog.signal))) this.#watchdog.signal.throwIfAborted();
    // A short job fits the buffer of a printer that has just run out of paper.
    await this.#watchdog.checkPort();
    while (this.#watchdog.trouble && !this.#answers) await this.#sleep(POLL_MS);
    return "sent";
  }

  /** Completes the command in hand and sends `reset`, if the printer will take them now. */
  async abandon(reset: Uint8Array): Promise<void> {
    const marks = [this.stepsConfirmed, ...this.#pending.map(({ steps }) => steps)];
    await this.#briefly(async (signal) => {
      const tail = [this.#owed, reset];
      if (this.#dialect && this.confirms) {
        this.#expectConfirmation();
        tail.push(this.#dialect.confirm, this.#dialect.query);
      }
      await this.#connection.write(Buffer.concat(tail), signal);
      while (this.confirms && this.#pending.length > 0 && !this.#watchdog.trouble && !signal.aborted) {
        await this.#alarm.sleep(GRACE_MS, signal);
      }
      await this.#connection.drain(signal);
    });
    // If the printer has lost its buffer, the last confirmation heard was that of the reset, and not of a batch.
    if (this.confirms && this.#pending.length > 0)
      this.stepsConfirmed = marks[Math.max(0, marks.length - this.#pending.length - 1)]!;
  }

  /** Tries something that must neither hold the job up nor change its outcome. */
  async #briefly(work: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
    const grace = new AbortController();
    const timer = setTimeout(() => grace.abort(), GRACE_MS);
    this.#connection.lost.catch(() => grace.abort());
    await work(grace.signal).catch(() => undefined);
    clearTimeout(timer);
  }

  #expectConfirmation(): void {
    this.#pending.push({ steps: this.stepsBegun, batches: this.#batches });
    this.#batches = 0;
  }

  /** How long a query has gone unanswered; negative if none has. */
  get #silentMs(): number {
    return this.#unansweredSince === undefined ? -1 : Date.now() - this.#unansweredSince;
  }

  #hear(reply: Reply): void {
    if (this.#silentMs > SILENCE_MS) this.#silenceEndedAt = Date.now();
    this.#unansweredSince = undefined;
    if (reply.kind === "status") {
      this.#answers = true;
      this.#watchdog.report("reply", reply.status.trouble);
    } else if (this.#pending.length > 0) {
      this.stepsConfirmed = this.#pending.shift()!.steps;
      this.#watchdog.progress();
    }
    this.#alarm.ring();
  }

  async #write(commands: { bytes: Uint8Array }[], onBegun?: () => void): Promise<void> {
    const { signal } = this.#watchdog;
    signal.throwIfAborted();
    let taken = await this.#connection.write(joinSteps(commands), signal);
    for (const { bytes } of commands) {
      if (taken <= 0 && signal.aborted) break;
      onBegun?.();
      this.#owed = bytes.subarray(taken);
      taken -= bytes.length;
    }
    signal.throwIfAborted();
  }

  async #ask(...before: Uint8Array[]): Promise<void> {
    if (!this.#dialect) return;
    this.#askedAt = Date.now();
    this.#unansweredSince ??= this.#askedAt;
    await this.#write([...before, this.#dialect.query].map((bytes) => ({ bytes })));
  }

  async #checkpoint(): Promise<void> {
    if (!this.#dialect || !this.#answers) return;
    if (!this.confirms && this.#pending.length > 0) return this.#ask();
    this.#expectConfirmation();
    await this.#ask(this.#dialect.confirm);
  }

  async #sleep(ms: number): Promise<void> {
    await this.#alarm.sleep(ms, this.#watchdog.signal);
    this.#watchdog.signal.throwIfAborted();
  }

  /** Keeps a wait that ends harmlessly shorter than the one that fails the job. */
  #within(ms: number): number {
    return Math.min(ms, this.#watchdog.timeoutMs / 2);
  }

  /** A printer that has confirmed once is held to it: to go on without would leave a gap if it lost its buffer. */
  #hasCaughtUp(allowed: number): boolean {
    if (this.#pending.length <= allowed) return true;
    const readyMs = Math.min(this.#watchdog.stalledMs, Date.now() - this.#silenceEndedAt);
    if (this.#silentMs < 0 && readyMs > CONFIRMATION_MS * this.#pending[0]!.batches) this.#watchdog.jobLost();
    return false;
  }

  /** A printer that has never confirmed is sent its job even in silence, but must speak before the job can end well. */
  #mayGoOnUnconfirmed(atEnd: boolean): boolean {
    if (!this.#answers) return true;
    if (this.#silentMs >= 0) return !atEnd && this.#silentMs > this.#within(SILENCE_MS);
    if (this.#pending.length === 0) return true;
    return (this.#writtenOff ||= this.#watchdog.stalledMs > this.#within(FIRST_CONFIRMATION_MS));
  }

  /** Waits until the printer is ready and owes at most `allowed` confirmations. */
  async #settle(allowed: number, atEnd = false): Promise<void> {
    const watchdog = this.#watchdog;
    while (!(atEnd && this.stepsConfirmed === this.stepsBegun)) {
      if (!watchdog.trouble && (this.confirms ? this.#hasCaughtUp(allowed) : this.#mayGoOnUnconfirmed(atEnd)))
        return;
      // A printer that was stopped may have been switched off, and would confirm the next batch in place of the last.
      if (watchdog.trouble || this.#silentMs > POLL_MS * 2) allowed = 0;
      // Queries take room in the buffer of a printer that has stopped, so they thin out as the wait goes on.
      const pollMs = Math.max(POLL_MS, watchdog.stalledMs / 20, this.#silentMs < 0 ? 0 : SILENCE_MS / 2);
      if (this.#answers && Date.now() - this.#askedAt >= pollMs) await this.#ask();
      else await this.#sleep(POLL_MS / 4);
    }
  }
}
