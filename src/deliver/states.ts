// The conversation with a printer. It opens by finding out what the printer can tell, and then takes each batch
// through these states:
//
//     idle ─▶ asking ─▶ (catching up) ─▶ idle ─▶ sending ─▶ confirming ─▶ idle
//
// From any of them, a printer that was switched off and on leads to `lost`.
//
// Only one batch is ever unconfirmed. So a power cut takes that batch's request for confirmation with it, and no
// later confirmation can be mistaken for the missing one.
import type { Confirmation } from "../../profiles/contract.js";

export type State =
  | { name: "idle" }
  /** A query is out. Its answer comes after any replies that are left over from the batch before. */
  | { name: "asking" }
  /** An answer has come, but more are owed, so it may be a late one to an earlier query. */
  | { name: "catching up"; since: number }
  | { name: "sending" }
  /** `missing` more replies with this label will show that `steps` steps have printed. */
  | { name: "confirming"; label: string | undefined; missing: number; steps: number }
  /** The printer no longer has what it was sent, and nothing that it says from here on counts. */
  | { name: "lost" };

/** What the printer has shown that it can tell. */
export type Link = { tells: "nothing" } | { tells: "status" } | { tells: "progress"; by: Confirmation };
