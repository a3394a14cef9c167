import { paperPages } from "../../hardware-mocks/paper-pages.js";
import { interpret } from "../../hardware-mocks/virtual-printer.js";
import type { Printer } from "../model/printer.js";
import { pagesText } from "../preview/text.js";
import type { PrinterOptions } from "../typeset/options/types.js";
import { checkOptions } from "../typeset/options/check.js";
import { optionsOf } from "../typeset/options/table.js";
import { choosePrinter } from "../typeset/printer.js";

export interface Dump {
  /** The paper, in the form of a text preview. */
  text: string;
  /** What the printer would not have understood, or would have got wrong. */
  problems: { offset: number; message: string }[];
}

export async function dumpOn(bytes: Uint8Array, printer: Printer): Promise<Dump> {
  const { paper, problems } = interpret(bytes, printer);
  return { text: pagesText(await paperPages(paper, printer)), problems };
}

/** What the virtual printer makes of a byte stream. */
export async function dump(bytes: Uint8Array, options: PrinterOptions = {}): Promise<Dump> {
  return dumpOn(bytes, await choosePrinter(checkOptions(options, optionsOf("Printer"))));
}
