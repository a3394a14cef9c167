// The modules that scripts/build-data.js writes.

declare module "#data/version" {
  const data: { version: string };
  export default data;
}

declare module "#data/profiles" {
  /** The JSON text of each file in profiles/models/, by its path there without the ending, in order. */
  const files: Record<string, string>;
  export default files;
}

declare module "#data/patterns" {
  const loaders: Record<string, () => import("./layout/lines/patterns.js").PackedPatterns>;
  export default loaders;
}

declare module "#data/fonts" {
  /** Each gives a font file in Base64. */
  const loaders: Record<
    "regular" | "bold" | "italic" | "boldItalic" | "unifont" | "devanagari" | "bengali" | "tamil" | "khmer",
    () => string
  >;
  export default loaders;
}

declare module "#data/compressed" {
  /** Each gives a file that the picture readers need, compressed with Brotli and then in Base64. */
  const loaders: Record<"webp" | "svg" | "svgFont", () => string>;
  export default loaders;
}
