import { inputError } from "../../src/model/errors.js";
import type { Profile } from "../../src/model/printer.js";
import { builtIn, builtInIds, unknownId } from "./built-in.js";
import { suggestAmong } from "./suggest.js";

/** What tells the path of a profile from an id. */
export const PROFILE_FILE = /[/\\]|\.json$/i;

/** A built-in profile by its id, or a user's own by a path that ends in `.json` or has a slash. */
export async function loadProfile(idOrFile: string): Promise<Profile> {
  if (PROFILE_FILE.test(idOrFile)) {
    const { readOwnProfile } = await import("./user-file.js");
    return readOwnProfile(idOrFile);
  }
  const profile = builtIn(idOrFile);
  if (profile) return profile;
  throw inputError(
    `${unknownId(idOrFile)} "platen profiles" lists them all, and the name of a profile file ends in .json.`,
  );
}

/** Every built-in profile, in the order of their ids. */
export async function listProfiles(): Promise<Profile[]> {
  return builtInIds().flatMap((id) => builtIn(id) ?? []);
}

/** The id of the profile that best fits a printer, from its IEEE 1284 device id and its description. */
export async function suggestProfile(found: {
  deviceId?: string;
  description: string;
}): Promise<string | undefined> {
  return suggestAmong(await listProfiles(), found);
}
