import { inputError, type Warn } from "../../model/errors.js";
import { isOption, type OptionName, OPTIONS, type OptionType } from "./table.js";

const shown = (value: unknown): string =>
  typeof value === "string" ? `"${value}"` : value instanceof Object ? `this ${typeof value}` : String(value);

function refuse(name: OptionName, value: unknown, wanted: string): never {
  throw inputError(`\`${name}\` cannot be ${shown(value)}. Give ${wanted}.`);
}

function checkWhole(name: OptionName, value: unknown, { least, most }: { least: number; most: number }) {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  return refuse(name, value, `a whole number from ${least} to ${most}`);
}

/** The value to use. Where JavaScript's habits make the meaning plain, a value of another type is let through. */
function checkValue(name: OptionName, type: OptionType, value: unknown, warn: Warn | undefined): unknown {
  switch (type.kind) {
    case "switch":
      if (typeof value !== "boolean") warn?.(`\`${name}\` should be true or false, not ${shown(value)}.`);
      return value;
    case "whole":
      return checkWhole(name, value, type);
    case "width": {
      if (typeof value !== "object") return checkWhole(name, value, type);
      const { min, max } = value as Record<string, unknown>;
      if (checkWhole(name, min, type) <= checkWhole(name, max, type)) return value;
      return refuse(name, `${min}-${max}`, "the narrower width first");
    }
    case "seconds":
      return typeof value === "number" && value >= 0 ? value : refuse(name, value, "a number of seconds");
    case "choice":
      if (type.choices.some((choice) => choice === value)) return value;
      return refuse(name, value, `one of ${type.choices.join(", ")}`);
    case "ranges":
      return typeof value === "string" ? value : refuse(name, value, 'a text such as "1" or "3-7,12-"');
    case "text":
      if (typeof value === "string" || typeof value === "number") return String(value);
      return value === false ? "" : refuse(name, value, "a text");
    case "destination":
      if (typeof value === "string" || typeof value === "object") return value;
      return refuse(name, value, "an address, such as socket://HOST or mock:");
    case "callback":
      return typeof value === "function" || !value ? value || undefined : refuse(name, value, "a function");
    case "signal":
      return typeof value === "object" || !value ? value || undefined : refuse(name, value, "an AbortSignal");
  }
}

function unknownOption(key: string): string {
  const letters = key.toLowerCase().replace(/[-_]/g, "");
  const initials = (name: string) => name.replace(/(?<!^)[a-z]/g, "").toLowerCase();
  const meant = Object.keys(OPTIONS).find(
    (name) => [letters, `on${letters}`].includes(name.toLowerCase()) || initials(name) === letters,
  );
  return `there is no option "${key}", so it is ignored.${meant ? ` Did you mean \`${meant}\`?` : ""}`;
}

/**
 * Checks each option by itself, and gives those that are set. A function that takes few options names them
 * in `taken`, and the rest are dropped unchecked, so that one object can serve several calls.
 */
export function checkOptions<Options extends object>(given: Options, taken?: OptionName[]): Options {
  if (typeof given !== "object" || given === null)
    throw inputError(`the options cannot be ${shown(given)}. Give an object.`);
  const { onWarning } = given as { onWarning?: unknown };
  const warn = typeof onWarning === "function" ? (onWarning as Warn) : undefined;
  const checked: Record<string, unknown> = {};
  for (const name in given) {
    const value = given[name];
    if (value === undefined || value === null) continue;
    if (!isOption(name)) warn?.(unknownOption(name));
    else if (!taken || taken.includes(name))
      checked[name] = checkValue(name, OPTIONS[name].type, value, warn);
  }
  return checked as Options;
}

/** Leaves out, with no warning, whatever is not an option: a command's own flags, or a stored file's other fields. */
export function onlyOptions<Options extends object>(given: Options): Options {
  return Object.fromEntries(Object.entries(given).filter(([name]) => isOption(name))) as Options;
}
