// A file of its own, so that the table loads only for a text that may hold a code.
export { default as EMOJI } from "markdown-it-emoji/lib/data/full.mjs";
