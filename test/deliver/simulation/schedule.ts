import { LINES } from "./line.js";

/** Mulberry32. */
function seeded(seed) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** A stray confirmation, automatic status, the model's name, another job's label, and an offline notice. */
const UNASKED = ["\0", "\0", "\x14\0\0\0", "_TM-T20\0", '7"~~~~\0', "\x37\x23@\0"];

/**
 * The shortest power cut that platen claims to notice, as docs/printing.md has it: any, if the printer or the line
 * tells of it; else one that outlasts a batch on the wire, or the silence that is allowed where the line holds it
 * or replies are late.
 */
function shortestCutMs({ line, notice, pictureAt, bytesPerSecond, faults }) {
  const { dropsOnCut, holds, serial } = LINES[line];
  if (dropsOnCut || (notice && !faults.some(({ kind }) => kind.startsWith("lost")))) return 0;
  const bytes = (serial ? Math.min(1024, bytesPerSecond / 4) : 1024) + 100 + (pictureAt ? 1300 : 0);
  const onWireMs = (1000 * bytes) / bytesPerSecond;
  const isLate = faults.some(({ kind }) => kind === "late replies");
  return 100 + onWireMs + (holds || isLate ? 2000 * Math.max(1, bytes / 1024) : 0);
}

export function scheduleOf(seed) {
  const random = seeded(seed);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const between = (least, most) => least + Math.floor(random() * (most - least));
  const line = pick(...Object.keys(LINES));
  const { network, serial } = LINES[line];
  const star = pick(true, false, false, false);
  const confirms = pick("never", "plain", "plain", star ? "plain" : "numbered", star ? "plain" : "numbered");
  const request = star ? "\x17" : pick("\x1dr\x01", "\x1d(H\x06\x0000~~~~");
  const earlierRows = () => "an earlier job\n".repeat(between(0, 12));
  const rows = between(3, 90);
  const schedule = {
    line,
    star,
    confirms,
    asksNumbered: confirms === "numbered" || pick(true, false, false, false),
    answers: pick(false, true, true, true, true, true, true, true),
    notice: !star && pick(true, false),
    bytesPerSecond: serial ? pick(960, 11_520) : pick(11_520, 1_000_000),
    adapterBytes: network ? 32_768 : pick(64, 512, 4096),
    bufferBytes: pick(512, 4096, 4096),
    rowMs: pick(1, 20, 20, 300),
    rows,
    pictureAt: pick(undefined, undefined, undefined, between(1, rows)),
    timeout: 45,
    otherJobMs: network ? pick(0, 0, 0, 0, between(100, 40_000)) : 0,
    neverCloses: network && random() < 0.05,
    earlierJob: pick("", "", earlierRows() + request + earlierRows() + request.repeat(pick(0, 1, 6))),
  };
  const lengthMs =
    schedule.otherJobMs + 100 + rows * Math.max(schedule.rowMs, 50_000 / schedule.bytesPerSecond) * 1.3;
  const kinds = [
    "paper out",
    "power cut",
    "power cut",
    "late replies",
    "lost reply",
    "lost byte",
    "doubled reply",
  ];
  schedule.faults = Array.from({ length: between(0, 5) }, () => ({
    kind: pick(
      ...kinds,
      "unasked reply",
      "unasked reply",
      pick("Ctrl-C", "reset", network ? "half-close" : "reset"),
    ),
    atMs: random() * lengthMs,
    forMs: pick(50, 400, 1500, 4000, 12_000, 50_000),
    bytes: pick(...UNASKED),
  }));
  // One cut at a time: the end of the first would end the second early.
  let powerOnMs = 0;
  for (const cut of schedule.faults
    .filter(({ kind }) => kind === "power cut")
    .sort((a, b) => a.atMs - b.atMs)) {
    cut.atMs = Math.max(cut.atMs, powerOnMs + 1);
    cut.forMs = Math.max(cut.forMs, shortestCutMs(schedule));
    powerOnMs = cut.atMs + cut.forMs;
  }
  return schedule;
}
