import type { Block, Document, Inline, Text } from "../../model/document.js";
import type { Style } from "../../model/page.js";
import type { LeaveOut } from "../omissions.js";

// The markup of Aozora Bunko, the Japanese library of texts. Most files explain it in a legend under the title.
const LEGEND = /^-{10,200}\n【テキスト中に現れる記号について】\n[^]{0,4000}?\n-{10,200}$/m;
const NOTE = /(※?［＃(?:[^［］]|［＃[^［］]{0,200}］){1,400}］)/;
const MARKUP_REASON = "Aozora Bunko's typesetting notes";
const RUBY = /《([^《》]{1,100})》/g;
/** The title, subtitle, author and translator are a few short lines at the top. */
const HEAD = { fewestLines: 2, mostLines: 6, characters: 80 };
const HEADING_LEVELS = { 大: 1, 中: 2, 小: 3 } as const;
/** The legend, or the first of the markup, stands within this much of the start. */
const OPENING_CHARACTERS = 20_000;

export function isAozora(text: string): boolean {
  const head = text.slice(0, OPENING_CHARACTERS);
  return (
    head.includes("【テキスト中に現れる記号について】") ||
    head.includes("［＃") ||
    (/^底本：/m.test(text.slice(-4000)) && text.includes("青空文庫"))
  );
}

/** Dots and lines beside characters are the Japanese underline. */
const STYLES = { underline: /傍点|傍線/, bold: /太字/, italic: /斜体/ };

/** A character that Shift_JIS lacks is given by its code, or else described by its parts. */
function missingCharacter(note: string): string {
  const code = /U\+([\dA-F]{4,5})/.exec(note)?.[1];
  return code ? String.fromCodePoint(parseInt(code, 16)) : `※（${/「(.+)」/.exec(note)?.[1] ?? note}）`;
}

/** Gives a style to the words just before a note, which quotes them without their readings. */
function styleBack(content: Text[], quoted: string, style: keyof Style): void {
  const last = content.pop();
  if (!last) return;
  let from = last.text.length;
  for (let left = quoted.length; left > 0 && from > 0; left--) {
    if (last.text[from - 1] === "》") from = Math.max(1, last.text.lastIndexOf("《", from));
    from--;
  }
  content.push(
    { ...last, text: last.text.slice(0, from) },
    { ...last, text: last.text.slice(from), [style]: true },
  );
}

/** Ruby cannot stand beside a character on a grid, so it follows in brackets. */
const withReadings = (text: string) => text.replaceAll("｜", "").replace(RUBY, "（$1）");

function blocksOf(line: string, leaveOut: LeaveOut): Block[] {
  const content: Text[] = [];
  const style: Style = {};
  let level: number | undefined;
  let breaksPage = false;
  for (const [i, part] of line.split(NOTE).entries()) {
    const note = i % 2 === 1 ? part.slice(part.indexOf("＃") + 1, -1) : undefined;
    if (note === undefined || part[0] === "※") {
      if (part)
        content.push({ kind: "text", text: note === undefined ? part : missingCharacter(note), ...style });
      continue;
    }
    const [, quoted, command = note] = /^「(.+)」[にはの](.*)$/.exec(note) ?? [];
    const size = /([大中小])見出し/.exec(command)?.[1] as keyof typeof HEADING_LEVELS | undefined;
    const name = (["underline", "bold", "italic"] as const).find((each) => STYLES[each].test(command));
    if (size) level = HEADING_LEVELS[size];
    else if (/^改(?:ページ|頁|丁|見開き)$/.test(command)) breaksPage = true;
    else if (name && quoted) styleBack(content, quoted, name);
    else if (name) style[name] = !command.endsWith("終わり");
    // The other notes give indents, sizes and the misprints of the edition.
    else if (!leaveOut(MARKUP_REASON, part)) content.push({ kind: "text", text: part });
  }
  const inlines: Inline[] = content
    .map((inline, i) => ({ ...inline, text: withReadings(i === 0 ? inline.text.trimStart() : inline.text) }))
    .filter((inline) => inline.text);
  const block: Block = level
    ? { kind: "heading", level, content: inlines }
    : { kind: "paragraph", content: inlines };
  return [...(breaksPage ? [{ kind: "pageBreak" } as const] : []), ...(inlines.length > 0 ? [block] : [])];
}

/** A text from Aozora Bunko: its title and author, a paragraph a line, and a colophon. */
export function readAozora(source: string, leaveOut: LeaveOut): Document {
  const lines = source
    .replace(LEGEND, (legend) => (leaveOut(MARKUP_REASON, legend) ? "" : legend))
    .split("\n");
  const blank = lines.findIndex((line) => !line.trim());
  const head =
    blank >= HEAD.fewestLines &&
    blank <= HEAD.mostLines &&
    lines.slice(0, blank).every((line) => line.length < HEAD.characters && !/。|［＃/.test(line))
      ? lines.slice(0, blank).map(withReadings)
      : [];
  const authors = head.splice(head.length > 2 && head.at(-1)!.endsWith("訳") ? -2 : -1);
  const colophon = lines.findLastIndex((line) => line.startsWith("底本："));
  const blocks = lines
    .slice(head.length + authors.length, colophon < 0 ? undefined : colophon)
    .flatMap((line) => blocksOf(line, leaveOut));

  const top = blocks.reduce(
    (least, block) => (block.kind === "heading" ? Math.min(least, block.level) : least),
    3,
  );
  for (const block of blocks) if (block.kind === "heading") block.level -= top - 1;
  if (colophon >= 0) {
    const credits = lines.slice(colophon).filter((line) => line.trim());
    blocks.push({ kind: "rule" }, { kind: "verse", lines: credits.map((text) => [{ kind: "text", text }]) });
  }
  return {
    metadata: { title: head[0], subtitle: head.slice(1).join(" "), author: authors.join("、") },
    blocks,
    notes: new Map(),
  };
}
