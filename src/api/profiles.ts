import { resolve } from "node:path";
import { listProfiles, loadProfile, PROFILE_FILE } from "../../profiles/catalogue/index.js";
import { setUpPrinter } from "../../profiles/catalogue/settings.js";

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

/** The built-in profiles. */
export async function profiles(): Promise<ProfileSummary[]> {
  return (await listProfiles()).map((profile) => {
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
