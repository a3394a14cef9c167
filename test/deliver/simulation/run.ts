import { escposStatusOf } from "../../../profiles/languages/escpos-status.js";
import { starStatus } from "../../../profiles/languages/star-status.js";
import { send } from "../../../src/deliver/send.js";
import { simulatedClock } from "./clock.js";
import { LINES, simulatedLine } from "./line.js";
import { rowText } from "./printer.js";

const BANDS = 3;

/** A printer and a line that are in good order. */
export const SOUND = {
  line: "serial",
  bytesPerSecond: 11_520,
  adapterBytes: 4096,
  answers: true,
  confirms: "plain",
  bufferBytes: 4096,
  rowMs: 20,
  rows: 60,
  timeout: 60,
  faults: [],
};

/** An endless roll of numbered rows. A picture is three long ones, from `pictureAt`. */
function numberedJob({
  rows: count,
  pictureAt = Infinity,
  star,
  asksNumbered,
  bufferBytes,
  claimedBytes,
  dialect,
}) {
  const band = (row) => (row >= pictureAt && row < pictureAt + BANDS ? row - pictureAt : -1);
  const rows = Array.from({ length: count }, (_, i) => rowText(i + 1, band(i + 1) < 0 ? 42 : 400));
  const steps = rows.map((text, i) => ({
    bytes: Buffer.from(text),
    resumeAt: i + 1 < count ? { copy: 1, page: 1, row: i + 2 } : undefined,
    midPicture: i + 1 < count && band(i + 2) > 0,
    pagesDone: i + 1 < count ? 0 : 1,
    rowsDone: i + 1,
  }));
  const status = dialect ?? (star ? starStatus : escposStatusOf({ numberedConfirmations: asksNumbered }));
  const encoder = { status, abandon: () => Buffer.from("\n") };
  const resume = async (place) => [{ fromRow: place?.row ?? 1 }];
  return {
    rows,
    job: { printer: { profile: { bufferBytes: claimedBytes ?? bufferBytes } }, encoder, steps, resume },
  };
}

/** What each fault does when it starts. It returns what ends it, `forMs` later. */
const FAULTS = {
  "paper out": ({ printer }) => (printer.setPaperOut(true), () => printer.setPaperOut(false)),
  "power cut": ({ printer }) => (printer.setPower(false), () => printer.setPower(true)),
  "late replies": (line, { forMs }) => ((line.lateMs = forMs), () => (line.lateMs = 0)),
  "lost reply": (line) => void (line.spoil = () => []),
  "lost byte": (line) => void (line.spoil = (bytes) => [bytes.slice(1)]),
  "doubled reply": (line) => void (line.spoil = (bytes) => [bytes, bytes]),
  "unasked reply": (line, { bytes }) => void (line.printer.on && line.reply(bytes)),
  "half-close": (line) => line.halfClose(),
  reset: (line) => line.reset(),
  "Ctrl-C": (_line, _fault, cancel) => cancel.abort(),
};

/** Prints under a schedule. `paperAtEnd` is what had printed when platen ended, and `paper` all that ever did. */
export async function runSchedule(schedule) {
  const clock = simulatedClock();
  const { rows, job } = (schedule.jobOf ?? numberedJob)(schedule);
  const line = simulatedLine(clock, schedule, rows);
  const cancel = new AbortController();
  const run = { warnings: [], waits: [], struck: new Set() };
  line.printer.hold(schedule.earlierJob ?? "");
  for (const fault of schedule.faults) {
    clock.after(fault.atMs, () => {
      run.struck.add(fault.kind);
      const end = FAULTS[fault.kind](line, fault, cancel);
      if (end) clock.after(fault.forMs, end);
    });
  }
  const control = {
    signal: cancel.signal,
    timeout: schedule.timeout,
    onWarning: (message) => run.warnings.push(message),
    onWait: (wait) => run.waits.push(wait?.message),
  };
  const end = (result) =>
    Object.assign(run, result, { paperAtEnd: [...line.printer.paper], ms: clock.now() });
  send(job, line.destination, control, undefined, clock).then(
    (outcome) => end({ outcome }),
    (error) => end({ error }),
  );
  await clock.run(() => run.paperAtEnd !== undefined);
  if (run.outcome === "sent") await clock.run(() => false);
  return { ...run, paper: line.printer.paper, written: line.written };
}

const holdsRows = (paper, count) =>
  paper.length >= count && paper.slice(0, count).every((row, i) => row === i + 1);

/** Names how a run ended, or throws if platen lost a row in silence or said something false. */
export function judge(schedule, { outcome, error, warnings, struck, paper, paperAtEnd, written }) {
  const check = (holds, fault) => {
    if (!holds) throw new Error(fault, { cause: error });
  };
  check(paperAtEnd, "the job hangs");
  if (outcome === "printed") {
    check(holdsRows(paperAtEnd, schedule.rows) && paperAtEnd.length === schedule.rows, '"printed" is false');
    return "printed";
  }
  // With no confirmations a power cut can be known only from the line. "sent" is how platen says so.
  const wasConfirming = /\n(\x1dr|\x1d\(H|\x17)/.test(written) && !struck.has("half-close");
  if (outcome === "sent") {
    if (holdsRows(paper, schedule.rows)) return "sent";
    check(
      struck.has("power cut") || struck.has("reset") || warnings.length > 0,
      "rows were lost for no reason",
    );
    check(!wasConfirming || warnings.length > 0, "rows were lost in silence");
    return warnings.length > 0
      ? "sent, with a warning of the loss"
      : "sent, and lost where nothing could tell";
  }
  check(error.resume?.length === 1, "there is no resume");
  const { fromRow } = error.resume[0];
  if (holdsRows(paperAtEnd, fromRow - 1)) return fromRow > 1 ? "resumed partway" : "resumed from the start";
  check(
    !wasConfirming && struck.has("power cut") && !LINES[schedule.line].dropsOnCut,
    "the resume skips rows",
  );
  check(warnings.join().includes("check the paper before"), "the resume may skip rows, and does not say so");
  return "stopped, with a warning that the resume may skip rows";
}
