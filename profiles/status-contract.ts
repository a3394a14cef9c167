import type { PrinterStatus } from "../src/model/printer.js";

export type Reply =
  | { kind: "status"; status: PrinterStatus }
  /** One `confirm` command has been reached, so all that came before it has printed. */
  | { kind: "confirmed" };

export interface StatusDialect {
  /** Answered at once with one `status` reply, also while the printer is offline. */
  query: Uint8Array;
  /**
   * Waits its turn in the printer's queue, and prints nothing. It may need a `query` after it to be reported, and
   * the parser must have had one `status` reply before the first is sent.
   */
  confirm: Uint8Array;
  /** Makes a parser for one connection. Replies may arrive split or joined, and unknown bytes are passed over. */
  parser(): (received: Uint8Array) => Reply[];
}
