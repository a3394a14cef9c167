import { resolve } from "node:path";
import { loadProfile, PROFILE_FILE } from "../../profiles/catalogue/index.js";
import { searchProfiles, unknownId } from "../../profiles/catalogue/names.js";
import { setUpPrinter } from "../../profiles/catalogue/settings.js";
import { inputError } from "../model/errors.js";

export interface ProfileSummary {
  id: string;
  name: string;
  language: string;
  /** With the default settings. */
  columns: number;
  /** Of one form; 0 on a roll. */
  rows: number;
  codePages: string[];
  graphics: boolean;
  /** Where its facts come from. */
  source: string;
}

/** The built-in profiles, or those that have every word of `search` in a name or in their language. */
export async function profiles(search = ""): Promise<ProfileSummary[]> {
  const found = searchProfiles(String(search));
  if (found.length === 0)
    throw inputError(`${unknownId(search)} Search for the maker alone, or for a language such as escpos.`);
  return found.map((profile) => {
    const { id, name, language, codePages, graphics, source } = profile;
    const { columns, formRows } = setUpPrinter(profile);
    const pages = Object.keys(codePages);
    return { id, name, language, columns, rows: formRows, codePages: pages, graphics, source };
  });
}

/** A profile's name in a form that holds in any folder: a built-in one's id, or a file's absolute path. */
export async function lastingProfileName(idOrFile: string): Promise<string> {
  const { id } = await loadProfile(idOrFile);
  return PROFILE_FILE.test(idOrFile) ? resolve(idOrFile) : id;
}
