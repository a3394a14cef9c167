import type { Connection } from "../../drivers/contract.js";
import type { Reply, StatusDialect } from "../../profiles/contract.js";
import type { Clock } from "./clock.js";

// Longer than the gaps within a reply, and shorter than the time between two queries that go unanswered.
const PAUSE_MS = 400;

/** Passes on a printer's replies. A line that only echoes gives none, since its text would pass for replies. */
export function listenForReplies(
  connection: Connection,
  { query = new Uint8Array(), parser }: StatusDialect,
  clock: Clock,
  onReply: (reply: Reply) => void,
  onEnd?: () => void,
): void {
  const parse = parser();
  let firstReceived = Buffer.alloc(0);
  let receivedAt = clock.now();
  connection.listen?.((received) => {
    if (firstReceived.length < query.length)
      firstReceived = Buffer.concat([firstReceived, received]).subarray(0, query.length);
    if (query.length > 0 && firstReceived.equals(query)) return;
    const afterPause = clock.now() - receivedAt > PAUSE_MS;
    receivedAt = clock.now();
    for (const reply of parse(received, afterPause)) onReply(reply);
  }, onEnd);
}
