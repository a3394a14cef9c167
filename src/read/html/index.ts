/** Reads a saved web page, or a converter's HTML. Scripts do not run. docs/web.md says what is kept. */
import type { Block, Document } from "../../model/document.js";
import { inputError } from "../../model/errors.js";
import { oneLine } from "../../text/controls.js";
import { countWords } from "../../text/scripts.js";
import { checkSize, LIMITS } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { keepArticle } from "./article/index.js";
import { isWebAddress, textOfBlocks, withoutRepeats } from "./assemble.js";
import { htmlBlocks, type HtmlSource } from "./blocks.js";
import { withoutGutenberg } from "./book-matter.js";
import { decodeMarkup } from "./charset.js";
import { pageFacts } from "./metadata.js";
import { readParts, settleText } from "./parts.js";
import { classStyles } from "./style.js";
import { findAll, parseMarkup, prune } from "./tree.js";

/** A page that shows less than this share of the text in its JSON-LD was saved before its scripts had run. */
const STUB_SHARE = 0.3;

/** A page with scripts and no more words than this may have been saved before they ran. */
const NOTICE_WORDS = 100;
/** What such a page says in place of its text. */
const BROWSER_NOTICE =
  /java-?script|browser|navigateur|navegador|браузер|浏览器|ブラウザ|website.{1,20}cookies|^\W*loading\b/i;
const SAVE_IT = "Open it in a browser, and save it whole or as a PDF.";

function resolved(href: string, base: string | undefined): string {
  return !isWebAddress(href) && URL.canParse(href, base) ? new URL(href, base).href : href;
}

/** A site includes its subdomains, such as www. */
function isSameSite(url: string, page: string | undefined): boolean {
  const [a, b] = [url, page ?? ""].map(
    (each) => URL.canParse(each) && new URL(each).hostname.replace(/^(www\.)?/, "."),
  );
  return Boolean(a && b && a !== "." && (a.endsWith(b) || b.endsWith(a)));
}

/** JSON-LD's text may be HTML, or have a paragraph a line. */
function statedBlocks(text: string, source: Omit<HtmlSource, "note">): Block[] {
  const root = parseMarkup(
    /<\/?(p|br)\b/.test(text) ? text : text.replace(/<(?![a-z/])/gi, "&lt;").replaceAll("\n", "<p>"),
    "html",
  );
  prune(root, ({ name }) => name === "script" || name === "style");
  return htmlBlocks([root], { ...source, note: () => undefined });
}

const isOnlyNotice = (text: string) => BROWSER_NOTICE.test(text) && countWords(text) <= NOTICE_WORDS;

export async function readHtml(bytes: Uint8Array, options: ReadOptions): Promise<Document> {
  checkSize(bytes.length, LIMITS.textBytes, "web page");
  const { leaveOut, keepAll, url } = options;
  const text = await decodeMarkup(bytes, options);
  const root = parseMarkup(text, /^\s*<\?xml/.test(text) ? "xhtml" : "html");
  await settleText(root, leaveOut);
  const { metadata, headline, articleBody, ...facts } = pageFacts(root);
  const hasScripts = findAll(root, "script").length > 0;
  const address = url ?? facts.address;
  const base = facts.base ? resolved(facts.base, address) : address;
  const source: Omit<HtmlSource, "note"> = {
    classes: classStyles(findAll(root, "style").map(({ children }) => children.join(""))),
    link(href) {
      const whole = href.startsWith("#") ? href : resolved(href, base);
      return { url: whole, sameSite: isSameSite(whole, address ?? base) };
    },
    image(src) {
      const whole = url ? resolved(src, base) : src;
      // A fetched page can name no local file.
      return !url || /^(https?|data):/i.test(whole) ? whole : new Uint8Array();
    },
  };

  const isBook = /START OF TH(E|IS) PROJECT GUTENBERG/.test(text);
  const isOwnLink = (href: string) => !isWebAddress(href) || isSameSite(href, address);
  const page = { headline, isPublished: facts.isPublished, isOwnLink, leaveOut };
  const trim = keepAll || isBook ? undefined : () => keepArticle(root, page);
  const content = readParts([{ name: "", root }], () => source, leaveOut, trim);
  const stated = articleBody ? statedBlocks(articleBody, source) : [];
  if (stated.length > 0 && textOfBlocks(content.blocks).length < STUB_SHARE * textOfBlocks(stated).length) {
    const isReplaced = leaveOut("the site's menus and notices", textOfBlocks(content.blocks));
    content.blocks = isReplaced ? stated : [...content.blocks, ...stated];
  }
  if (content.blocks.length === 0 && hasScripts)
    throw inputError(`the web page has no text until its scripts have run. ${SAVE_IT}`);
  if (content.blocks.length === 0 && facts.leadsTo)
    throw inputError(
      `the web page only leads to ${oneLine(resolved(facts.leadsTo, base))}. Name that instead.`,
    );
  if (hasScripts && isOnlyNotice(textOfBlocks(content.blocks)))
    options.warn(`the web page seems to show only a notice, and its text may need scripts. ${SAVE_IT}`);
  const document = { metadata, ...content };
  return withoutRepeats(isBook ? withoutGutenberg(document, leaveOut) : document);
}
