/** Draws an SVG with resvg. As WebAssembly it has no files and no network, so an SVG cannot load anything. */
import { runInNewContext } from "node:vm";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { errorCode } from "../../model/errors.js";
import { LIMITS, megabytes } from "../limits.js";
import type { Pixels } from "./formats.js";
import { unpack } from "./unpack.js";

const PIXELS_PER_INCH = 96;
/** Finer than a printer's dots at the stated size, with some to spare for a small drawing that is enlarged. */
const ZOOM = 4;
const LONGER_SIDE = { least: 600, most: 2400 };
const MOST_SECONDS = 30;
const NAMESPACES = { xmlns: "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink" };

/** What resvg passes over in silence. */
const UNDRAWN: [RegExp, string][] = [
  [
    /<(?:image|use|feImage)\s[^<>]{0,2000}?href\s*=\s*["'](?!#|data:)|@import/,
    "the other files that it refers to",
  ],
  [/href\s*=\s*["']data:image\/(?!png|jpe?g|gif|svg)/, "its embedded pictures that are not PNG, JPEG or GIF"],
  // Within a switch there is plain text to stand in for it.
  [/(?<!<switch>\s{0,200})<foreignObject[\s>]/, "its HTML text (foreignObject)"],
  [/<script[\s>]/, "what its scripts would draw"],
  [
    />[^<>]{0,500}[\u0900-\u0e7f\u1000-\u109f\u2e80-\ud7ff][^<>]{0,500}<\/(?:text|tspan)/,
    "its text in Asian scripts",
  ],
];

let font: Promise<Uint8Array> | undefined;

/** An SVG that stood in a web page need not have declared its namespaces. */
function withNamespaces(svg: string): string {
  return svg.replace(/<svg(?=[\s>])[^>]*/, (root) => {
    const missing = Object.entries(NAMESPACES).filter(([name]) => !new RegExp(`\\s${name}\\s*=`).test(root));
    return `<svg${missing.map(([name, value]) => ` ${name}="${value}"`).join("")}${root.slice("<svg".length)}`;
  });
}

function render(svg: string, fontFile: Uint8Array): { pixels: Pixels; inches: number } {
  const options = { dpi: PIXELS_PER_INCH, font: { fontBuffers: [fontFile] } };
  const measured = new Resvg(svg, options);
  const [inches, longer] = [measured.width / PIXELS_PER_INCH, Math.max(measured.width, measured.height)];
  measured.free();
  const zoom = Math.min(Math.max(ZOOM * longer, LONGER_SIDE.least), LONGER_SIDE.most) / longer;
  const drawing = new Resvg(svg, { ...options, fitTo: { mode: "zoom", value: zoom } });
  try {
    const image = drawing.render();
    const pixels = { width: image.width, height: image.height, data: image.pixels };
    image.free();
    return { pixels, inches };
  } finally {
    drawing.free();
  }
}

/** resvg gives colours that are already multiplied by their alpha. */
function onWhite(data: Uint8Array): void {
  for (let at = 0; at < data.length; at += 4) {
    const paper = 255 - data[at + 3]!;
    for (let channel = at; channel < at + 4; channel++) data[channel]! += paper;
  }
}

export async function drawSvg(file: Buffer): Promise<{ pixels: Pixels; inches: number; undrawn: string[] }> {
  if (file.length > LIMITS.textBytes) throw new Error(`it is larger than ${megabytes(LIMITS.textBytes)}`);
  const isLatin1 = /^<\?xml[^>]*encoding=["'](?:iso-8859-1|windows-1252)/i.test(
    file.toString("latin1", 0, 100),
  );
  const svg = withNamespaces(file.toString(isLatin1 ? "latin1" : "utf8"));
  const fontFile = await (font ??= initWasm(unpack("svg")).then(() => unpack("svgFont")));
  let drawn: ReturnType<typeof render>;
  try {
    // The context is there for its timeout, the only one that can stop WebAssembly in this thread.
    drawn = runInNewContext(
      "draw()",
      { draw: () => render(svg, fontFile) },
      { timeout: MOST_SECONDS * 1000 },
    );
  } catch (cause) {
    const isSlow = errorCode(cause) === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    const fault = isSlow
      ? `it takes more than ${MOST_SECONDS} seconds to draw`
      : "it is not a well-formed SVG";
    throw new Error(fault, { cause });
  }
  onWhite(drawn.pixels.data);
  const undrawn = UNDRAWN.filter(([sign]) => sign.test(svg)).map(([, what]) => what);
  if (drawn.pixels.data.every((value) => value === 255))
    throw new Error(`it is blank${undrawn.length > 0 ? ` without ${undrawn.join(" and ")}` : ""}`);
  return { ...drawn, undrawn };
}
