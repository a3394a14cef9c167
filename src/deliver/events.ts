import { PlatenError } from "../model/errors.js";
import type { Trouble } from "../model/printer.js";

export interface Progress {
  /** Pages that have reached the printer, over all copies. */
  pagesDone: number;
  pages?: number;
  /** From 0 to 1. */
  fraction?: number;
  /** What the whole job takes. Absent for bytes that platen did not make. */
  paper?: { sheets: number } | { metres: number };
}

/** Why a job is waiting. `busy` is a printer that has another job, or that holds this one up without saying why. */
export interface Wait {
  reason: Trouble | "busy" | "spooler";
  message: string;
}

export interface JobControl {
  /** Cancels the job. */
  signal?: AbortSignal;
  /**
   * Seconds without progress after which the job fails; 0 is no limit. The default is 600; it is 300 while
   * a spooler takes the job, and no limit once it has it, because it shows no progress within a job.
   */
  timeout?: number;
  /** False sends no status commands and heeds no status lines. */
  status?: boolean;
  /** Follows a spooled job to its end. */
  wait?: boolean;
  onWarning?: (message: string) => void;
  /** First called before anything is sent. */
  onProgress?: (progress: Progress) => void;
  /** Called when the job has to wait, and with undefined when it goes on. */
  onWait?: (wait: Wait | undefined) => void;
  /** The job waits for this before every page but the first, for sheets that are fed by hand. */
  beforePage?: (page: number) => Promise<void>;
}

/** Options that, in place of the job's own, print a part of it. */
export interface Resume {
  pages?: string;
  fromRow?: number;
  copies?: number;
  /** Stands for the readings and their layout. If they have changed since, the job is refused. */
  digest?: string;
}

/** A job that stopped before its end. */
export class PrintError extends PlatenError {
  override readonly name: string = "PrintError";
  /** The jobs that print all that is not known to be printed, in order. Empty if the job may still print. */
  readonly resume: Resume[];
  /** Pages that left this machine but that the printer did not confirm. `resume` prints them again. */
  readonly pagesInDoubt: number;

  constructor(cause: PlatenError, resume: Resume[], pagesInDoubt = 0) {
    super(cause.kind, cause.message, { cause });
    this.resume = resume;
    this.pagesInDoubt = pagesInDoubt;
  }
}

export const interrupted = (): PlatenError => new PlatenError("interrupted", "the job was interrupted.");

/** The reason of an abort that only says that the terminal has gone. A spooler keeps its job then. */
export const HANG_UP = "hang-up";

/** Tells of a wait for another job to end, and of the end of that wait if there was one. */
export function turnWaiter({ onWait }: JobControl): { onBusy(message: string): void; end(): void } {
  let waited = false;
  return {
    onBusy(message) {
      waited = true;
      onWait?.({ reason: "busy", message });
    },
    end: () => void (waited && onWait?.(undefined)),
  };
}

export const TROUBLE_WORDS: Record<Trouble, { state: string; mend: string }> = {
  "paper-out": { state: "is out of paper", mend: "Load paper" },
  "cover-open": { state: "has its cover open", mend: "Close the cover" },
  offline: { state: "is offline", mend: "Put it online" },
  "too-hot": { state: "is too hot", mend: "Let it cool" },
  "battery-empty": { state: "has an empty battery", mend: "Charge it" },
  error: { state: "reports an error", mend: "Check its paper path and its lights" },
};
