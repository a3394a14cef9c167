import type { Metadata } from "../../model/document.js";
import type { LeaveOut } from "../omissions.js";
import type { ReadOptions } from "../options.js";

export const GUTENBERG_REASON = "Project Gutenberg's header and licence";
export const GUTENBERG_START =
  /^\*{3} ?START OF TH(?:E|IS) PROJECT GUTENBERG[^*]{0,400}\*{3}.*$|^\*END\*? ?THE SMALL PRINT!.*$/im;
export const GUTENBERG_END =
  /^\*{3} ?END OF TH(?:E|IS) PROJECT GUTENBERG|^End of (?:the |this )?Project Gutenberg/im;
const CLOSING_CREDIT =
  /^End of (?:the )?Project Gutenberg(?:['’]s| E-?(?:book|text)(?: of|,)) (.{1,300}), by (.{1,100})$/i;
/** The licence has some 19,000 characters. It ends a book, or in the oldest ones opens it. */
const LICENCE_CHARACTERS = 25_000;
/** The closing line that names a book and its author is shorter than this. */
const CREDIT_CHARACTERS = 500;
/** Enough to know a title by, and few enough to make a pattern of. */
const MOST_TITLE_WORDS = 50;

/** A title page stands within this much of the book's start. */
const TITLE_PAGE_CHARACTERS = 1500;
const BY = "(?:by|von|par|por|di|door|av|af|przez)";

/** Takes out the lines of the title page that only say what the title block will. */
function withoutTitle(body: string, { title, subtitle, author }: Metadata, leaveOut: LeaveOut): string {
  const words = (text = "") =>
    text
      .match(/[\p{L}\p{N}]+/gu)
      ?.slice(0, MOST_TITLE_WORDS)
      .join("[^\\p{L}\\p{N}]{1,20}");
  const [named, below, byline] = [title, subtitle, author].map(words);
  const alone = (pattern: string) =>
    new RegExp(`(?<=^|\\n\\n) *_?(?:${pattern})[^\\p{L}\\p{N}\\n]*\\n(?=\\n)`, "iu");
  let page = body.slice(0, TITLE_PAGE_CHARACTERS);
  const credit = byline && `(?:${BY}:?\\s+)?${byline}`;
  const whole =
    named && named + [below, credit].map((next) => (next ? `(?:[\\s.,;:]+${next})?` : "")).join("");
  const dropped = (line: string) => (leaveOut("a repeat of the title", line) ? "" : line);
  for (const pattern of [whole, below, credit]) if (pattern) page = page.replace(alone(pattern), dropped);
  return page + body.slice(TITLE_PAGE_CHARACTERS);
}

/** What the header says about a book. Old books have it in their closing line instead. */
export function gutenbergMetadata(header: string, licence = ""): Metadata {
  const credit = CLOSING_CREDIT.exec(
    licence.slice(0, CREDIT_CHARACTERS).split("\n\n", 1)[0]!.replaceAll("\n", " ").trim(),
  );
  const field = (name: string) =>
    new RegExp(`^${name}: *(.+(?:\\n +\\S.*)*)`, "m")
      .exec(header)?.[1]!
      .split("\n")
      .map((line) => line.trim());
  const [title = credit?.[1], ...subtitle] = field("Title") ?? [];
  return {
    title,
    subtitle: subtitle.join(" "),
    author: field("Authors?")?.join(", ") ?? credit?.[2],
    language: field("Language")?.[0],
  };
}

/** Takes Project Gutenberg's header and licence off a book, and gives what they say about it. */
export function splitGutenberg(
  text: string,
  { warn, leaveOut }: ReadOptions,
): { metadata: Metadata; body: string } {
  const start = GUTENBERG_START.exec(text.slice(0, LICENCE_CHARACTERS));
  const header = text.slice(0, start ? start.index + start[0].length : 0);
  const rest = text.slice(header.length);
  const end = GUTENBERG_END.exec(rest);
  const closing = end ? rest.slice(end.index) : "";
  // In several books joined into one file, what follows the first one's end is not only a licence.
  const licence = closing.length > LICENCE_CHARACTERS || GUTENBERG_START.test(closing) ? "" : closing;
  if (!header && !licence) return { metadata: {}, body: text };

  const metadata = gutenbergMetadata(header, licence);
  if (![header, licence].every((part) => leaveOut(GUTENBERG_REASON, part))) return { metadata, body: text };
  const dropped = [header && "header", licence && "closing notice"].filter(Boolean);
  warn(`Project Gutenberg's ${dropped.join(" and ")} ${dropped.length > 1 ? "are" : "is"} left out.`);
  return { metadata, body: withoutTitle(rest.slice(0, rest.length - licence.length), metadata, leaveOut) };
}
