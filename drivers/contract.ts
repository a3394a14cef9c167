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
  /** The part of an unknown backlog that is still on this machine. It falls while a slow printer is reading. */
  unsentBytes?(): number;
  /** Sets the listener for the printer's replies, before the first write. Absent on a one-way line. */
  listen?(listener: (received: Uint8Array) => void): void;
  /** The port's own status lines, also during a stalled write. Resolves with undefined if it cannot tell. */
  portStatus?(): Promise<PrinterStatus | undefined>;
  /** The IEEE 1284 device id. */
  deviceId?(): Promise<string | undefined>;
  /** Rejects once the line is lost, so that a job that is only waiting learns of it. It never resolves. */
  lost: Promise<never>;
  /** Releases the device at once, whatever is undrained. It never rejects and never hangs. */
  close(): Promise<void>;
}

export interface Ticket {
  title: string;
  /** `raw` is printer bytes, which must pass unfiltered. */
  format: "raw" | "pdf";
}

export interface SpoolState {
  phase: "waiting" | "printing" | "done" | "cancelled" | "failed";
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
   * `stallMs` is how long the server may take nothing, in place of the driver's own limit.
   */
  submit(job: Uint8Array, ticket: Ticket, signal: AbortSignal, stallMs?: number): Promise<SpooledJob>;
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
      open(signal: AbortSignal): Promise<Connection>;
    }
  | ({ kind: "spooler"; name: string } & Spooler);

export interface FoundPrinter {
  /** What to give as `to`. */
  destination: string;
  description: string;
  /** The IEEE 1284 device id, or as much of one as the bus tells. */
  deviceId?: string;
}
