// Builds the library, the mocks and the CUPS filter as ES modules that a user's own bundler can follow.
import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { build } from "esbuild";

/**
 * These would fail in a user's bundle as they stand, so the library holds mended copies. fontkit and pdfkit read tables
 * by their paths, and the others `require` parts of Node, which an ES module cannot do.
 */
const BUNDLED = ["escpos-buffer", "fontkit", "iconv-lite", "pdfkit", "pngjs"];

const tableWithoutFile = {
  name: "table-without-file",
  setup(builder) {
    builder.onResolve({ filter: /^#binary-trie$/ }, ({ resolveDir }) =>
      builder.resolve("./binaryTrie.browser.js", { kind: "import-statement", resolveDir }),
    );
  },
};

const builtInsWithoutRequire = {
  name: "built-ins-without-require",
  setup(builder) {
    builder.onResolve({ filter: /^[a-z]/ }, ({ kind, path }) =>
      kind === "require-call" && isBuiltin(path) ? { path, namespace: "built-in" } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: "built-in" }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule(${JSON.stringify(path)});`,
    }));
  },
};

/** esbuild gives a CommonJS module that is loaded by `import()` only a default export. Node gives it names too. */
const namesOfCommonJs = {
  name: "names-of-commonjs",
  setup(builder) {
    builder.onResolve({ filter: /^[@a-z]/ }, async ({ kind, path: name, resolveDir }) => {
      if (kind !== "dynamic-import") return undefined;
      const { path, external } = await builder.resolve(name, { kind: "import-statement", resolveDir });
      const isCommonJs = path && !external && !/^export\b|\bexport ?\{/m.test(readFileSync(path, "utf8"));
      return isCommonJs ? { path: name, namespace: "commonjs", pluginData: path } : undefined;
    });
    builder.onLoad({ filter: /./, namespace: "commonjs" }, ({ path, pluginData: file }) => {
      const names = Object.keys(createRequire(import.meta.url)(file)).filter((name) => name !== "default");
      const whole = `const whole = require(${JSON.stringify(path)}); export default whole;`;
      return { contents: `${whole} export const { ${names.join()} } = whole;`, resolveDir: "." };
    });
  },
};

export async function buildLibrary(common, packages) {
  const { metafile } = await build({
    ...common,
    entryPoints: { index: "src/index.ts", mocks: "src/mocks.ts", "cups-filter": "src/cli/cups/filter.ts" },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    format: "esm",
    splitting: true,
    external: ["#data/*", ...packages.filter((name) => !BUNDLED.includes(name))],
    plugins: [tableWithoutFile, builtInsWithoutRequire, namesOfCommonJs],
  });
  return Object.keys(metafile.inputs);
}
