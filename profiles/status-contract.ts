import type { PrinterStatus } from "../src/model/printer.js";

export type Reply =
  | { kind: "status"; status: PrinterStatus }
  /** A request for confirmation has been reached, so all that came before it has printed. */
  | { kind: "confirmed"; label?: string }
  /** The printer has just been switched on, so it has lost whatever it held. */
  | { kind: "restarted" }
  /** The printer asks the computer to stop sending, or to go on. */
  | { kind: "flow"; stop: boolean };

/** A command that waits its turn in the printer's queue, prints nothing, and brings a `confirmed` reply. */
export interface Confirmation {
  /** `label` is four letters or digits. */
  request(label: string): Uint8Array;
  /** Whether the reply repeats the label. Without it, nothing says which request a reply is for. */
  labelled: boolean;
  /** Whether the reply comes only with the answer to a later `query`. */
  needsQuery: boolean;
}

/** How the printers of one language talk back. */
export interface StatusDialect {
  /** Answered at once with one `status` reply, also while the printer is offline. Absent where it only speaks unasked. */
  query?: Uint8Array;
  /** The best first. The first that the printer answers is used; with none, its jobs end as "sent". */
  confirmations: Confirmation[];
  /** With no paper or an open lid, the printer may go on taking rows and print none of them. */
  mayDropRows?: boolean;
  /**
   * Makes a parser for one connection. Replies may arrive split or joined, and unknown ones are passed over whole.
   * `afterPause` says that nothing has come for a while, so that the rest of an unfinished reply was lost.
   */
  parser(): (received: Uint8Array, afterPause?: boolean) => Reply[];
}
