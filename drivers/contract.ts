import { PlatenError } from "../src/model/errors.js";
import type { PrinterStatus } from "../src/model/printer.js";

export type * from "./buses.js";

/** An open line to a printer. Every failure is a PlatenError of kind `printer` that names the mend. */
export interface Connection {
  /**
   * Hands bytes over, waiting for as long as the printer holds them back. Resolves with how many were taken,
   * which is all of them unless `signal` aborted; the connection is still usable then. One write at a time.
   */
  write(bytes: Uint8Array, signal: AbortSignal): Promise<number>;
  /**
   * Waits until all that was written has left this machine. Resolves with false if `signal` aborted first.
   * Once it has resolved with true, nothing more may be written.
   */
  drain(signal: AbortSignal): Promise<boolean>;
  /** The most bytes that `write` can have taken which have not reached the printer; Infinity where unknown. */
  backlogBytes(): number;
  /** The most that the line carries, where that is known. */
  bytesPerSecond?: number;
  /** The part of an unknown backlog that is still on this machine. It falls while a slow printer is reading. */
  unsentBytes?(): number;
  /**
   * Sets the listener for the printer's replies, before the first write. Absent on a one-way line. `onEnd` is
   * called if the printer closes its own direction, after which no reply can come.
   */
  listen?(listener: (received: Uint8Array) => void, onEnd?: () => void): void;
  /**
   * After `drain`, waits until the far end has closed too, which shows that it has read everything. Resolves with
   * false if `signal` aborted first.
   */
  closedByPeer?(signal: AbortSignal): Promise<boolean>;
  /** The port's own status lines, also during a stalled write. Resolves with undefined if it cannot tell. */
  portStatus?(): Promise<PrinterStatus | undefined>;
  /** The IEEE 1284 device id. */
  deviceId?(): Promise<string | undefined>;
  /** Rejects once the line is lost, so that a job that is only waiting learns of it. It never resolves. */
  lost: Promise<never>;
  /** Releases the device at once, whatever is undrained. It never rejects and never hangs. */
  close(): Promise<void>;
}

export interface OpenOptions {
  /**
   * Called once if another job has the printer, and `open` then waits its turn. Without it, `open` rejects at once
   * with a BusyError.
   */
  onBusy?(message: string): void;
  /** How long to wait for that turn before rejecting with a BusyError. The default is no limit. */
  waitMs?: number;
  /** A file is to grow as it is written, in place of replacing the earlier file once the job is whole. */
  live?: boolean;
}

/** Another job or program has the printer, which has been left untouched. */
export class BusyError extends PlatenError {
  constructor(message: string, options?: { cause?: unknown }) {
    super("printer", message, options);
  }
}

export interface Ticket {
  title: string;
  /** `raw` is printer bytes, which must pass unfiltered. */
  format: "raw" | "pdf";
}

export interface SpoolState {
  /**
   * `unconfirmed`: the spooler has passed the job on, and will never know whether it printed.
   * `stopped`: it stays in the queue until someone restarts or cancels it, so it may still print.
   */
  phase: "waiting" | "printing" | "done" | "unconfirmed" | "stopped" | "cancelled" | "failed";
  /** What the spooler says is holding the job, or why it failed. */
  message?: string;
}

export interface SpooledJob {
  id: string;
  /** Absent where the spooler cannot tell a printed job from a cancelled one. */
  state?(signal: AbortSignal): Promise<SpoolState>;
  cancel?(): Promise<void>;
}

/** A queue that takes a whole job and prints it later. */
export interface Spooler {
  /**
   * Queues all of the job or none of it, and never tries twice. An abort rejects with kind `interrupted`.
   * `stallMs` is how long the server may take nothing, in place of the driver's own limit. A printer that
   * turns the job away as busy is asked again for that long, and `onBusy` is told once.
   */
  submit(
    job: Uint8Array,
    ticket: Ticket,
    signal: AbortSignal,
    stallMs?: number,
    onBusy?: OpenOptions["onBusy"],
  ): Promise<SpooledJob>;
  /** What the spooler says of the queue and its printer. */
  status(signal: AbortSignal): Promise<PrinterStatus & { message: string }>;
}

/** A destination whose address has been checked. Nothing is opened until it is used. */
export type Destination =
  | {
      kind: "line";
      /** For messages. */
      name: string;
      /** True for an ordinary file or standard output, where there is no printer to wait for or to reset. */
      isFile: boolean;
      /** The ordinary file that a job would make or replace. */
      path?: string;
      open(signal: AbortSignal, options?: OpenOptions): Promise<Connection>;
    }
  | ({ kind: "spooler"; name: string } & Spooler);

export interface FoundPrinter {
  /** What to give as `to`. */
  destination: string;
  description: string;
  /** The IEEE 1284 device id, or as much of one as the bus tells. */
  deviceId?: string;
}
