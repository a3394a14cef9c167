import { PlatenError } from "../model/errors.js";
import type { Page } from "../model/page.js";
import { pageText } from "../preview/text.js";
import type { Input } from "../typeset/inputs.js";
import type { TypesetOptions } from "../typeset/options.js";
import { typeset } from "../typeset/typeset.js";

export function pagesText(pages: Iterable<Page>): string {
  return Array.from(pages, (page) => pageText(page)).join("\f");
}

/** The pages as text: rows ended by LF, with FF between pages. */
export async function preview(inputs: Input[], options: TypesetOptions = {}): Promise<string> {
  const setting = await typeset(inputs, options, "text");
  const text = pagesText(setting.pages.drain());
  setting.report();
  return text;
}

const nothingToDraw = () => new PlatenError("input", "the reading is empty, so there is no page to draw.");

export async function previewPdf(inputs: Input[], options: TypesetOptions = {}): Promise<Uint8Array> {
  const { setting, pdf, pages } = await (await import("./job/pdf.js")).typesetPdf(inputs, options);
  if (pages === 0) throw nothingToDraw();
  setting.report();
  return pdf;
}

/** A picture of the paper. */
export async function previewPng(inputs: Input[], options: TypesetOptions = {}): Promise<Uint8Array> {
  const setting = await typeset(inputs, options, options.profile === undefined ? "text" : "printer");
  if (!setting.pages.at(0)) throw nothingToDraw();
  const png = await (await import("./job/png.js")).drawSetting(setting, options.profile !== undefined);
  setting.report();
  return png;
}
