/** Reads a saved web page, or a converter's HTML. Scripts do not run. docs/input.md says what is kept. */
import type { Document } from "../../model/document.js";
import { inputError, type Warn } from "../../model/errors.js";
import { keepArticle } from "./article.js";
import { isWebAddress, withoutRepeats } from "./assemble.js";
import { decodeMarkup } from "./charset.js";
import { pageFacts } from "./metadata.js";
import { readParts } from "./parts.js";
import { classStyles } from "./style.js";
import { findAll, parseMarkup } from "./tree.js";
import { checkSize, LIMITS } from "../limits.js";

export async function readHtml(
  bytes: Uint8Array,
  options: { encoding?: string; warn: Warn },
): Promise<Document> {
  checkSize(bytes.length, LIMITS.textBytes, "web page");
  const text = await decodeMarkup(bytes, options);
  const root = parseMarkup(text, /^\s*<\?xml/.test(text) ? "xhtml" : "html");
  const { metadata, headline, address } = pageFacts(root);
  const classes = classStyles(findAll(root, "style").map(({ children }) => children.join("")));
  const hasScripts = findAll(root, "script").length > 0;

  const whole = (href: string) =>
    isWebAddress(href) || href.startsWith("#") || !URL.canParse(href, address)
      ? href
      : new URL(href, address).href;
  const { blocks, notes } = readParts(
    [{ name: "", root }],
    () => ({ classes, address: whole, image: (source) => source }),
    () => keepArticle(root, headline),
  );
  if (blocks.length === 0 && hasScripts)
    throw inputError(
      "the web page has no text until its scripts have run. Open it in a browser, and save it whole or as a PDF.",
    );
  return withoutRepeats({ metadata, blocks, notes });
}
