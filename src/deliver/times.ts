/** How long delivery waits for what. */
export const TIMES = {
  /** How often a job that is held up looks at the port and the clock. */
  tickMs: 250,
  /** A printer that has not answered the first query by then is sent its job as on a one-way line. */
  firstAnswerMs: 750,
  /** Some clones answer queries but never confirm, so the job goes on if a trial confirmation takes longer than this. */
  firstConfirmationMs: 2000,
  /** For each kilobyte. A printer that is ready and owes a confirmation for longer has lost its buffer. */
  confirmationMs: 30_000,
  /** For each kilobyte ahead of a query. A longer silence is time enough to switch a printer off and on. */
  silenceMs: 2000,
  /** A slow printer with a full buffer takes nothing for some seconds in the ordinary course of a job. */
  busyMs: 8000,
  /** For a single sheet to leave the printer once all of it is sent. An M08F feeds a blank one out in 14 s. */
  sheetMs: 45_000,
  /** For the last bytes of a job whose outcome is already settled. */
  graceMs: 1500,
  /** A print server that takes longer than this to close the connection is worth a word to the user. */
  promptCloseMs: 2000,
  /** For a print server to close the connection, as in CUPS. It may be serving another job first. */
  peerCloseMs: 90_000,
};

const POLL_MS = 500;
const EAGER_POLL_MS = 10;

/** The time between queries. They take room in the buffer of a printer that has stopped, so they thin out. */
export function pollMs(waitedMs: number, eagerly: boolean, silentMs: number): number {
  const atLeast = eagerly ? Math.min(POLL_MS, EAGER_POLL_MS + waitedMs / 4) : POLL_MS;
  return Math.max(atLeast, waitedMs / 20, silentMs / 4);
}
