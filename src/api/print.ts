import { inputError } from "../model/errors.js";
import type { DeliveryOptions, PrintResult } from "../deliver/deliver.js";
import { checkNotAnInput, type Input } from "../typeset/inputs.js";
import { findDestination, MOCK, printJob } from "./job/delivery.js";
import { pagesJob, piecesJob } from "./job/job.js";
import { checkOptions } from "../typeset/options/check.js";
import type { EncodeOptions } from "./encode.js";
import { typeset } from "../typeset/typeset.js";

export interface PrintOptions extends EncodeOptions, DeliveryOptions {
  /** Sends a PDF in place of the profile's language, for an office printer. */
  pdf?: boolean;
}

const PDF_PIECE_BYTES = 4096;

async function makeJob(inputs: Input[], options: PrintOptions) {
  if (!options.pdf) {
    const typesetPages = await typeset(inputs, options, "printer");
    const job = await pagesJob(typesetPages, options);
    // A QR code that is too fine for the head is found only by encoding it, which must not happen on paper.
    return { typesetPages, job: options.links === "qr" ? { ...job, steps: [...job.steps] } : job };
  }
  if (options.to === MOCK || options.beforePage || (options.fromRow ?? 1) > 1) {
    throw inputError("`pdf` does not go with mock:, `beforePage` or `fromRow`. Leave one of them out.");
  }
  const { typesetPages, pdf, pages } = await (
    await import("./job/pdf.js")
  ).typesetPdf(inputs, options, options.copies);
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < pdf.length; at += PDF_PIECE_BYTES)
    pieces.push(pdf.subarray(at, at + PDF_PIECE_BYTES));
  return { typesetPages, job: piecesJob(typesetPages.printer, typesetPages.title, pieces, pages) };
}

/** Prints readings as one job. A job that stops partway rejects with a PrintError. */
export async function print(inputs: Input[], options: PrintOptions): Promise<PrintResult> {
  options = checkOptions(options);
  const destination = await findDestination(options);
  if (destination !== MOCK && destination.kind === "line" && destination.path)
    checkNotAnInput(destination.path, inputs);
  const { typesetPages, job } = await makeJob(inputs, options);
  const result = await printJob(job, destination, options);
  typesetPages.report();
  return result;
}
