import { checkNotAnInput } from "../../drivers/file/guard.js";
import type { DeliveryOptions, PrintResult } from "../deliver/deliver.js";
import type { Job } from "../deliver/job.js";
import { inputError } from "../model/errors.js";
import type { Input } from "../typeset/inputs.js";
import { checkOptions, refuseWith } from "../typeset/options/check.js";
import { choosePrinter } from "../typeset/printer.js";
import { typeset } from "../typeset/typeset.js";
import type { EncodeOptions } from "./encode.js";
import { findDestination, MOCK, printJob } from "./job/delivery.js";
import { pagesJob, piecesJob } from "./job/job.js";
import { rawBytes } from "./job/raw.js";

export interface PrintOptions extends EncodeOptions, DeliveryOptions {
  /** Sends a PDF in place of the profile's language, for an office printer. */
  pdf?: boolean;
}

/** Bytes that platen cannot part at commands are sent in pieces of this size, so that progress shows. */
const PIECE_BYTES = 4096;

const inPieces = (bytes: Uint8Array): Uint8Array[] =>
  Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) }, (_, i) =>
    bytes.subarray(i * PIECE_BYTES, (i + 1) * PIECE_BYTES),
  );

async function makeJob(inputs: Input[], options: PrintOptions): Promise<{ job: Job; report?: () => void }> {
  if (options.pdf && (options.to === MOCK || options.beforePage || (options.fromRow ?? 1) > 1)) {
    throw inputError("`pdf` does not go with mock:, `beforePage` or `fromRow`. Leave one of them out.");
  }
  if (options.pdf) refuseWith("a `pdf` is printed on whole sheets", options, ["eject"]);
  if (options.from === "raw") {
    const { title, bytes } = await rawBytes(inputs, options);
    // Its pages are not known, so it counts as one.
    const pages = Math.min(1, bytes.length);
    return {
      job: piecesJob(
        await choosePrinter(options),
        title,
        inPieces(bytes),
        pages,
        options.pdf ? "pdf" : "raw",
      ),
    };
  }
  if (options.pdf) {
    const { typesetPdf } = await import("./job/pdf.js");
    const { typesetPages, pdf, pages, sheets } = await typesetPdf(inputs, options, options.copies);
    const { printer, title, report } = typesetPages;
    const job = piecesJob(printer, title, inPieces(pdf), pages);
    return {
      job: { ...job, measure: async () => ({ ...(await job.measure()), paper: { sheets } }) },
      report,
    };
  }
  const typesetPages = await typeset(inputs, options, "printer");
  const job = await pagesJob(typesetPages, options);
  // A QR code that is too fine for the head is found only by encoding it, which must not happen on paper.
  return {
    job: options.links === "qr" ? { ...job, steps: [...job.steps] } : job,
    report: typesetPages.report,
  };
}

/** Prints readings as one job. A job that stops partway rejects with a PrintError. */
export async function print(inputs: Input[], options: PrintOptions): Promise<PrintResult> {
  options = checkOptions(options);
  const destination = await findDestination(options);
  if (destination !== MOCK && destination.kind === "line" && destination.path)
    checkNotAnInput(destination.path, inputs);
  const { job, report } = await makeJob(inputs, options);
  const result = await printJob(job, destination, options);
  report?.();
  return result;
}
