// Parts the command into two bundles that share their modules. A run pays for every byte of a script that it loads,
// so the first bundle holds only what a plain preview needs.
import { relative } from "node:path";

/** The files that some roots import, directly or not, without an `import()`. */
export function staticClosure({ inputs }, roots) {
  const files = new Set(roots);
  for (const file of files) {
    for (const { path, kind, external } of inputs[file].imports)
      if (kind !== "dynamic-import" && !external) files.add(path);
  }
  return files;
}

/** Each import of a project file from `isOurs` to the other side, as the importer, its words and the file that it names. */
export function crossings({ inputs }, isOurs) {
  return Object.entries(inputs)
    .filter(([importer]) => isOurs(importer) && !importer.includes("node_modules/"))
    .flatMap(([importer, { imports }]) => imports.map((each) => ({ importer, ...each })))
    .filter(({ path, external }) => !external && !isOurs(path) && !path.startsWith("dist/data/"));
}

/** Source for the table by which the other bundle reaches these imports. */
export function partsTable(imports) {
  const files = [...new Set(imports.map(({ path }) => path))];
  return `export const parts = {${files.map((file) => `"${file}": () => require("./${file}"),`).join("")}};`;
}

/** Takes these imports from the other bundle's table. `load` is given by src/cli/launch.ts. */
export function fromOtherBundle(name, imports) {
  const files = new Map(imports.map(({ importer, original, path }) => [`${importer} ${original}`, path]));
  return {
    name: "from-other-bundle",
    setup(builder) {
      builder.onResolve({ filter: /./ }, ({ importer, path }) => {
        const file = files.get(`${relative(".", importer).replaceAll("\\", "/")} ${path}`);
        return file && { path: file, namespace: "other" };
      });
      builder.onLoad({ filter: /./, namespace: "other" }, ({ path }) => ({
        contents: `module.exports = { ...load("${name}").parts["${path}"]() };`,
      }));
    },
  };
}
