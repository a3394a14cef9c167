// Finds built-in profiles from what a person types.
import type { Profile } from "../../src/model/printer.js";
import { oneLine } from "../../src/text/controls.js";
import { nearest } from "../../src/text/nearest.js";
import { builtIn, builtInIds } from "./built-in.js";
import { isGeneric, makerOf, modelNames, plain, suggestAmong, UNSUPPORTED, words } from "./suggest.js";

const LONGEST_SHOWN = 64;

/** Every built-in profile, in the order of their ids. */
export function allBuiltIn(): Profile[] {
  return builtInIds().map((id) => builtIn(id)!);
}

function namesOf(profile: Profile): string[] {
  const models = isGeneric(profile) ? [] : modelNames(profile);
  return [
    plain(profile.id),
    plain(profile.name),
    ...models,
    ...models.map((name) => makerOf(profile) + name),
  ];
}

/** Case, spaces, hyphens and the maker's name do not count: `lx350` and `Epson LX-350` are `epson-lx-350`. */
export function profileNamed(typed: string): Profile | undefined {
  const named = allBuiltIn().filter((profile) => namesOf(profile).includes(plain(typed)));
  // A variant, such as the Korean one, shares the name of its plain model, which has the shorter id.
  return named.sort((a, b) => a.id.length - b.id.length)[0];
}

/** The profiles that have every word of a search in a name or in their language. */
export function searchProfiles(search: string): Profile[] {
  const wanted = search.split(/\s+/).map(plain);
  return allBuiltIn().filter((profile) => {
    const names = [...namesOf(profile), plain(profile.language)];
    return wanted.every((word) => names.some((name) => name.includes(word)));
  });
}

/** A model's number and the two letters before it, such as `lx350`. One letter more or less is another printer. */
function series(name: string): string | undefined {
  return /[a-z]{0,2}\d+/.exec(plain(name))?.[0];
}

/** What a mistyped name most likely meant. It is of the same series, so that it cannot be a different machine. */
function meant(typed: string): string | undefined {
  if (UNSUPPORTED.test(typed)) return undefined;
  const inIbmMode = /.\bibm\b/i.test(typed);
  const profiles = allBuiltIn().filter(({ language }) => !inIbmMode || language === "proprinter");
  const ids = (some: Profile[]) => some.map(({ id }) => id);
  const kin = profiles.filter((profile) => series(profile.id) === series(typed));
  const model = series(typed) && (nearest(typed, ids(kin)) ?? suggestAmong(profiles, { description: typed }));
  // Otherwise only a slip in the name of a language can be put right, and never to another number.
  const start = words(typed)[0]?.slice(0, 3) ?? "";
  const digits = (name: string) => name.replace(/\D/g, "");
  const generic = ids(profiles.filter(isGeneric)).filter(
    (id) => start && id.startsWith(start) && (!series(typed) || digits(id) === digits(typed)),
  );
  return model || nearest(typed, generic);
}

/** Says that there is no such profile, and names the nearest if there is a safe one. */
export function unknownId(typed: string): string {
  const shown = oneLine(typed).slice(0, LONGEST_SHOWN);
  const id = profileNamed(shown)?.id ?? meant(shown);
  return `there is no profile "${shown}"${id ? `; the nearest is ${id}` : ""}.`;
}
