import { type Fault, MockPrinter } from "../../hardware-mocks/mock-printer.js";
import { serveLpd } from "../../hardware-mocks/ports/lpd.js";
import { serveTcp } from "../../hardware-mocks/ports/tcp.js";
import { sleep } from "../model/sleep.js";
import { pagesText } from "../preview/text.js";
import { choosePrinter } from "../typeset/printer.js";
import { errorCode, errorMessage, inputError, printerError } from "../model/errors.js";
import { cancellable } from "./printing/delivery.js";
import type { Flags } from "./flags.js";
import { withSavedPrinter } from "./options.js";
import { showPaper } from "./show-pages.js";
import { say, warnOfProblems } from "./terminal.js";

const RAW_PORT = 9100;
const LAST_PORT = 65_535;
const SHOW_MS = 300;

export interface MockFlags extends Flags {
  port?: number;
  lpd?: boolean;
  speed?: number;
  buffer?: number;
  fault?: Fault;
  faultAfter?: number;
  faultFor?: number;
}

async function listen(mock: MockPrinter, { lpd, port }: MockFlags): ReturnType<typeof serveTcp> {
  const serve = lpd ? serveLpd : serveTcp;
  // An unfinished line or command is a fault only once its job has ended.
  const onJob = () =>
    void mock.idle().then(() => warnOfProblems(mock.problems().slice(mock.problems(false).length)));
  try {
    return await serve(mock, { port: port ?? (lpd ? 0 : RAW_PORT), onJob });
  } catch (cause) {
    if (port === undefined) return serve(mock, { port: 0, onJob });
    const reason = errorCode(cause) === "EADDRINUSE" ? "it is in use" : errorMessage(cause);
    throw printerError(`cannot listen on port ${port}: ${reason}. Give --port 0 for a free one.`, { cause });
  }
}

/** Returns a function that shows what has printed since it was last called. */
function paperWatcher(mock: MockPrinter): () => Promise<void> {
  let [shown, problemsShown] = ["", 0];
  return async () => {
    const text = pagesText(await mock.pages());
    // A row that has been shown may since have been overprinted, and is then shown again.
    let same = 0;
    while (same < shown.length && shown[same] === text[same]) same++;
    if (same < shown.length) same = text.lastIndexOf("\n", same - 1) + 1;
    await showPaper(text.slice(same));
    shown = text;
    const problems = mock.problems(false);
    warnOfProblems(problems.slice(problemsShown));
    problemsShown = problems.length;
  };
}

export async function serveMock(flags: MockFlags): Promise<void> {
  const { port = 0, speed, buffer, fault, faultAfter = 0, faultFor } = flags;
  if (port > LAST_PORT) throw inputError(`--port cannot be ${port}. Give ${LAST_PORT} or less.`);
  if (speed === 0 || buffer === 0) throw inputError("--speed and --buffer cannot be 0. Give 1 or more.");
  const mock = new MockPrinter(await choosePrinter(withSavedPrinter(flags)), {
    bufferBytes: buffer,
    bytesPerSecond: speed,
    faults: fault ? [{ fault, afterBytes: faultAfter, forMs: faultFor && faultFor * 1000 }] : [],
  });
  const showNew = paperWatcher(mock);
  let changed = false;
  mock.onChange(() => (changed = true));

  await cancellable(async (signal) => {
    const server = await listen(mock, flags);
    say(`A virtual printer is listening at ${server.address}. Ctrl-C stops it.`);
    try {
      while (!signal.aborted) {
        await sleep(SHOW_MS, signal);
        if (!changed) continue;
        changed = false;
        await showNew();
      }
    } finally {
      await server.close();
      // Its timers would keep the process alive.
      mock.setFault("unplugged");
    }
  });
}
