import { readFileSync } from "node:fs";
import { pagesJob } from "../../api/job/job.js";
import type { TypesetOptions } from "../../typeset/options.js";
import { checkOptions, onlyOptions } from "../../typeset/options/check.js";
import { formatRanges, parseRanges } from "../../typeset/page-ranges.js";
import { joinSteps } from "../../deliver/job.js";
import { typeset } from "../../typeset/typeset.js";
import { errorMessage, inputError } from "../../model/errors.js";
import { readFileOrInput } from "../files.js";
import { withFlags } from "../flag-names.js";
import { toOptions } from "../options.js";
import { output, say } from "../terminal.js";
import { jobFlags, splitOptions } from "./job-options.js";
import { ppdDefaults } from "./ppd.js";

/** What an installed filter script holds. Scripts outlive upgrades, and their options may hold other keys too. */
export interface QueueConfig {
  version: 1;
  options: TypesetOptions;
}

const PAGE_DESCRIPTIONS = /^application\/(postscript|vnd\.cups-(postscript|command|banner|pdf-banner))$/;

/** `page-ranges` counts pages from 1, whatever numbers they bear. */
function printedNumbers(ranges: string, firstPage = 1): string {
  const shift = (page: number) => Math.max(1, page) + firstPage - 1;
  return formatRanges(
    parseRanges(ranges).map(({ first, last }) => ({ first: shift(first), last: shift(last) })),
  );
}

async function filter(
  config: QueueConfig,
  [, , title, copiesText, optionText, file]: string[],
): Promise<void> {
  if (optionText === undefined)
    throw inputError("CUPS runs this filter as: job user title copies options [file]");
  const { PPD, CONTENT_TYPE = "" } = process.env;
  if (PAGE_DESCRIPTIONS.test(CONTENT_TYPE)) {
    throw inputError(
      `this queue cannot print ${CONTENT_TYPE}. Send text, Markdown, HTML, EPUB, DOCX or PDF.`,
    );
  }
  const given = splitOptions(optionText);
  const flags = toOptions(jobFlags([...(PPD ? ppdDefaults(readFileSync(PPD, "latin1")) : []), ...given]));
  const options = {
    ...onlyOptions(config.options),
    ...flags,
    onWarning: (message: string) => say(`WARNING: ${withFlags(message)}`),
  };
  const ranges = given.findLast(([name]) => name === "page-ranges")?.[1];
  if (ranges) options.pages = printedNumbers(ranges, options.firstPage);
  const run = checkOptions({ copies: Number(copiesText) });

  // The title is the file's name as a rule, and so a hint of its format. With no folder, no image is read.
  const typesetPages = await typeset(
    [{ content: await readFileOrInput(file), name: title }],
    options,
    "printer",
  );
  const job = await pagesJob(typesetPages, run);
  await output(joinSteps(job.steps));
  say(`PAGE: total ${(await job.measure()).pages}`);
}

export async function runFilter(config: QueueConfig): Promise<void> {
  try {
    await filter(config, process.argv.slice(2));
  } catch (error) {
    say(`ERROR: ${withFlags(errorMessage(error))}`);
    process.exitCode = 1;
  }
}
