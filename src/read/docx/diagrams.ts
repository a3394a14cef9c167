/** The words of a SmartArt diagram, as a list that keeps its order and ranks (ECMA-376 part 1, 21.4.3). */
import type { Block } from "../../model/document.js";
import { childNamed, childrenNamed, type Element, findAll, textOf } from "../html/tree.js";
import { checkNesting } from "../limits.js";

export function diagramBlocks(data: Element): Block[] {
  const unread = new Map(
    findAll(data, "pt").map((point, at) => [point.attributes.modelId ?? String(at), point]),
  );
  const below = new Map<string | undefined, string[]>();
  const connections = findAll(data, "cxn").map(({ attributes }) => attributes);
  for (const { type = "parOf", srcId, destId = "" } of connections.sort(
    (a, b) => Number(a.srcOrd) - Number(b.srcOrd),
  )) {
    if (!below.has(srcId)) below.set(srcId, []);
    if (type === "parOf") below.get(srcId)!.push(destId);
  }
  const list = (items: Block[][]): Block[] =>
    items.length > 0 ? [{ kind: "list", tight: true, items }] : [];
  function items(id: string, depth: number): Block[][] {
    const point = unread.get(id);
    if (!unread.delete(id)) return [];
    checkNesting(depth);
    const lines = childrenNamed(childNamed(point, "t"), "p").map((line) => textOf(line, Infinity));
    const text = lines.join(" ").trim();
    const inner = (below.get(id) ?? []).flatMap((each) => items(each, depth + 1));
    return text ? [[{ kind: "paragraph", content: [{ kind: "text", text }] }, ...list(inner)]] : inner;
  }
  // The point for the whole diagram comes first, and leads to all that are connected.
  return list([...unread.keys()].flatMap((id) => items(id, 0)));
}
