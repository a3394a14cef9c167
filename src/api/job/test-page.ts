import { createEncoder } from "../../../profiles/encode/encoder.js";
import { testPage } from "../../../profiles/encode/test-page.js";
import type { DeliveryOptions, PrintResult } from "../../deliver/deliver.js";
import { findDestination, printJob } from "./delivery.js";
import { piecesJob } from "./job.js";
import type { PrinterOptions } from "../../typeset/options/types.js";
import { checkOptions } from "../../typeset/options/check.js";
import { choosePrinter } from "../../typeset/printer.js";

export async function printTestPage(
  options: PrinterOptions & DeliveryOptions & { scanCodePages?: boolean },
): Promise<PrintResult> {
  options = checkOptions(options);
  const destination = await findDestination(options);
  const printer = await choosePrinter(options);
  const job = piecesJob(printer, "platen test page", await testPage(printer, options), 1, "raw");
  return printJob({ ...job, encoder: await createEncoder(printer, []) }, destination, options);
}
