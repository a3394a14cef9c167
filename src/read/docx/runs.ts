/** The text of one Word paragraph, with tracked changes accepted. */
import type { Image, Inline } from "../../model/document.js";
import { linkAfter, rubyText, scripted } from "../html/assemble.js";
import type { TextStyle } from "../html/style.js";
import { childNamed, type Element, findAll, isElement, names, textOf } from "../html/tree.js";
import { isOn, property, type Styles, valueOf } from "./styles.js";

/** What a part of the document refers to. */
export interface Story {
  styles: Styles;
  address(relationship: string | undefined): string | undefined;
  image(relationship: string | undefined): Uint8Array;
  /** Asks for a note, and says whether there is one. */
  useNote(id: string): boolean;
}

export interface Content {
  run: (Inline | Image)[];
  /** Text boxes that are anchored in the paragraph. */
  boxes: Element[];
}

const SKIPPED = names("pPr rPr del moveFrom sdtPr sdtEndPr");
const CHARACTERS = new Map([
  ["tab", "\t"],
  ["ptab", "\t"],
  ["noBreakHyphen", "-\u2060"],
  ["softHyphen", "\xad"],
]);
/** The Symbol font from 0x41 to 0x7a, which is how older documents write Greek letters. */
const SYMBOL_LETTERS = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ";
/** The marks that give a formula's parts their places when it is written on one line. */
const FORMULA_PARTS = new Map([
  ["sup", "^"],
  ["sub", "_"],
  ["num", ""],
  ["den", "/"],
  ["rad", "√"],
  ["d", ""],
]);

function symbol({ attributes }: Element): string {
  const code = parseInt(attributes.char ?? "", 16);
  if (code < 0xf000 && attributes.font !== "Symbol" && !attributes.font?.includes("dings"))
    return String.fromCharCode(code);
  return (attributes.font === "Symbol" && SYMBOL_LETTERS[(code & 0xff) - 0x41]) || "\ufffd";
}

function formula(element: Element): string {
  if (element.name === "t") return element.children.join("");
  const inner = element.children.filter(isElement).map(formula).join("");
  if (element.name === "nary") return (valueOf(childNamed(element, "naryPr"), "chr") ?? "∫") + inner;
  const mark = FORMULA_PARTS.get(element.name);
  if (mark === undefined || !inner) return inner;
  return mark + (inner.length > 1 || element.name === "d" ? `(${inner})` : inner);
}

/** `inherited` is the run formatting of the paragraph's style. */
export function paragraphContent(paragraph: Element, inherited: Element[], story: Story): Content {
  const { run, boxes }: Content = { run: [], boxes: [] };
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
    (function visit(element: Element) {
      const { name, attributes } = element;
      if (name === "txbxContent") return void boxes.push(element);
      if (name === "blip" || name === "imagedata")
        run.push({ kind: "image", alt, source: story.image(attributes.embed ?? attributes.id) });
      element.children.filter(isElement).forEach(visit);
    })(drawing);
  }

  function addRun(element: Element): void {
    const direct = childNamed(element, "rPr");
    const id = valueOf(direct, "rStyle");
    const styleNames = story.styles.names(id);
    // The Hyperlink style's underline means nothing on paper.
    const named = styleNames.includes("hyperlink") ? [] : story.styles.properties(id, "rPr");
    const chain = [direct, ...named, ...inherited];
    if (isOn(property(chain, "vanish"))) return;
    const style: TextStyle = {};
    if (isOn(property(chain, "b"))) style.bold = true;
    if (isOn(property(chain, "i"))) style.italic = true;
    if (isOn(property(chain, "u"))) style.underline = true;
    if (styleNames.some((name) => /verbatim|code/.test(name))) style.verbatim = true;
    const script = /^(super|sub)script$/.exec(property(chain, "vertAlign")?.attributes.val ?? "")?.[1];
    const write = (text: string) =>
      run.push({ kind: "text", text: script ? scripted(text, script as "super" | "sub") : text, ...style });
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
        return write(symbol(element));
      case "br":
      case "cr":
        return /page|column/.test(attributes.type ?? "") ? write(" ") : run.push({ kind: "break" });
      case "footnoteReference":
      case "endnoteReference": {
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
      case "fldChar":
        return markField(attributes.fldCharType);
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
        return run.push({ kind: "text", text: formula(element), verbatim: true });
      default:
        return visitChildren(element, write);
    }
  }

  function visitChildren(element: Element | undefined, write: (text: string) => void): void {
    for (const node of element?.children ?? []) if (isElement(node)) visit(node, write);
  }

  visitChildren(paragraph, (text) => run.push({ kind: "text", text }));
  return { run, boxes };
}
