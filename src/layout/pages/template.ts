import { cellWidth } from "../../text/cells.js";
import { inputError } from "../../model/errors.js";
import { withoutHints } from "../lines/characters.js";
import { fitting, spaces } from "../lines/spans.js";

const FIELDS = ["page", "title", "author", "date", "section"] as const;
type Field = (typeof FIELDS)[number];
type Fields = Partial<Record<Field, string>> & { page: string };

type Piece = { field: Field } | { text: string };
/** The left, centre and right parts of a header or footer. */
export type Template = [Piece[], Piece[], Piece[]];

const GAP = 2;
const ELLIPSIS = "...";

/** One part stands at the left, and two at the left and the right. Gives nothing for an empty template. */
export function parseTemplate(option: string, source: string): Template | undefined {
  if (source.trim() === "") return undefined;
  const parts = source.split("|").map((part) => parsePart(option, part.trim()));
  if (parts.length > 3)
    throw inputError(`\`${option}\` has ${parts.length} parts. Give at most three, as left|centre|right.`);
  const [left = [], second = [], third] = parts;
  return third ? [left, second, third] : [left, [], second];
}

function parsePart(option: string, part: string): Piece[] {
  return part.split(/\{([^{}]*)\}/).map((text, index) => {
    if (index % 2 === 0) return { text };
    const field = FIELDS.find((name) => name === text);
    if (field) return { field };
    const known = FIELDS.map((name) => `{${name}}`).join(", ");
    throw inputError(`\`${option}\` has the unknown field {${text}}. The fields are ${known}.`);
  });
}

/** Fills a template in. Where it is too long, its longest pieces are shortened, and the page number last of all. */
export function fillTemplate(
  template: Template,
  fields: Fields,
  width: number,
  rightOffset = 0,
): { text: string; cutsNumber: boolean } {
  for (let most = width; most >= 0; most--) {
    const [left = "", centre = "", right = ""] = template.map((part) => fillPart(part, fields, most));
    const leftEnd = left ? cellWidth(left) + GAP : 0;
    const centreCells = cellWidth(centre);
    const before = leftEnd + (centre ? centreCells + GAP : 0);
    const rightCells = right ? cellWidth(right) : -GAP;
    if (before + rightCells > width) continue;

    const rightAt = right ? Math.max(before, width - Math.max(rightCells, rightOffset)) : width + GAP;
    const centreAt = Math.max(leftEnd, Math.min((width - centreCells) >> 1, rightAt - GAP - centreCells));
    let text = left;
    if (centre) text += spaces(centreAt - cellWidth(text)) + centre;
    if (right) text += spaces(rightAt - cellWidth(text)) + right;
    return { text, cutsNumber: false };
  }
  return { text: fields.page.slice(-width).padStart(width), cutsNumber: fields.page.length > width };
}

function fillPart(part: Piece[], fields: Fields, most: number): string {
  const fillPiece = (piece: Piece) => {
    if ("text" in piece) return shorten(piece.text, most);
    return piece.field === "page" ? fields.page : shorten(fields[piece.field] ?? "", most);
  };
  return withoutHints(part.map(fillPiece).join("")).trim();
}

function shorten(text: string, cells: number): string {
  if (fitting(text, 0, cells) === text.length) return text;
  const mark = cells >= 2 * ELLIPSIS.length ? ELLIPSIS : "";
  return text.slice(0, fitting(text, 0, cells - mark.length)).trimEnd() + mark;
}
