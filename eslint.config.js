import js from "@eslint/js";
import { isBuiltin } from "node:module";
import { dirname, relative, resolve } from "node:path";
import tseslint from "typescript-eslint";

const BASE = ["src/model/", "src/text/"];

const BELOW_API = [
  ...BASE,
  "src/font/",
  "src/read/",
  "src/layout/",
  "src/preview/",
  "src/typeset/",
  "src/deliver/",
  "profiles/",
  "drivers/",
  "hardware-mocks/",
];

/** What each folder may import besides itself. src/web and the entry points may import all of them. */
const MAY_IMPORT = {
  "src/model/": [],
  "src/text/": ["src/model/"],
  "src/font/": BASE,
  "src/read/": BASE,
  "src/layout/": BASE,
  "src/preview/": [...BASE, "src/font/"],
  "profiles/": [...BASE, "src/font/"],
  "drivers/": BASE,
  // Never the encoders, so that each side checks the other.
  "hardware-mocks/": [...BASE, "src/font/", "drivers/contract.js"],
  "src/typeset/": [...BASE, "src/read/", "src/layout/", "profiles/"],
  "src/deliver/": [...BASE, "drivers/", "profiles/contract.js"],
  "src/api/": BELOW_API,
  "src/cli/": [...BELOW_API, "src/api/", "src/web/main.js"],
};

/** These folders use nothing of Node's, so that they run anywhere. */
const PORTABLE = [...BASE, "src/layout/"];

const layers = {
  create(context) {
    const fromRoot = (path) => relative(import.meta.dirname, path).replaceAll("\\", "/");
    const folder = Object.keys(MAY_IMPORT).find((name) => fromRoot(context.filename).startsWith(name));
    const check = ({ source }) => {
      if (!folder || typeof source?.value !== "string") return;
      const refuse = (target) =>
        context.report({ node: source, message: `${folder} may not import ${target}` });
      if (PORTABLE.includes(folder) && isBuiltin(source.value)) refuse(source.value);
      if (!source.value.startsWith(".")) return;
      const target = fromRoot(resolve(dirname(context.filename), source.value));
      if (![folder, ...MAY_IMPORT[folder]].some((name) => target.startsWith(name))) refuse(target);
    };
    return {
      "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType":
        check,
    };
  },
};

export default tseslint.config(
  { ignores: ["dist/", "test/**/fixtures/"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    plugins: { platen: { rules: { layers } } },
    languageOptions: {
      globals: {
        process: "readonly",
        console: "readonly",
        Buffer: "readonly",
        URL: "readonly",
        performance: "readonly",
      },
    },
    rules: {
      "platen/layers": "error",
      // Control characters are this project's subject.
      "no-control-regex": "off",
      // noUncheckedIndexedAccess is on, and inner loops index arrays within bounds that they have just checked.
      "@typescript-eslint/no-non-null-assertion": "off",
    },
  },
  {
    files: PORTABLE.map((folder) => `${folder}**`),
    rules: { "no-restricted-globals": ["error", "Buffer", "process", "require"] },
  },
);
