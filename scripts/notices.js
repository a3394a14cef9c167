// The licences of other people's work that is copied into dist/.
import { readdirSync, readFileSync } from "node:fs";

const HEAD = `platen includes code or data from the packages below.

The hyphenation patterns come through the package hyphen from the hyph-utf8 collection, where each language has its
own authors and licence: https://github.com/hyphenation/tex-hyphen
`;

/** For packages whose notice is not, or not all, in a licence file at their top. */
const MORE = {
  // The decoder is Google's libwebp.
  "@jsquash/webp": (read) => read("codec/LICENSE.codec.md"),
  "@resvg/resvg-wasm": () =>
    "This is covered by the Mozilla Public License 2.0: https://mozilla.org/MPL/2.0/\n" +
    "It is included unchanged. Its source is at https://github.com/yisibl/resvg-js",
  omggif: (read) => /^[^]*?IN THE SOFTWARE\./.exec(read("omggif.js"))[0].replace(/^\/\/ ?/gm, ""),
};

function notice(folder) {
  const read = (file) => readFileSync(`${folder}/${file}`, "utf8").trim();
  const { name, version, license, author } = JSON.parse(read("package.json"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.map(read).concat(MORE[name]?.(read) ?? []);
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
