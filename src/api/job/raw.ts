import { inputError } from "../../model/errors.js";
import { type Input, loadInput, shortName } from "../../typeset/inputs.js";
import type { TypesetOptions } from "../../typeset/options/types.js";
import { refuseWith } from "../../typeset/options/check.js";
import { optionsOf } from "../../typeset/options/table.js";
import type { CopyOptions } from "./steps.js";

/** Saved jobs, one after another and unchanged. */
export async function rawBytes(
  inputs: Input[],
  options: TypesetOptions & CopyOptions,
): Promise<{ title: string; bytes: Uint8Array }> {
  const changes = [
    ...optionsOf("Part", "Pages"),
    "numberLines",
    "booklet",
    "fromRow",
    "beforePage",
    "eject",
    "onReport",
  ] as const;
  refuseWith('`from: "raw"` sends a file unchanged', options, changes);
  const contents: Uint8Array[] = [];
  for (const input of inputs) {
    if ("url" in input)
      throw inputError("what is on the web is never sent to a printer unchanged. Save it first.");
    contents.push((await loadInput(input)).content);
  }
  const bytes = Buffer.concat(Array.from({ length: options.copies ?? 1 }, () => contents).flat());
  return { title: (inputs[0] && shortName(inputs[0])) ?? "platen", bytes };
}
