// Runs a fault schedule on a printer with no fonts: its real commands and replies, and its virtual printer's firmware.
import { Interpreter } from "../../../hardware-mocks/interpreter.js";
import { loadRasterSet } from "../../../profiles/languages/raster/index.js";
import { printerOf } from "../../profiles/jobs.js";

const STEP_BYTES = 128;

/** A row of the job is one dot row, with a dot at each end and as many dots from the left as its number. */
function dotRow(number, widthDots) {
  const row = Buffer.alloc(widthDots / 8);
  for (const x of [0, number, widthDots - 1]) row[x >> 3] |= 0x80 >> (x & 7);
  return row.toString("latin1");
}

function numberOf({ dots }, widthDots) {
  const inked = [...dots.keys()].filter((x) => dots[x]);
  return inked.length === 3 && inked[2] === widthDots - 1 ? inked[1] : undefined;
}

function virtualPrinter(model, clock, { answers, bufferBytes, rowMs }, port) {
  let [buffer, cancelStep, marksRead] = [Buffer.alloc(0), undefined, 0];
  const reply = (bytes) => answers && port.reply(Buffer.from(bytes).toString("latin1"));
  const firmware = new Interpreter(model, { reply });
  const printer = { paper: [], on: true, paperOut: false };
  const trouble = () => (printer.paperOut ? "paper-out" : undefined);

  function work() {
    firmware.bufferChanged(buffer.length / bufferBytes);
    if (!printer.on || printer.paperOut || cancelStep || buffer.length === 0) return;
    const count = Math.min(STEP_BYTES, buffer.length);
    cancelStep = clock.after((rowMs * count) / STEP_BYTES, () => {
      firmware.write(buffer.subarray(0, count));
      [buffer, cancelStep] = [buffer.subarray(count), undefined];
      const { marks } = firmware.paper.snapshot().sheets[0];
      printer.paper.push(
        ...marks.slice(marksRead).flatMap((mark) => numberOf(mark, model.profile.widthDots) ?? []),
      );
      marksRead = marks.length;
      work();
      port.changed();
    });
  }

  return Object.assign(printer, {
    room: () => bufferBytes - buffer.length,
    isIdle: () => !cancelStep,
    hold() {},
    receive(text) {
      if (!printer.on) return;
      const bytes = Buffer.from(text, "latin1");
      buffer = Buffer.concat([buffer, bytes]);
      for (let at = 0; at < bytes.length;) {
        const { length, run } = firmware.watch(bytes.subarray(at));
        run?.(trouble());
        at += length;
      }
      work();
    },
    setPaperOut(out) {
      printer.paperOut = out;
      if (printer.on) firmware.statusChanged(trouble());
      work();
      port.changed();
    },
    setPower(on) {
      if (on === printer.on) return;
      printer.on = on;
      cancelStep?.();
      [buffer, cancelStep] = [Buffer.alloc(0), undefined];
      firmware.powerCycle();
      port.changed();
    },
  });
}

/** Gives a function that moves a schedule to the model. */
export async function onRasterPrinter(id) {
  const model = await printerOf(id);
  const { opening, print, status } = await loadRasterSet(model);
  function jobOf({ rows: count, bufferBytes }) {
    const steps = Array.from({ length: count }, (_, i) => ({
      bytes: Buffer.from(
        (i === 0 ? opening : "") + print([dotRow(i + 1, model.profile.widthDots)]),
        "latin1",
      ),
      resumeAt: i + 1 < count ? { copy: 1, page: 1, row: i + 2 } : undefined,
      pagesDone: i + 1 < count ? 0 : 1,
      rowsDone: i + 1,
    }));
    const encoder = { status, abandon: () => new Uint8Array() };
    const resume = async (place) => [{ fromRow: place?.row ?? 1 }];
    return { job: { printer: { profile: { bufferBytes } }, encoder, steps, resume } };
  }
  const simulate = (clock, schedule, _rows, port) => virtualPrinter(model, clock, schedule, port);
  return (schedule) => ({ ...schedule, jobOf, printerOf: simulate });
}
