/** The text of one Word paragraph, with tracked changes accepted. */
import type { Block, Image, Inline } from "../../model/document.js";
import type { Warn } from "../../model/errors.js";
import { checkBox } from "../html/list-marks.js";
import { linkAfter, rubyText } from "../html/assemble.js";
import type { TextStyle } from "../html/style.js";
import { childNamed, childrenNamed, type Element, findAll, isElement, names, textOf } from "../html/tree.js";
import { scripted } from "../math/scripted.js";
import { linearOmml } from "../math/omml.js";
import type { LeaveOut } from "../omissions.js";
import { isOn, property, type Styles, valueOf } from "./styles.js";
import { isSymbolFont, symbolCharacter } from "./symbols.js";

/** What a part of the document refers to. */
export interface Story {
  styles: Styles;
  leaveOut: LeaveOut;
  warn: Warn;
  diagram(relationship: string | undefined): Block[];
  address(relationship: string | undefined): string | undefined;
  image(relationship: string | undefined): Uint8Array;
  /** Asks for a note, and says whether there is one. */
  useNote(id: string): boolean;
}

export interface Content {
  run: (Inline | Image)[];
  /** Text boxes that are anchored in the paragraph. */
  boxes: Element[];
  diagrams: Block[];
  /** Of the smallest letters, in half points. */
  size: number;
}

const SKIPPED = names("pPr rPr moveFrom sdtPr sdtEndPr");
const CHARACTERS = new Map([
  ["tab", "\t"],
  ["ptab", "\t"],
  ["noBreakHyphen", "-\u2060"],
  ["softHyphen", "\xad"],
]);
/** DrawingML measures in English Metric Units. */
const EMU_PER_INCH = 914_400;
/** Word's size where no style gives one, in half points. */
const DEFAULT_SIZE = 20;

/** The characters of an element, with no formatting and with a line end after each paragraph. */
export function typedText(element: Element): string {
  const { name, children } = element;
  if (name === "t" || name === "delText") return children.join("");
  if (name === "pPr") return "";
  return (
    CHARACTERS.get(name) ?? children.filter(isElement).map(typedText).join("") + (name === "p" ? "\n" : "")
  );
}

/** `inherited` is the run formatting of the paragraph's style. */
export function paragraphContent(paragraph: Element, inherited: Element[], story: Story): Content {
  const content: Content = { run: [], boxes: [], diagrams: [], size: Infinity };
  const { run, boxes, diagrams } = content;
  // The fields that are open, and where in the run each began.
  const fields: { instruction: string; start: number }[] = [];

  function addLink(start: number, url: string | undefined): void {
    if (url) run.push(...linkAfter(run.slice(start), url));
  }

  function markField(type: string | undefined): void {
    if (type === "begin") fields.push({ instruction: "", start: run.length });
    const field = type === "end" ? fields.pop() : undefined;
    if (field) addLink(field.start, /HYPERLINK\s+"([^"]+)"/.exec(field.instruction)?.[1]);
  }

  function addDrawing(drawing: Element): void {
    const alt = findAll(drawing, "docPr")[0]?.attributes.descr ?? "";
    const inches = Number(findAll(drawing, "extent")[0]?.attributes.cx) / EMU_PER_INCH;
    (function visit(element: Element) {
      const { name, attributes } = element;
      if (name === "txbxContent") return void boxes.push(element);
      if (name === "blip" || name === "imagedata")
        run.push({
          kind: "image",
          alt,
          source: story.image(attributes.embed ?? attributes.id),
          ...(inches > 0 && { width: { inches } }),
        });
      if (name === "relIds") for (const block of story.diagram(attributes.dm)) diagrams.push(block);
      if (name === "textpath" && attributes.string)
        run.push({ kind: "text", text: ` ${attributes.string} ` });
      if (name === "chart" || (name === "OLEObject" && /equation/i.test(attributes.ProgID ?? ""))) {
        const what = name === "chart" ? "chart" : "formula";
        story.warn(
          `a ${what} in the DOCX cannot be read, and its place is marked. Paste it as a picture to print it.`,
        );
        run.push({ kind: "text", text: `[${alt || what}]`, italic: true });
      }
      element.children.filter(isElement).forEach(visit);
    })(drawing);
  }

  function symbol(font: string | undefined, code: number): string {
    const character = symbolCharacter(font, code);
    if (character === "\ufffd")
      story.warn("some signs of a symbol font are not known, and print as a replacement mark.");
    return character;
  }

  function addFormula(formula: Element): void {
    linearOmml(formula)
      .split("\n")
      .forEach((text, at) => {
        if (at > 0) run.push({ kind: "break" });
        run.push({ kind: "text", text, verbatim: true });
      });
  }

  function addRun(element: Element): void {
    const direct = childNamed(element, "rPr");
    const id = valueOf(direct, "rStyle");
    const styleNames = story.styles.names(id);
    // The Hyperlink style's underline means nothing on paper.
    const named = styleNames.includes("hyperlink") ? [] : story.styles.properties(id, "rPr");
    const chain = [direct, ...named, ...inherited];
    if (isOn(property(chain, "vanish")) && story.leaveOut("hidden text", typedText(element))) return;
    if (textOf(childNamed(element, "t"), 1))
      content.size = Math.min(
        content.size,
        Number(property(chain, "sz")?.attributes.val ?? story.styles.size) || DEFAULT_SIZE,
      );
    const style: TextStyle = {};
    if (isOn(property(chain, "b"))) style.bold = true;
    if (isOn(property(chain, "i"))) style.italic = true;
    if (isOn(property(chain, "u"))) style.underline = true;
    if (isOn(property(chain, "strike")) || isOn(property(chain, "dstrike"))) style.struck = true;
    if (styleNames.some((name) => /verbatim|code/.test(name))) style.verbatim = true;
    const script = /^(super|sub)script$/.exec(property(chain, "vertAlign")?.attributes.val ?? "")?.[1];
    const font = property(chain, "rFonts")?.attributes.ascii;
    const write = (typed: string) => {
      const isCoded = isSymbolFont(font) && !childNamed(element, "sym");
      const text = isCoded
        ? typed.replace(/[!-~\xa1-\xff\uf020-\uf0ff]/g, (each) => symbol(font, each.charCodeAt(0)))
        : typed;
      run.push({ kind: "text", text: script ? scripted(text, script as "super" | "sub") : text, ...style });
    };
    visitChildren(element, write);
  }

  function visit(element: Element, write: (text: string) => void): unknown {
    const { name, attributes } = element;
    if (SKIPPED.has(name)) return;
    if (CHARACTERS.has(name)) return write(CHARACTERS.get(name)!);
    switch (name) {
      case "r":
        return addRun(element);
      case "t":
        return write(element.children.join("").replaceAll("\n", " "));
      case "sym":
        return write(symbol(attributes.font, parseInt(attributes.char ?? "", 16)));
      case "del":
        return story.leaveOut("tracked deletions", typedText(element), { certain: true });
      case "br":
      case "cr":
        return /page|column/.test(attributes.type ?? "") ? write(" ") : run.push({ kind: "break" });
      case "footnoteReference":
      case "endnoteReference":
      case "commentReference": {
        const id = `${name.replace("Reference", "")}-${attributes.id}`;
        return story.useNote(id) && run.push({ kind: "note", id });
      }
      case "hyperlink": {
        const start = run.length;
        visitChildren(element, write);
        return addLink(start, story.address(attributes.id));
      }
      case "instrText":
        if (fields.length > 0) fields.at(-1)!.instruction += element.children.join("");
        return;
      case "fldChar": {
        const box = childNamed(childNamed(element, "ffData"), "checkBox");
        if (box) write(checkBox(isOn(childNamed(box, "checked") ?? childNamed(box, "default"))));
        return markField(attributes.fldCharType);
      }
      case "drawing":
      case "pict":
      case "object":
        return addDrawing(element);
      case "AlternateContent": {
        // Each choice says the same again for another version of Word. The fallback is the plainest.
        const choice = childNamed(element, "Fallback") ?? childNamed(element, "Choice");
        return choice && visitChildren(choice, write);
      }
      case "ruby":
        visitChildren(childNamed(element, "rubyBase"), write);
        return write(rubyText(textOf(childNamed(element, "rt"))));
      case "oMath":
        return addFormula(element);
      case "oMathPara":
        return childrenNamed(element, "oMath").forEach((formula) => {
          run.push({ kind: "break" }, { kind: "break" });
          addFormula(formula);
          run.push({ kind: "break" }, { kind: "break" });
        });
      default:
        return visitChildren(element, write);
    }
  }

  function visitChildren(element: Element | undefined, write: (text: string) => void): void {
    for (const node of element?.children ?? []) if (isElement(node)) visit(node, write);
  }

  visitChildren(paragraph, (text) => run.push({ kind: "text", text }));
  return content;
}
