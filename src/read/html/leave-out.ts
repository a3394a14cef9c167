/** Takes parts of a page out, on the record. */
import type { LeaveOut } from "../omissions.js";
import { BLOCKS, type Element, isElement, isLink, names, type Node, prune, wordsOf } from "./tree.js";

/** What is written in these is a label, a choice or the site's small print, however long. */
const NEVER_MISSED = names("button label select svg nav footer dialog");
/** A shorter line with a link in it is a label, such as "Posted in News". */
const LEAST_LINKED_CHARACTERS = 25;
/** The small print that every site has, and an excerpt that breaks off. */
const NOT_THE_TEXT =
  /\buses? cookies|\bcookies (are|that|to)\b|Cookies|©|newsletter|e-?mail.address|(\.{3}|…)\]?$/;

/** The lines that someone might miss: those that are neither labels nor mostly links. */
function realLines(nodes: Node[]): string[] {
  const lines: string[] = [];
  let [plain, linked] = ["", 0];
  function endLine(): void {
    const line = plain.replace(/\s+/g, " ").trim();
    const isText = linked === 0 || line.length > Math.max(linked, LEAST_LINKED_CHARACTERS);
    if (line && isText && !NOT_THE_TEXT.test(line)) lines.push(line);
    [plain, linked] = ["", 0];
  }
  function visit(node: Node): void {
    if (!isElement(node)) plain += node;
    else if (isLink(node)) linked += wordsOf(node).trim().length;
    else if (!NEVER_MISSED.has(node.name)) {
      if (BLOCKS.has(node.name)) endLine();
      node.children.forEach(visit);
      if (BLOCKS.has(node.name)) endLine();
    }
  }
  nodes.forEach(visit);
  endLine();
  return lines;
}

/** Records these nodes, and says whether they may go. */
export function leaveOutNodes(nodes: Node[], leaveOut: LeaveOut, reason: string): boolean {
  return leaveOut(reason, nodes.map(wordsOf).join(" "), { realLines: realLines(nodes) });
}

/** Takes out each element for which there is a reason. */
export function leaveOutAll(
  root: Element,
  leaveOut: LeaveOut,
  reasonFor: (element: Element) => string | false | undefined,
): void {
  prune(root, (element) => {
    const reason = reasonFor(element);
    return Boolean(reason && leaveOutNodes([element], leaveOut, reason));
  });
}
