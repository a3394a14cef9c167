/**
 * Reads the rarer formats through pandoc, by way of its tree and then HTML.
 *
 * `--sandbox` came in pandoc 2.15, and covers only its readers and writers. Until 3.6, `--embed-resources` read local
 * files in spite of it, so that option is never used; nor is any that needs pandoc's data files or writes to disk.
 */
import type { Document, Image } from "../../model/document.js";
import { inputError } from "../../model/errors.js";
import { eachBlockAndNote } from "../../model/walk.js";
import { decodeText } from "../encoding/decode.js";
import { readHtml } from "../html/index.js";
import { checkSize, LIMITS } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { percentDecoded } from "../zip.js";
import { skippedMarkup, withWordsKept } from "./latex.js";
import { metadataOf, printable, type PandocTree } from "./pandoc-tree.js";
import { type Outcome, run } from "./run.js";

/** By pandoc's names for them. */
const NAMES = {
  odt: "OpenDocument",
  rtf: "RTF",
  org: "Org",
  rst: "reStructuredText",
  latex: "LaTeX",
  textile: "Textile",
  mediawiki: "MediaWiki",
  docbook: "DocBook",
  fb2: "FictionBook",
  ipynb: "Jupyter",
};
export type PandocFormat = keyof typeof NAMES;

/** These are of no use as typed. */
const NOT_TYPED: PandocFormat[] = ["odt", "rtf"];
const HOLD_PICTURES: PandocFormat[] = ["odt", "rtf", "fb2", "ipynb"];
/** The first three go to Haskell's runtime, and limit its memory. */
const GUARDS = ["+RTS", "-M1024m", "-RTS", "--sandbox"];

function pandoc(
  args: string[],
  input: Uint8Array | string,
  { signal }: ReadOptions,
): Promise<Outcome | undefined> {
  return run("pandoc", [...GUARDS, ...args], input, signal);
}

/** Says what pandoc could not read, which it tells only in its remarks. */
function reportRemarks(remarks: string, source: string, { warn, leaveOut }: ReadOptions): void {
  const included = new Set(
    Array.from(remarks.matchAll(/^\[WARNING\] Could not load include file (.+?) at /gm), ([, name]) => name!),
  );
  // A LaTeX package holds no text.
  const files = [...included].filter((name) => !name.endsWith(".sty"));
  if (files.length > 0)
    warn(
      `the file includes ${files[0]}${files.length > 1 ? ` and ${files.length - 1} more` : ""}, which platen does not open. Name each part as a reading of its own.`,
    );
  const skipped = skippedMarkup(remarks, source).map(({ text }) => text);
  for (const text of skipped) leaveOut("markup that pandoc does not know", text, { certain: true });
  const worded = skipped.find(
    (text) =>
      !text.startsWith("\\index") && /\p{L}{2} \p{L}{2}/u.test(text.replace(/\\[a-z]+|\d[a-z]+/gi, "")),
  );
  if (worded)
    warn(
      `pandoc left out markup that it does not know, with the words in it, such as "${worded.replace(/\s+/g, " ").slice(0, 60)}".`,
    );
}

/** In the sandbox, the one way in which pandoc gives up a file's pictures is as the attachments of a notebook. */
async function attachPictures(
  document: Document,
  input: Uint8Array | string,
  format: PandocFormat,
  options: ReadOptions,
): Promise<void> {
  const images: Image[] = [];
  eachBlockAndNote(document, (block) => block.kind === "image" && images.push(block));
  const outcome =
    images.length > 0 ? await pandoc(["--from", format, "--to", "ipynb"], input, options) : undefined;
  if (!outcome || outcome.fault) return;
  type Files = Record<string, Record<string, string | string[]>>;
  const { cells } = JSON.parse(String(outcome.output)) as { cells: { attachments?: Files }[] };
  const files = new Map(cells.flatMap(({ attachments = {} }) => Object.entries(attachments)));
  for (const image of images) {
    const [type, data] = Object.entries(files.get(percentDecoded(String(image.source))) ?? {})[0] ?? [];
    if (data)
      image.source = Buffer.from(
        [data].flat().join(""),
        type!.includes("svg") && data.includes("<") ? "utf8" : "base64",
      );
  }
}

/** Undefined, after a warning, where pandoc cannot be used and the file can still be printed as typed. */
export async function readWithPandoc(
  bytes: Uint8Array,
  format: PandocFormat,
  options: ReadOptions,
): Promise<Document | undefined> {
  function giveUp(fault: string, advice: string): undefined {
    if (NOT_TYPED.includes(format))
      throw inputError(
        `this ${NAMES[format]} file cannot be read: ${fault}. ${advice}${advice ? ", or save" : "Save"} it as DOCX.`,
      );
    options.warn(
      `this ${NAMES[format]} file is printed as typed: ${fault}.${advice && ` ${advice} to have it typeset.`}`,
    );
  }
  if (!options.programs) return giveUp("it needs pandoc, which may not be run here", "");
  if (!HOLD_PICTURES.includes(format)) checkSize(bytes.length, LIMITS.textBytes, "text");
  const text = format === "odt" ? undefined : await decodeText(bytes, options);
  const input = text && format === "rtf" ? (await import("./rtf.js")).mendRtf(text) : (text ?? bytes);

  const parse = (source: Uint8Array | string) =>
    pandoc(["--from", format, "--to", "json", "--standalone", "--verbose"], source, options);
  let [source, parsed] = [text ?? "", await parse(input)];
  const mended = format === "latex" && parsed ? withWordsKept(source, parsed.remarks) : source;
  const again = mended === source ? undefined : await parse(mended);
  if (again && !again.fault) [source, parsed] = [mended, again];
  if (!parsed) return giveUp("it needs pandoc", "Install pandoc 2.15 or later");
  if (parsed.fault && /(?:Unknown|unrecognized) option.*--sandbox/i.test(parsed.remarks))
    return giveUp("this pandoc is too old to have a sandbox", "Install pandoc 2.15 or later");
  if (parsed.fault) return giveUp(parsed.fault, "");
  const tree = JSON.parse(String(parsed.output)) as PandocTree;
  const toHtml = ["--from", "json", "--to", "html5", "--mathml", "--wrap=none", "--no-highlight"];
  const written = await pandoc(toHtml, printable(tree), options);
  if (!written || written.fault) return giveUp(written?.fault ?? "it needs pandoc", "");

  reportRemarks(parsed.remarks, source, options);
  const document = await readHtml(written.output, {
    ...options,
    encoding: "utf-8",
    keepAll: true,
    leaveOut: (reason, text, how) => how?.certain === true && options.leaveOut(reason, text, how),
  });
  if (HOLD_PICTURES.includes(format)) await attachPictures(document, input, format, options);
  return { ...document, metadata: metadataOf(tree) };
}
