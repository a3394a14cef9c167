import type { Connection } from "../../drivers/contract.js";
import type { Confirmation, Reply, StatusDialect } from "../../profiles/contract.js";
import type { PrinterStatus } from "../model/printer.js";
import type { Clock } from "./clock.js";
import type { Step } from "./job.js";
import { Outbox } from "./outbox.js";
import { listenForReplies } from "./replies.js";
import type { StallGuard } from "./stall-guard.js";
import type { Link, State } from "./states.js";
import { pollMs, TIMES } from "./times.js";

/** How many times a confirmation is requested, and how many replies it takes. */
const ONCE = { requests: 1, replies: 1 };
// A reply with no label may be noise or an earlier job's, and one may be lost. To ask six times and wait for five
// replies survives four false ones and one loss.
const REPEATED = { requests: 6, replies: 5 };

/** Takes a job through the states that are drawn above. */
export class Conversation {
  /** Steps of which some bytes were taken. */
  stepsBegun = 0;
  /** Steps that the printer has said are printed. */
  stepsConfirmed = 0;
  #state: State = { name: "idle" };
  #link: Link = { tells: "nothing" };
  /** Bytes of the job that were sent since the printer was last asked how it is. */
  #bytesInHand = 0;
  #askedAt = 0;
  #unanswered = 0;
  #silentSince: number | undefined;
  #toldToStop = false;
  /** Set once a single sheet is being fed out, when to have no paper is no trouble. */
  #sheet: "leaving" | "gone" | undefined;
  #isBetweenSheets = false;
  #wake = () => {};
  readonly #outbox: Outbox;

  /**
   * `onSilence` is told when the printer speaks again after a silence that could hide a power cut. `onStatus` is told
   * of each status, and whether the printer may be holding rows that it has not printed.
   */
  constructor(
    private readonly connection: Connection,
    private readonly dialect: StatusDialect | undefined,
    private readonly guard: StallGuard,
    private readonly clock: Clock,
    private readonly onSilence: (ms: number) => void,
    private readonly onStatus?: (status: PrinterStatus, holdsRows: boolean) => void,
  ) {
    this.#outbox = new Outbox(connection);
    guard.signal.addEventListener("abort", () => this.#wake());
    if (dialect) listenForReplies(connection, dialect, clock, this.#hear, this.#hearNoMore);
  }

  get confirms(): boolean {
    return this.#link.tells === "progress";
  }

  get answers(): boolean {
    return this.#link.tells !== "nothing";
  }

  /** Finds out whether the printer answers and confirms, before there is any text to lose. */
  async open(): Promise<void> {
    await this.guard.checkPort();
    if (!this.dialect?.query || !this.connection.listen) return;
    const giveUpAt = this.guard.now + this.#within(TIMES.firstAnswerMs);
    await this.#ask();
    await this.#until(() => this.answers || this.guard.now >= giveUpAt);
    for (const by of this.dialect.confirmations) {
      if (!(await this.#triesOut(by))) continue;
      this.#link = { tells: "progress", by };
      return;
    }
  }

  /**
   * Sends a batch to a ready printer, and waits until it has printed if the printer can say so. `endsSheet` says that
   * it feeds out a single sheet.
   */
  async send(batch: Step[], endsSheet = false): Promise<void> {
    // A head that has to wait within a picture leaves a stripe across it.
    if (this.#state.name === "sending") await this.#until(() => !this.#toldToStop);
    else await this.untilReady();
    this.#enter({ name: "sending" });
    this.#sheet = endsSheet ? (this.#sheet ?? "leaving") : undefined;
    this.guard.progress();
    if (this.confirms) this.#silentSince ??= this.guard.now;
    for (const { bytes } of batch) this.#bytesInHand += bytes.length;
    this.stepsBegun += await this.#outbox.write(batch, this.guard.signal);
    this.guard.signal.throwIfAborted();
    this.guard.progress();
    if (batch.at(-1)!.midPicture) return;
    this.#enter({ name: "idle" });
    if (this.#link.tells !== "progress") return;
    const { by } = this.#link;
    const limitMs = TIMES.confirmationMs * this.#kilobytesInHand;
    if (!(await this.#confirmed(by, by.labelled ? ONCE : REPEATED, limitMs)) && this.confirms)
      this.#lose("is ready but has stopped confirming the job, as if it had been switched off and on");
    this.guard.signal.throwIfAborted();
  }

  /** Waits until a single sheet has left and the next is in. False if none leaves, as the paper is then continuous. */
  async nextSheet(): Promise<boolean> {
    let giveUpAt = this.guard.now + this.#within(TIMES.sheetMs);
    await this.#until(() => {
      if (this.guard.trouble) giveUpAt = this.guard.now + this.#within(TIMES.sheetMs);
      return this.#sheet === "gone" || this.guard.now >= giveUpAt;
    });
    const hasLeft = this.#sheet === "gone";
    this.#sheet = undefined;
    this.#isBetweenSheets = true;
    if (hasLeft) this.guard.report("reply", "paper-out");
    await this.untilReady();
    this.#isBetweenSheets = false;
    return hasLeft;
  }

  /** Waits through any trouble. A printer that has once answered has to answer again. */
  async untilReady(): Promise<void> {
    // With its sheet out, a printer may answer nothing until it is given another.
    if (this.#sheet) return;
    if (this.answers && this.dialect?.query) {
      this.#enter({ name: "asking" });
      await this.#ask();
    }
    await this.#until(() => {
      if (
        this.#state.name === "catching up" &&
        this.guard.now - this.#state.since > this.#within(TIMES.silenceMs)
      ) {
        // The rest of the answers were lost.
        this.#unanswered = 0;
        this.#enter({ name: "idle" });
      }
      return (
        !["asking", "catching up"].includes(this.#state.name) && !this.guard.trouble && !this.#toldToStop
      );
    });
    this.#bytesInHand = 0;
  }

  /** Completes the command in hand and sends `reset`, if the printer will take them now. */
  async abandon(reset: Uint8Array): Promise<void> {
    let wasTaken = false;
    await this.guard.atMost(TIMES.graceMs, async (signal) => {
      await this.#write(reset, signal);
      wasTaken = true;
      await this.#until(() => this.#state.name !== "confirming" || this.guard.trouble !== undefined, signal);
    });
    if (wasTaken) await this.guard.atMost(TIMES.graceMs, (signal) => this.connection.drain(signal));
  }

  #enter(state: State): void {
    if (this.#state.name !== "lost") this.#state = state;
  }

  #lose(what: string): void {
    this.#enter({ name: "lost" });
    this.guard.fail(`${what}. If it was not, and this happens again, add \`status: false\`.`);
  }

  readonly #hear = (reply: Reply): void => {
    const [state, silentMs] = [this.#state, this.#silentMs];
    const begun = this.stepsBegun > 0 || state.name === "sending";
    const wasDeaf = this.#wasDeaf;
    // No query can be put while a batch is held up, so any time that it takes counts as silence.
    this.#silentSince = state.name === "sending" && this.confirms ? this.guard.now : undefined;
    if (reply.kind === "restarted") {
      if (begun) this.#lose("says that it was switched off and on during the job");
    } else if (wasDeaf && begun && state.name !== "lost") this.onSilence(silentMs);

    if (reply.kind === "flow") this.#toldToStop = reply.stop;
    if (reply.kind === "status") {
      if (!this.answers) this.#link = { tells: "status" };
      this.#unanswered = Math.max(0, this.#unanswered - 1);
      if (state.name === "asking" || state.name === "catching up")
        this.#enter(this.#unanswered > 0 ? { name: "catching up", since: this.guard.now } : { name: "idle" });
      const sheetHasLeft = this.#sheet && reply.status.trouble === "paper-out";
      if (sheetHasLeft) this.#sheet = "gone";
      else this.guard.report("reply", reply.status.trouble);
      this.onStatus?.(reply.status, begun && !sheetHasLeft && !this.#isBetweenSheets);
    }
    if (reply.kind === "confirmed" && state.name === "confirming" && reply.label === state.label) {
      if (--state.missing === 0) {
        this.stepsConfirmed = state.steps;
        this.#enter({ name: "idle" });
        this.guard.progress();
      }
    }
    this.#wake();
  };

  /** The printer has closed its own direction, and may well go on reading. */
  readonly #hearNoMore = (): void => {
    this.#link = { tells: "nothing" };
    this.#toldToStop = false;
    if (["asking", "catching up"].includes(this.#state.name)) this.#enter({ name: "idle" });
    this.guard.report("reply", undefined);
    this.#wake();
  };

  get #kilobytesInHand(): number {
    return Math.max(1, this.#bytesInHand / 1024);
  }

  /** How long a reply has been overdue; 0 if none is. */
  get #silentMs(): number {
    return this.guard.now - (this.#silentSince ?? this.guard.now);
  }

  /** Whether the present silence is longer than the bytes ahead of the query explain. */
  get #wasDeaf(): boolean {
    const onWireMs = (1000 * this.#bytesInHand) / (this.connection.bytesPerSecond ?? Infinity);
    const allowedMs = TIMES.silenceMs * this.#kilobytesInHand + onWireMs;
    // A printer that has said stop holds back our queries too.
    return this.answers && !this.#toldToStop && this.#silentMs > allowedMs;
  }

  /** Shortens a wait that may run out harmlessly, so that it ends well before the job's time-out does. */
  #within(ms: number): number {
    return Math.min(ms, this.guard.timeoutMs / 4);
  }

  /** Tries a kind of confirmation before any text is sent. A clone may lack it, and a busy printer answers too late. */
  async #triesOut(by: Confirmation, mayRetry = true): Promise<boolean> {
    await this.untilReady();
    if (!this.answers) return false;
    if (!(await this.#confirmed(by, ONCE, this.#within(TIMES.firstConfirmationMs)))) {
      // A printer that missed a query as well was off for a moment.
      return mayRetry && this.#unanswered > 0 && this.#triesOut(by, false);
    }
    if (by.labelled) return true;
    // That reply may have been an earlier job's. A second round waits until that job has printed.
    await this.untilReady();
    const limitMs = this.#within(TIMES.confirmationMs);
    return (await this.#confirmed(by, REPEATED, limitMs)) || (mayRetry && this.#triesOut(by, false));
  }

  /** Resolves with false once the printer has been ready for `limitMs` without confirming, or can say no more. */
  async #confirmed(by: Confirmation, { requests, replies }: typeof ONCE, limitMs: number): Promise<boolean> {
    // The label is random, so that it differs from those of earlier jobs too.
    const label = Math.random().toString(36).slice(2, 6).padEnd(4, "0");
    const state = {
      name: "confirming" as const,
      label: by.labelled ? label : undefined,
      missing: replies,
      steps: this.stepsBegun,
    };
    this.#enter(state);
    await this.#write(Buffer.concat(Array<Uint8Array>(requests).fill(by.request(label))));
    let readySince = (this.#askedAt = this.guard.now);
    await this.#until(
      () => {
        if (this.guard.trouble || this.#toldToStop || this.#wasDeaf) readySince = this.guard.now;
        const overdue = this.#silentSince === undefined && this.guard.now - readySince > limitMs;
        return this.#state !== state || overdue || !this.answers;
      },
      this.guard.signal,
      by.needsQuery,
    );
    this.#enter({ name: "idle" });
    // Only a write tells a printer that has hung up from one that has closed its own direction.
    if (state.missing > 0 && !this.answers) await this.#ask();
    return state.missing === 0;
  }

  async #write(bytes: Uint8Array, signal = this.guard.signal): Promise<void> {
    await this.#outbox.write([{ bytes }], signal);
    signal.throwIfAborted();
  }

  async #ask(signal?: AbortSignal): Promise<void> {
    this.#askedAt = this.guard.now;
    this.#silentSince ??= this.#askedAt;
    this.#unanswered++;
    await this.#write(this.dialect!.query!, signal);
  }

  /** Waits, and meanwhile asks a printer that answers how it is: often at first, if `eagerly`. */
  async #until(done: () => boolean, signal = this.guard.signal, eagerly = false): Promise<void> {
    const start = this.guard.now;
    while (!done()) {
      signal.throwIfAborted();
      const polls = this.answers && this.dialect?.query && this.#state.name !== "catching up";
      const everyMs = pollMs(this.guard.now - start, eagerly && this.#unanswered === 0, this.#silentMs);
      const dueInMs = polls ? this.#askedAt + everyMs - this.guard.now : Infinity;
      if (dueInMs <= 0) await this.#ask(signal);
      else await this.#nap(Math.min(Math.ceil(dueInMs), TIMES.tickMs));
    }
    if (this.#state.name === "lost") signal.throwIfAborted();
  }

  async #nap(ms: number): Promise<void> {
    let cancel = () => {};
    await new Promise<void>((resolve) => (cancel = this.clock.after(ms, (this.#wake = resolve))));
    cancel();
  }
}
