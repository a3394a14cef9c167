/** The most in one bulk transfer. */
export const TRANSFER_BYTES = 4096;
/** Every size of bulk packet is a multiple of this (USB 2.0, 5.8.3). */
const SMALLEST_PACKET_BYTES = 8;
/** How long a printer gets to hand over each reply that an earlier job left unread, and the most that are read. */
const [STALE_REPLY_MS, STALE_REPLIES] = [20, 16];

/** Replies that an earlier job left unread would pass for answers to this one. `read` gives a reply's length. */
export async function dropStaleReplies(read: (ms: number) => Promise<number>): Promise<void> {
  for (let round = 0; round < STALE_REPLIES && (await read(STALE_REPLY_MS).catch(() => 0)) > 0; round++);
}

/**
 * The next bulk transfer of a write. A device may sit on full packets until a short one follows, and usblp
 * cannot send an empty one, so no write ends on a full packet.
 */
export function nextTransfer(rest: Uint8Array): Uint8Array {
  if (rest.length > TRANSFER_BYTES) return rest.subarray(0, TRANSFER_BYTES);
  return rest.length % SMALLEST_PACKET_BYTES === 0 ? rest.subarray(0, -1) : rest;
}
