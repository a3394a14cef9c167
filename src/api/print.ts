import { PlatenError } from "../model/errors.js";
import {
  deliver,
  type DeliveryOptions,
  findDestination,
  MOCK,
  type PrintResult,
} from "../deliver/deliver.js";
import { checkNotAnInput, type Input } from "../typeset/inputs.js";
import { pagesJob, piecesJob } from "./job/job.js";
import type { TypesetOptions } from "../typeset/options.js";
import { joinSteps, type CopyOptions } from "./job/steps.js";
import { typeset } from "../typeset/typeset.js";

export interface EncodeOptions extends TypesetOptions, CopyOptions {}

export interface PrintOptions extends EncodeOptions, DeliveryOptions {
  /** Sends a PDF in place of the profile's language, for an office printer. */
  pdf?: boolean;
}

const PDF_PIECE_BYTES = 4096;

/** The bytes of a whole job. */
export async function encode(inputs: Input[], options: EncodeOptions = {}): Promise<Uint8Array> {
  const setting = await typeset(inputs, options, "printer");
  const bytes = joinSteps((await pagesJob(setting, options)).steps);
  setting.report();
  return bytes;
}

async function makeJob(inputs: Input[], options: PrintOptions) {
  if (!options.pdf) {
    const setting = await typeset(inputs, options, "printer");
    const job = await pagesJob(setting, options);
    // A QR code that is too fine for the head is found only by encoding it, which must not happen on paper.
    return { setting, job: options.links === "qr" ? { ...job, steps: [...job.steps] } : job };
  }
  if (options.to === MOCK || options.beforePage || (options.fromRow ?? 1) > 1) {
    throw new PlatenError(
      "input",
      "--pdf does not go with mock:, --pause or --from-row. Leave one of them out.",
    );
  }
  const { setting, pdf, pages } = await (
    await import("./job/pdf.js")
  ).typesetPdf(inputs, options, options.copies);
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < pdf.length; at += PDF_PIECE_BYTES)
    pieces.push(pdf.subarray(at, at + PDF_PIECE_BYTES));
  return { setting, job: piecesJob(setting.printer, setting.title, pieces, pages) };
}

/** Prints readings as one job. A job that stops partway rejects with a PrintError. */
export async function print(inputs: Input[], options: PrintOptions): Promise<PrintResult> {
  const destination = await findDestination(options);
  if (typeof options.to === "string") checkNotAnInput(options.to.replace(/^file:(\/\/)?/, ""), inputs);
  const { setting, job } = await makeJob(inputs, options);
  const result = await deliver(job, destination, options);
  setting.report();
  return result;
}
