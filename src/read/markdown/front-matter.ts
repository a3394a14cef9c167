import type { Metadata } from "../../model/document.js";
import type { ReadOptions } from "../options.js";

interface FrontMatter {
  metadata: Metadata;
  abstract?: string;
  /** The text after the block, led by any lines of the block that are not metadata. */
  body: string;
}

interface Entry {
  key: string;
  /** The rest of the key's line, then the lines that continue it. */
  lines: string[];
}

type Field = keyof Metadata | "abstract";

const FIELDS = new Map<string, Field>([
  ["title", "title"],
  ["subtitle", "subtitle"],
  ["author", "author"],
  ["authors", "author"],
  ["creator", "author"],
  ["date", "date"],
  ["lang", "language"],
  ["language", "language"],
  ["abstract", "abstract"],
]);
/** Keys of site generators and note programs: they print nothing, but show that a block is metadata. */
const SITE_KEY =
  /^(?:layout|tags|categor(?:y|ies)|draft|slug|permalink|description|keywords|aliases|created|id)$/;
/** Where the text of a nested value lies, best first. */
const TEXT_KEYS = ["long", "full", "main", "name", "text", "title", "literal", "value"];
const NAME_KEYS = ["given", "first", "firstname", "family", "last", "lastname", "surname"];
/** The block is looked for in this much of the text, which also bounds the work of the YAML and TOML parsers. */
const BLOCK_CHARACTERS = 65_536;

const YAML_KEY = /^["']?([\p{L}_][\p{L}\p{N}_. -]{0,40})["']?:(?!\/\/)(.*)$/u;
const TOML_KEY = /^["']?([\p{L}_][\p{L}\p{N}_.-]{0,40})["']?[ \t]*=(.*)$/u;

function textOf(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value !== "object")
    return String(value).replace(/\s+/g, (space) => (/[\n\t]/.test(space) ? " " : space));
  if (Array.isArray(value)) return value.map(textOf).filter(Boolean).join(", ");
  const fields = new Map(Object.entries(value).map(([key, each]) => [key.toLowerCase(), each]));
  const key = TEXT_KEYS.find((each) => fields.has(each));
  if (key) return textOf(fields.get(key));
  const name = NAME_KEYS.filter((each) => fields.has(each)).map((each) => textOf(fields.get(each)));
  return name.length > 0 ? name.join(" ") : textOf([...fields.values()][0]);
}

/** A value that needs no parser. A colon, or a "#" before a word, is part of the text, as the writer meant. */
function simpleValue(source: string): string | undefined {
  const quoted = /^(?:"([^"\\]*)"|'([^']*)')(?:\s+#.*)?$/.exec(source);
  if (quoted) return quoted[1] ?? quoted[2];
  if (/^(?:["'[{|>]|[&!]\S|- )/.test(source)) return undefined;
  return /^(?:~|null)$/.test(source) ? "" : source.split(/(?:^|[ \t])# /, 1)[0]!.trim();
}

async function yamlValue({ lines }: Entry): Promise<unknown> {
  const [first = "", ...rest] = lines.map((line) => line.trim());
  if (/^[|>][+-]?$/.test(first)) return rest.join("\n");
  const filled = rest.filter(Boolean);
  const simple = first ? simpleValue([first, ...filled].join(" ")) : undefined;
  if (simple !== undefined || (!first && filled.length === 0)) return simple;
  const items = first
    ? /^\[([^"'[\]{}]*)\]$/.exec(first)?.[1]!.split(",")
    : filled.map((line) => /^- (.*)/.exec(line)?.[1]);
  const values = items?.map((item) =>
    item === undefined || item.includes(":") ? undefined : simpleValue(item.trim()),
  );
  if (values?.every((value) => value !== undefined)) return values;
  const { parse } = await import("yaml");
  // The failsafe schema leaves dates and numbers as they were typed.
  const source = `value: ${lines.join("\n").replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length))}`;
  return (parse(source, { schema: "failsafe", logLevel: "error", prettyErrors: false }) as { value: unknown })
    .value;
}

async function tomlValue({ lines }: Entry): Promise<unknown> {
  const source = lines.join("\n").trim();
  const simple = simpleValue(source);
  if (simple !== undefined) return simple;
  const { parse } = await import("smol-toml");
  return parse(`value = ${source}`).value;
}

/** Whether a value that opens a quote or a bracket also closes it. Values that are not printed get no closer look. */
function looksWhole({ lines }: Entry): boolean {
  const source = lines.join("\n").trim();
  const closer = { '"': '"', "'": "'", "[": "]", "{": "}" }[source[0] ?? ""];
  return !closer || source.includes(closer, 1);
}

/** Reads entries up to the closing line. In a block that is never closed, they end at the first empty line. */
function splitBlock(source: string[], toml: boolean) {
  // YAML's entries may all be indented alike.
  const indent = /^[ \t]*(?=\S)/.exec(source[0] ?? "")?.[0];
  const lines = indent
    ? source.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line))
    : source;
  const closer = lines.findIndex((line) => (toml ? /^\+\+\+\s*$/ : /^(?:-{3,}|\.\.\.)\s*$/).test(line));
  const entries: Entry[] = [];
  const strays: string[] = [];
  let table = "";
  let stringIsOpen = false;
  let end = 0;
  // Where the block ends if it proves to be unclosed: what follows an empty line may be text that looks like an entry.
  let beforeGap: { entries: Entry[]; end: number } | undefined;
  for (const [i, line] of (closer < 0 ? lines : lines.slice(0, closer)).entries()) {
    const last = entries.at(-1);
    if (!line.trim() && closer < 0) break;
    if (!line.trim()) last?.lines.push("");
    if (end > 0 && /^\S/.test(line) && !lines[i - 1]!.trim()) beforeGap ??= { entries: [...entries], end };
    if (!line.trim() || line.startsWith("#")) continue;
    const inString = stringIsOpen;
    if (toml && line.split(/"""|'''/).length % 2 === 0) stringIsOpen = !stringIsOpen;
    const match = inString ? null : toml ? TOML_KEY.exec(line.trim()) : YAML_KEY.exec(line);
    if (match) entries.push({ key: tomlPath(table, match[1]!.trim().toLowerCase()), lines: [match[2]!] });
    else if (toml && !inString && /^\[+[\w.-]+\]+\s*$/.test(line))
      table = line.replace(/[[\]\s]/g, "").toLowerCase();
    else if (last && (inString || /^(?:[ \t\]}]|- )/.test(line))) last.lines.push(line);
    else if (closer < 0 || !lines[i - 1]?.trim())
      return { entries, strays, end, ...beforeGap, closed: false };
    else strays.push(line);
    end = i + 1;
  }
  return { entries, strays, end: closer < 0 ? end : closer + 1, closed: closer >= 0 };
}

/** `name` in `[author]` is the author, and so is `author` in Hugo's `[params]` or Zola's `[extra]`. */
function tomlPath(table: string, key: string): string {
  const path = [...table.split("."), ...key.split(".")].filter((part) => !/^(?:|params|extra)$/.test(part));
  return (path.length === 2 && TEXT_KEYS.includes(path[1]!) ? path.slice(0, 1) : path).join(".");
}

/** A title is one plain text, so the marks of emphasis in it would print raw. */
function withoutEmphasis(title: string): string {
  return title
    .replace(/(?<![\p{L}\p{N}*_])(\*{1,2}|_)(?=[^\s*_])([^*_]{1,200})(?<=\S)\1(?![\p{L}\p{N}*_])/gu, "$2")
    .replace(/<(i|em|cite)>([^<]*)<\/\1>/g, "$2");
}

/** A site's ids for its authors, such as "MillJohnStuart". One alone may be a name, as "WordPress" is. */
function spacedIds(authors: unknown): unknown {
  const isId = (each: unknown) => typeof each === "string" && /^(?:\p{Lu}\p{Ll}{2,}){2,}$/u.test(each);
  if (!Array.isArray(authors) || authors.length < 2 || !authors.every(isId)) return authors;
  return authors.map((id: string) => id.replace(/(?<=\p{Ll})(?<!Mac)(?=\p{Lu})/gu, " "));
}

async function readEntries(
  entries: Entry[],
  toml: boolean,
  body: string,
  { warn, leaveOut }: ReadOptions,
): Promise<FrontMatter> {
  const found: Partial<Record<Field, string>> = {};
  for (const entry of entries) {
    const field = FIELDS.get(entry.key);
    if (!field) {
      if (!looksWhole(entry))
        warn(`"${entry.key}" in the metadata block has an unclosed quote or bracket, and is ignored.`);
      leaveOut("other metadata", `${entry.key}: ${entry.lines.join(" ")}`, { certain: true });
      continue;
    }
    const value = await (toml ? tomlValue(entry) : yamlValue(entry)).catch(() => {
      warn(
        `"${entry.key}" in the metadata block is not valid ${toml ? "TOML" : "YAML"}, and is taken as typed.`,
      );
      return entry.lines.map((line) => line.trim()).join(" ");
    });
    const stated = field === "author" ? spacedIds(value) : value;
    const text = (field === "abstract" && typeof stated === "string" ? stated : textOf(stated)).trim();
    if (!text) continue;
    if (field === "author" && found.author) found.author += `, ${text}`;
    else found[field] ??= field === "title" || field === "subtitle" ? withoutEmphasis(text) : text;
  }
  const { abstract, ...metadata } = found;
  return { metadata, abstract, body };
}

/** Lines such as "Title: Walden" at the very top, with no fence; or Pandoc's three lines that start with "%". */
function unfenced(lines: string[]): Entry[] {
  const end = lines.findIndex((line) => !line.trim());
  const block = end < 0 ? [] : lines.slice(0, end);
  if (block.length <= 3 && block.every((line) => /^%(?: |$)/.test(line))) {
    return block.map((line, i) => ({ key: ["title", "author", "date"][i]!, lines: [line.slice(1)] }));
  }
  const { entries } = splitBlock(block, false);
  const isMetadata = entries.length === block.length && entries.every(({ key }) => FIELDS.has(key));
  return isMetadata && entries.some(({ key }) => key === "title") ? entries : [];
}

/** Takes a leading block of YAML or TOML off a text. A text that merely opens with a rule is left whole. */
export async function readFrontMatter(text: string, options: ReadOptions): Promise<FrontMatter> {
  const { warn } = options;
  const start = /^(?:[ \t]*\n){0,9}(?:(---|\+\+\+)[ \t]*\n|(?=% |title:|author:))/i.exec(text);
  if (!start) return { metadata: {}, body: text };
  const lines = text.slice(start[0].length, BLOCK_CHARACTERS).split("\n");
  const after = (count: number) =>
    text.slice(lines.slice(0, count).reduce((sum, line) => sum + line.length + 1, start[0].length));
  if (!start[1]) {
    const entries = unfenced(lines);
    return readEntries(entries, false, after(entries.length), options);
  }

  const toml = start[1] === "+++";
  const { entries, strays, end, closed } = splitBlock(lines, toml);
  const isKnown = entries.some(({ key }) => FIELDS.has(key) || SITE_KEY.test(key));
  const isSetting = ({ key, lines }: Entry) =>
    /^\S+$/.test(key) && !/\p{L} \p{L}|[.!?]$/u.test(lines.join(""));
  const isSettings = closed && strays.length === 0 && lines[0]!.trim() !== "" && entries.every(isSetting);
  if (!isKnown && !(isSettings && (entries.length > 0 || end === 1))) return { metadata: {}, body: text };
  if (!closed) warn(`the metadata block is not closed. End it with a line of ${start[1]}.`);
  if (strays.length > 0)
    warn("the metadata block has lines that are not metadata. They are printed as text.");
  const body = strays.length > 0 ? `${strays.join("\n")}\n\n${after(end)}` : after(end);
  return readEntries(entries, toml, body, options);
}
