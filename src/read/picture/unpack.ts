import { brotliDecompressSync } from "node:zlib";

/** A decoder's WebAssembly, or the font of an SVG's text, which the build stores compressed. */
export async function unpack(name: "webp" | "svg" | "svgFont"): Promise<Buffer> {
  const { default: compressed } = await import("#data/compressed");
  return brotliDecompressSync(Buffer.from(compressed[name](), "base64"));
}
