declare module "markdown-it-footnote" {
  import type { MarkdownIt } from "markdown-it";
  export default function footnotes(parser: MarkdownIt): void;
}

declare module "markdown-it-deflist" {
  export { default } from "markdown-it-footnote";
}

declare module "markdown-it-emoji/lib/data/full.mjs" {
  const emojiByName: Record<string, string>;
  export default emojiByName;
}
