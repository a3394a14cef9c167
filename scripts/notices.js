// The licences of other people's work that is copied into dist/.
import { readdirSync, readFileSync } from "node:fs";

const HEAD = `platen includes code or data from the packages below.

The hyphenation patterns come through the package hyphen from the hyph-utf8 collection, where each language has its
own authors and licence: https://github.com/hyphenation/tex-hyphen
`;

function notice(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(`${folder}/${file}`, "utf8").trim());
  if (texts.length === 0 && !license) throw new Error(`${name} states no licence, so it cannot be bundled`);
  const stated = `Licence: ${license}. Author: ${author?.name ?? author ?? "not stated"}.`;
  return `${name} ${version}\n\n${texts.join("\n\n") || stated}\n`;
}

/** `sources` are the paths of all the files that went into the build. */
export function notices(sources) {
  const folders = sources.flatMap(
    (path) => /node_modules\/(.*node_modules\/)?(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [HEAD, ...[...new Set(folders)].sort().map(notice)].join(`\n${"-".repeat(72)}\n\n`);
}
