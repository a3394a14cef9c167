export { foldLine, typedWidth } from "./blocks/code.js";
export { fill, type FillSettings } from "./fill.js";
export type { LayoutOptions } from "./pages/frame.js";
export { createHyphenator, type Hyphenator } from "./lines/hyphenate.js";
export { layout, type LayoutReport } from "./layout.js";
export type { Reading } from "./pages/reading.js";
