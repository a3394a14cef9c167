import { joinSteps } from "../deliver/job.js";
import type { Input } from "../typeset/inputs.js";
import type { TypesetOptions } from "../typeset/options/types.js";
import { checkOptions } from "../typeset/options/check.js";
import { typeset } from "../typeset/typeset.js";
import { pagesJob } from "./job/job.js";
import { rawBytes } from "./job/raw.js";
import type { CopyOptions } from "./job/steps.js";

export interface EncodeOptions extends TypesetOptions, CopyOptions {}

/** The bytes of a whole job. */
export async function encode(inputs: Input[], options: EncodeOptions = {}): Promise<Uint8Array> {
  options = checkOptions(options);
  if (options.from === "raw") return (await rawBytes(inputs, options)).bytes;
  const typesetPages = await typeset(inputs, options, "printer");
  const bytes = joinSteps((await pagesJob(typesetPages, options)).steps);
  typesetPages.report();
  return bytes;
}
