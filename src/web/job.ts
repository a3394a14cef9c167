import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { MOCK } from "../api/job/delivery.js";
import { closingLine, UNCONFIRMED } from "../cli/printing/delivery.js";
import { timeLeft, workClock } from "../cli/printing/progress.js";
import { CLEAN_PAPER, inDoubt } from "../cli/printing/resume.js";
import { keepCopy, writeSavedResume } from "../cli/printing/saved-resume.js";
import type { PrintResult } from "../deliver/deliver.js";
import { PrintError, type Resume } from "../deliver/events.js";
import { Background } from "./background.js";
import { commandWords, type Plan } from "./order.js";
import type { JobState } from "./protocol.js";
import type { JobEvent } from "./tasks.js";
import { errorForPage, forPage, refuse } from "./wording.js";

interface Job {
  plan: Plan;
  isTestPage: boolean;
}

/** The page's one job. It belongs to the server, and so goes on when the page is closed. */
export class PrintJob {
  state: JobState = { version: 0, phase: "none", headline: "", details: [] };

  readonly #changes = new EventEmitter().setMaxListeners(0);
  #job: Job | undefined;
  /** The parts that are still to print, in order. */
  #left: Resume[] = [];
  /** A stopped job, while a test page shows whether the printer works again. */
  #setAside: { job: Job; left: Resume[] } | undefined;
  /** Those of the delivery. The page has shown those of the pages. */
  #warnings: string[] = [];
  #tell: ((order: "cancel" | "continue") => void) | undefined;
  #ended = Promise.resolve();

  get #isRunning(): boolean {
    return this.state.phase === "running" || this.state.phase === "cancelling";
  }

  uses(id: string): boolean {
    const { job, left } = this.#setAside ?? { job: this.#job, left: this.#left };
    return left.length > 0 && job!.plan.readings.some((reading) => reading.id === id);
  }

  async changed(after: number, signal: AbortSignal): Promise<JobState> {
    if (this.state.version === after) await once(this.#changes, "change", { signal });
    return this.state;
  }

  start(plan: Plan, isTestPage: boolean): void {
    if (this.#isRunning) refuse("a job is printing. Wait for its end, or cancel it.");
    if (!isTestPage) this.#setAside = undefined;
    else if (this.state.canResume && !this.#job!.isTestPage)
      this.#setAside = { job: this.#job!, left: this.#left };
    [this.#job, this.#left] = [{ plan, isTestPage }, [{}]];
    this.#ended = this.#run(false);
  }

  resume(): void {
    if (!this.state.canResume) refuse("there is nothing to resume.");
    this.#ended = this.#run(true);
  }

  cancel(): void {
    if (!this.#isRunning) return;
    this.#show({ phase: "cancelling", headline: "Cancelling…", fraction: this.state.fraction });
    this.#tell?.("cancel");
  }

  continue(): void {
    if (!this.state.isPaused) return;
    this.#show({ phase: "running", headline: "Printing…", fraction: this.state.fraction });
    this.#tell?.("continue");
  }

  dismiss(): void {
    if (this.#isRunning) return;
    [this.#left, this.#warnings] = [[], []];
    this.#show({ phase: "none", headline: "" });
  }

  /** Ends the job in good order. Says whether some of it is left, and saved for `platen resume`. */
  async close(): Promise<boolean> {
    this.cancel();
    await this.#ended;
    if (!this.state.canResume || this.#job!.isTestPage) return false;
    const { plan } = this.#job!;
    const files = plan.readings.map(({ name, path }) => keepCopy(name, readFileSync(path)));
    writeSavedResume({
      folder: process.cwd(),
      jobs: this.#left.map((part) => commandWords(plan, files, part)),
    });
    return true;
  }

  #show({ details = [], ...state }: Omit<JobState, "version" | "details"> & { details?: string[] }): void {
    this.state = { ...state, details: [...details, ...this.#warnings], version: this.state.version + 1 };
    this.#changes.emit("change");
  }

  async #run(isResume: boolean): Promise<void> {
    this.#warnings = [];
    this.#show({ phase: "running", headline: "Setting the pages…" });
    const background = new Background();
    try {
      const results: PrintResult[] = [];
      while (this.#left.length > 0) {
        const given = { ...this.#job!, resume: this.#left[0]! };
        const { id, done } = background.start("print", given, this.#follower());
        this.#tell = (order) => background.tell({ id, order });
        if (this.state.phase === "cancelling") this.#tell("cancel");
        results.push(await done);
        this.#left.shift();
      }
      this.#showDone(results);
    } catch (error) {
      this.#showStopped(error, isResume);
    } finally {
      this.#tell = undefined;
      background.close();
      this.#takeUpAgain();
    }
  }

  #takeUpAgain(): void {
    if (!this.#setAside) return;
    [this.#job, this.#left] = [this.#setAside.job, this.#setAside.left];
    [this.#setAside, this.#warnings] = [undefined, []];
    const details = [...this.state.details, "Resume prints the rest of the job that stopped before it."];
    this.#show({ ...this.state, details, canResume: true });
  }

  #follower(): (event: JobEvent) => void {
    const clock = workClock();
    let [headline, waiting] = ["Printing…", ""];
    let fraction: number | undefined;
    return (event) => {
      if (this.state.phase !== "running") return;
      if ("warning" in event) {
        if (fraction !== undefined) this.#warnings.push(forPage(event.warning));
        return;
      }
      if ("pausedBefore" in event) {
        const headline = `Load a sheet for page ${event.pausedBefore}.`;
        return this.#show({ phase: "running", headline, fraction, isPaused: true });
      }
      if ("progress" in event) {
        const { pagesDone, pages = 0 } = event.progress;
        fraction = event.progress.fraction ?? 0;
        const left = timeLeft(fraction, clock.workedMs(event.progress));
        const place = pages > 1 ? ` page ${Math.min(pagesDone + 1, pages)} of ${pages}` : "";
        headline = `Printing${place}${left ? `, ${left} left` : "…"}`;
      } else {
        clock.onWait(event.wait);
        waiting = event.wait ? forPage(event.wait.message) : "";
      }
      if (this.state.isPaused) return;
      this.#show({ phase: "running", headline: waiting || headline, fraction, isWaiting: waiting !== "" });
    };
  }

  #showDone(results: PrintResult[]): void {
    const { plan, isTestPage } = this.#job!;
    const result = { ...results.at(-1)!, pages: results.reduce((sum, { pages }) => sum + pages, 0) };
    const place = plan.flags.to === MOCK ? "the virtual printer" : plan.flags.to!;
    this.#show({
      phase: "done",
      headline: closingLine(result, place, isTestPage ? "Test page" : undefined),
      details: result.outcome === "sent" && result.pages > 0 ? [UNCONFIRMED] : [],
      paper: result.paper,
    });
  }

  #showStopped(error: unknown, isResume: boolean): void {
    const details: string[] = [];
    if (error instanceof PrintError) {
      const [stopped, ...later] = this.#left;
      this.#left = [...error.resume.map((part) => ({ ...stopped, ...part })), ...later];
      if (error.pagesInDoubt > 0)
        details.push(`${inDoubt(error.pagesInDoubt)} Resuming may print some of it twice.`);
      if (this.#left.length > 0) details.push(CLEAN_PAPER);
    } else if (!isResume) this.#left = [];
    this.#show({
      phase: "stopped",
      headline: errorForPage(error),
      details,
      canResume: this.#left.length > 0,
    });
  }
}
