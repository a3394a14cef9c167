// Builds the library, the mocks and the CUPS filter as ES modules that a user's own bundler can follow.
import { isBuiltin } from "node:module";
import { build } from "esbuild";

/** These CommonJS packages `require` parts of Node, which fails in a program that is bundled as an ES module. */
const BUNDLED = ["escpos-buffer", "iconv-lite", "pngjs"];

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

export async function buildLibrary(common, packages) {
  const { metafile } = await build({
    ...common,
    entryPoints: { index: "src/index.ts", mocks: "src/mocks.ts", "cups-filter": "src/cli/cups/filter.ts" },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    format: "esm",
    splitting: true,
    external: ["#data/*", ...packages.filter((name) => !BUNDLED.includes(name))],
    plugins: [builtInsWithoutRequire],
  });
  return Object.keys(metafile.inputs);
}
