import { builtIn } from "../../profiles/catalogue/built-in.js";
import { errorMessage, inputError, PlatenError } from "../model/errors.js";
import { withOptionsAs } from "../cli/flag-names.js";
import { OPTIONS } from "../typeset/options/table.js";

const SWITCHED: Record<string, string> = { true: "on", false: "off" };

/** Words a library's message for the page: `pageLength: 66` in backticks becomes “Page length: 66”. */
export function forPage(message: string): string {
  const labelled = withOptionsAs(message, (name, value) => {
    const shown = value && (Object.hasOwn(SWITCHED, value) ? SWITCHED[value] : value.replaceAll('"', ""));
    return `“${OPTIONS[name].label}${shown ? `: ${shown}` : ""}”`;
  });
  // The name of a file, of a model or of a program keeps its case.
  return labelled.replace(/^[a-z]+(?= )/, (word) =>
    ["platen", "lp"].includes(word) || builtIn(word) ? word : word[0]!.toUpperCase() + word.slice(1),
  );
}

export function errorForPage(error: unknown): string {
  if (error instanceof PlatenError) return forPage(error.message);
  return `This is a fault in platen: ${errorMessage(error)}. Please report it.`;
}

export function refuse(message: string): never {
  throw inputError(message);
}
