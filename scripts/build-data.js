// Writes platen's data as modules in dist/data/, which the source imports as #data/NAME. src/data.d.ts has their types.
// Modules, unlike files that are found by path, come along when a program bundles platen.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";

const require = createRequire(import.meta.url);

const FONTS = {
  regular: "dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf",
  bold: "dejavu-fonts-ttf/ttf/DejaVuSansMono-Bold.ttf",
  italic: "dejavu-fonts-ttf/ttf/DejaVuSansMono-Oblique.ttf",
  boldItalic: "dejavu-fonts-ttf/ttf/DejaVuSansMono-BoldOblique.ttf",
  // Despite its name, this holds the whole font. The smaller WOFF2 file is far slower to open.
  unifont: "@fontsource/unifontex/files/unifontex-latin-400-normal.woff",
  devanagari: "@fontsource/noto-sans-devanagari/files/noto-sans-devanagari-devanagari-400-normal.woff",
  bengali: "@fontsource/noto-sans-bengali/files/noto-sans-bengali-bengali-400-normal.woff",
  tamil: "@fontsource/noto-sans-tamil/files/noto-sans-tamil-tamil-400-normal.woff",
  khmer: "@fontsource/noto-sans-khmer/files/noto-sans-khmer-khmer-400-normal.woff",
};

const COMPRESSED = {
  webp: "@jsquash/webp/codec/dec/webp_dec.wasm",
  svg: "@resvg/resvg-wasm/index_bg.wasm",
  svgFont: "dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf",
};
// The best quality, 11, would add seconds to every build.
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } };

const PATTERNS = (
  "af as be bg bn ca cop cs cy da de-1901 de-1996 de-ch-1901 el-monoton el-polyton en-gb en-us es et eu fi fr fur " +
  "ga gl grc gu hi hr hsb hu hy ia id is it ka kmr kn la lt lv mk ml mn-cyrl mr nb nl nn no oc or pa pi pl pms pt " +
  "rm ro ru sa sh-latn sk sl sq sr-cyrl sv ta te tk tr uk"
).split(" ");

function writeModule(name, code) {
  const path = `dist/data/${name}.cjs`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `module.exports = ${code};\n`);
}

/** One module for each value, and an index of functions that load them. */
function writeOnDemand(folder, names, valueOf) {
  for (const name of names) writeModule(`${folder}/${name}`, JSON.stringify(valueOf(name)));
  const loaders = names.map((name) => `  "${name}": () => require("./${folder}/${name}.cjs"),\n`);
  writeModule(folder, `{\n${loaders.join("")}}`);
}

/** From the form of the package hyphen to the PackedPatterns of src/layout/lines/patterns.ts. */
function packPatterns(name) {
  const [table, trie, hyphenated = {}] = require(`hyphen/patterns/${name}.js`);
  const packed = {
    letters: "",
    depths: "",
    ends: "",
    votes: table.map((votes) => votes.join("")),
    exceptions: {},
  };
  const walk = (branches, depth) => {
    for (const [letter, node] of Object.entries(branches)) {
      // A node is a pattern's index, further branches, or both.
      const [further, index = -1] = Array.isArray(node)
        ? node
        : typeof node === "number"
          ? [{}, node]
          : [node];
      packed.letters += letter;
      packed.depths += String.fromCharCode(32 + depth);
      packed.ends += String.fromCharCode(33 + index);
      walk(further, depth + 1);
    }
  };
  walk(trie, 0);
  // These are places in the hyphenated spelling, so each counts the hyphens before it.
  for (const [word, places] of Object.entries(hyphenated))
    packed.exceptions[word] = places.map((at, before) => at - before);
  return packed;
}

function profileFiles() {
  const names = readdirSync("profiles/models", { recursive: true })
    .filter((file) => file.endsWith(".json"))
    .map((file) => file.slice(0, -".json".length).replaceAll("\\", "/"));
  const text = (name) => JSON.stringify(JSON.parse(readFileSync(`profiles/models/${name}.json`, "utf8")));
  return Object.fromEntries(names.sort().map((name) => [name, text(name)]));
}

export function buildData(version) {
  // An object, because importing a bare string makes the bundle inherit from String.prototype, which slows every string method.
  writeModule("version", JSON.stringify({ version }));
  writeModule("profiles", JSON.stringify(profileFiles()));
  writeOnDemand("patterns", PATTERNS, packPatterns);
  writeOnDemand("fonts", Object.keys(FONTS), (name) => readFileSync(`node_modules/${FONTS[name]}`, "base64"));
  writeOnDemand("compressed", Object.keys(COMPRESSED), (name) =>
    brotliCompressSync(readFileSync(`node_modules/${COMPRESSED[name]}`), BROTLI).toString("base64"),
  );
  return ["hyphen", ...Object.values({ ...FONTS, ...COMPRESSED })].map((path) => `node_modules/${path}`);
}
