/**
 * Runs the parsing half of pdf.js in a thread of its own. It has no limits of time or memory, and a thread can be
 * stopped from outside; nor does anything that it prints reach the user's standard output.
 */

import { pathToFileURL } from "node:url";
import { type Transferable, Worker } from "node:worker_threads";
import { errorCode, inputError, PlatenError } from "../../../model/errors.js";
import { loadPdfJs, type Pdf, pdfJsPath } from "./pdfjs.js";

const MEMORY_MEGABYTES = 1024;
const SILENT_SECONDS = 120;
const WATCH_MS = 50;
// pdf.js sends its fonts with a method that came in Node 21.
const THREAD = `import("node:worker_threads").then(async ({ parentPort, workerData }) => {
  ArrayBuffer.prototype.transferToFixedLength ??= function (length) { return this.slice(0, length); };
  await import(workerData);
  globalThis.pdfjsWorker.WorkerMessageHandler.initializeFromPort(parentPort);
})`;

function tooMuch(limit: string): PlatenError {
  return inputError(
    `the PDF takes more than the limit of ${limit} to unpack. Split it, or print it to a new PDF.`,
  );
}

export function damagedPdf(cause?: unknown): PlatenError {
  return inputError("the PDF is damaged or cut short. Download or save it again.", { cause });
}

function explain(error: unknown): PlatenError {
  if (error instanceof PlatenError) return error;
  if (errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY") return tooMuch("this process's memory");
  if ((error as Error | undefined)?.name !== "PasswordException") return damagedPdf(error);
  return inputError(
    "the PDF is locked with a password. Open it in a PDF viewer and save a copy without one.",
  );
}

/** `read` is also told whether a font has asked for one of Adobe's character maps, which are not installed. */
export async function withPdf<T>(
  bytes: Uint8Array,
  read: (pdf: Pdf, lacksCharacterMap: () => boolean) => Promise<T>,
): Promise<T> {
  const workerData = pathToFileURL(pdfJsPath()).href;
  const thread = new Worker(THREAD, { eval: true, workerData, execArgv: [], stdout: true, stderr: true });
  let silentMs = 0;
  const port = {
    postMessage: (message: unknown, transfers?: Transferable[]) =>
      thread.postMessage(message, transfers ?? []),
    addEventListener: (_: string, listener: (event: { data: unknown }) => void) =>
      thread.on("message", (data) => {
        silentMs = 0;
        listener({ data });
      }),
  };
  let lacksCharacterMap = false;
  class BinaryDataFactory {
    async fetch({ kind }: { kind: string }): Promise<never> {
      lacksCharacterMap ||= kind === "cMapUrl";
      throw new Error("not installed");
    }
  }

  let watch: NodeJS.Timeout | undefined;
  const stopped = new Promise<never>((_, reject) => {
    const most = process.memoryUsage.rss() + 2 * bytes.length + MEMORY_MEGABYTES * 2 ** 20;
    thread.on("error", reject);
    watch = setInterval(() => {
      if (process.memoryUsage.rss() > most) reject(tooMuch(`${MEMORY_MEGABYTES} MB`));
      if ((silentMs += WATCH_MS) > SILENT_SECONDS * 1000) reject(tooMuch(`${SILENT_SECONDS} seconds a page`));
    }, WATCH_MS);
  });
  try {
    const { getDocument, PDFWorker } = loadPdfJs();
    const loading = getDocument({
      // A copy, because pdf.js takes the buffer away from its owner.
      data: new Uint8Array(bytes),
      worker: PDFWorker.create({ port, verbosity: 0 }),
      verbosity: 0,
      BinaryDataFactory,
      maxImageSize: 0,
      useWasm: false,
      useSystemFonts: false,
      // With font faces disabled, pdf.js would trace the outline of every glyph.
      disableFontFace: false,
    });
    return await Promise.race([loading.promise.then((pdf) => read(pdf, () => lacksCharacterMap)), stopped]);
  } catch (error) {
    throw explain(error);
  } finally {
    clearInterval(watch);
    await thread.terminate();
  }
}
