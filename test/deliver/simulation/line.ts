import { PlatenError } from "../../../src/model/errors.js";
import { simulatedPrinter } from "./printer.js";

/**
 * - `dropsOnCut`: the computer sees the connection end when the printer loses power.
 * - `holds`: bytes wait in the adapter while the printer is off, and are delivered afterwards.
 * - `network`: nothing tells how much waits on the way, and closing too early loses it.
 */
export const LINES = {
  usb: { dropsOnCut: true, hasStatusLines: true },
  tcp: { dropsOnCut: true, network: true },
  "print server": { network: true },
  "print server that holds": { network: true, holds: true },
  serial: { serial: true },
  "serial with a handshake": { serial: true, holds: true },
  "one-way": { oneWay: true, holds: true },
};

const PIECE_MS = 100;

/** A printer behind a line with a buffer of its own, `adapterBytes` large, in each direction first in, first out. */
export function simulatedLine(clock, schedule, rows) {
  const { bytesPerSecond, adapterBytes, otherJobMs = 0, neverCloses } = schedule;
  const kind = LINES[schedule.line];
  let [waiting, moving, closed, failure, repliesFreeAt] = ["", false, false, undefined, 0];
  let listener, onEnd, lose, wake;
  const lost = new Promise((_, reject) => (lose = reject));
  lost.catch(() => {});
  const line = { written: "", lateMs: 0, spoil: undefined, halfClosed: false };

  function reply(bytes) {
    if (kind.oneWay || line.halfClosed) return;
    // A reply to a closed socket brings a reset, which discards what the print server has not yet read.
    if (closed && kind.network) waiting = "";
    const copies = line.spoil?.(bytes) ?? [bytes];
    line.spoil = undefined;
    repliesFreeAt = Math.max(repliesFreeAt, clock.now() + line.lateMs + 1);
    clock.after(repliesFreeAt - clock.now(), () => {
      for (const copy of copies)
        if (!closed && !failure && !line.halfClosed) listener?.(Buffer.from(copy, "latin1"));
    });
  }

  function changed() {
    if (!printer.on && kind.dropsOnCut) reset();
    wake?.();
    if (moving || !waiting || printer.room() <= 0 || (!printer.on && kind.holds)) return;
    const count = Math.min(waiting.length, printer.room(), (bytesPerSecond * PIECE_MS) / 1000);
    moving = true;
    clock.after(Math.max(otherJobMs - clock.now(), (1000 * count) / bytesPerSecond), () => {
      moving = false;
      const piece = waiting.slice(0, printer.on || !kind.holds ? count : 0);
      waiting = waiting.slice(piece.length);
      printer.receive(piece);
      changed();
    });
  }

  function reset() {
    waiting = "";
    lose((failure ??= new PlatenError("printer", "the connection was lost.")));
    wake?.();
  }

  async function until(ready, signal) {
    for (;;) {
      if (failure) throw failure;
      if (signal.aborted) return false;
      if (ready()) return true;
      await new Promise((resolve) => signal.addEventListener("abort", (wake = resolve)));
      signal.removeEventListener("abort", wake);
    }
  }

  const printer = (schedule.printerOf ?? simulatedPrinter)(clock, schedule, rows, { reply, changed });
  const connection = {
    async write(bytes, signal) {
      let taken = 0;
      while (taken < bytes.length && (await until(() => waiting.length < adapterBytes, signal))) {
        const piece = Buffer.from(bytes).toString("latin1", taken, taken + adapterBytes - waiting.length);
        [waiting, line.written, taken] = [waiting + piece, line.written + piece, taken + piece.length];
        changed();
      }
      return taken;
    },
    // What an adapter holds has left this machine.
    drain: (signal) => until(() => true, signal),
    backlogBytes: () => (kind.network ? Infinity : adapterBytes),
    bytesPerSecond: kind.serial ? bytesPerSecond : undefined,
    listen: kind.oneWay ? undefined : (...listeners) => void ([listener, onEnd] = listeners),
    closedByPeer: kind.network
      ? (signal) => until(() => line.halfClosed || (!waiting && !neverCloses), signal)
      : undefined,
    portStatus: kind.hasStatusLines
      ? async () => (printer.paperOut ? { trouble: "paper-out" } : {})
      : undefined,
    lost,
    close: async () => void (closed = true),
  };

  return Object.assign(line, {
    printer,
    destination: { kind: "line", name: "the printer", isFile: false, open: async () => connection },
    reply,
    reset,
    halfClose() {
      line.halfClosed = true;
      if (!closed) onEnd?.();
      wake?.();
    },
  });
}
