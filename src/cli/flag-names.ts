import { isOption, type OptionName } from "../typeset/options/table.js";

/** The options whose flags are not simply their names with hyphens. */
const OTHER_NAMES: Partial<Record<OptionName, string>> = {
  linesPerInch: "lpi",
  beforePage: "pause",
  onReport: "report",
};

/** Without its two hyphens. */
export const flagName = (name: OptionName): string =>
  OTHER_NAMES[name] ?? name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

/** Rewords each option that a library's message names in backticks, with or without a value. */
export function withOptionsAs(message: string, word: (name: OptionName, value?: string) => string): string {
  return message.replace(/`(\w+)(?:: ([^`]+))?`/g, (whole, name: string, value?: string) =>
    isOption(name) ? word(name, value) : whole,
  );
}

/** Words a library's message for the command: `pageLength: 66` in backticks becomes --page-length 66. */
export function withFlags(message: string): string {
  return withOptionsAs(message, (name, value) => {
    if (value === "false") return `--no-${flagName(name)}`;
    if (value === undefined || value === "true") return `--${flagName(name)}`;
    return `--${flagName(name)} ${value.replace(/^"([\w.,:/-]+)"$/, "$1")}`;
  });
}
