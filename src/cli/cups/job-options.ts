import { type OptionName, optionsOf } from "../../typeset/options/table.js";
import { type Flags, flagsFor } from "../flags.js";

// One option: quoted texts, escapes and {collections} may hold spaces.
const OPTION = /(?:\\.|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\{[^}]*\}|\S)+/gs;
const QUOTING = /\\(.)|'((?:\\.|[^'\\])*)'|"((?:\\.|[^"\\])*)"/gs;

const unquote = (text: string) =>
  text.replace(
    QUOTING,
    (_, escaped?: string, single?: string, double?: string) =>
      escaped ?? (single ?? double ?? "").replace(/\\(.)/gs, "$1"),
  );

/** Splits the options argument of a filter as cupsParseOptions does. */
export function splitOptions(text: string): [name: string, value: string][] {
  return (text.match(OPTION) ?? []).map((word) => {
    const equals = word.indexOf("=");
    if (equals >= 0) return [word.slice(0, equals).toLowerCase(), unquote(word.slice(equals + 1))];
    const name = word.toLowerCase();
    return name.startsWith("no") ? [name.replace(/^no-?/, ""), "false"] : [name, "true"];
  });
}

/**
 * The flags that a job's options stand for. They are other people's input, so only those that set the layout
 * count: none names a file, a profile or a destination, or changes what the printer is loaded with.
 */
export function jobFlags(options: [name: string, value: string][]): Flags {
  const barred: OptionName[] = ["profile", "paper", "lineEnding", "programs"];
  const allowed = flagsFor(
    ...optionsOf("Pages", "Part", "Input", "Printer").filter((name) => !barred.includes(name)),
  );
  const flags: Record<string, unknown> = {};
  for (const [name, value] of options) {
    const isOff = /^(false|no|off|0)$/i.test(value);
    const find = (name: string) => allowed.find((flag) => flag.name() === name);
    const flag = find(name)?.required || !isOff ? find(name) : find(`no-${name}`);
    if (flag)
      flags[flag.attributeName()] = flag.required
        ? (flag.parseArg?.(value, undefined) ?? value)
        : !flag.negate;
  }
  return flags;
}
