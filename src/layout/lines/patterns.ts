// Liang's hyphenation patterns, from the data files of the `hyphen` package.
//
// Each file is a script that holds one literal: [table of levels, trie, exceptions]. Running the script takes
// several times as long as reading the trie straight into typed arrays, which are also quicker to search.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

interface Patterns {
  /** The votes of each pattern, for the places before each of its letters and after the last. */
  table: number[][];
  /** By node, of which 0 is the root: where it hangs, and one more than its index in `table`, or 0. */
  parent: Int32Array;
  letter: Uint16Array;
  pattern: Uint16Array;
  /** A hash table from parent and letter to node. Its size is a power of two. */
  children: Int32Array;
  exceptions: Map<string, number[]>;
}

const DOT = 0x2e;
const EXCEPTION = /([^\s"{,]+)"?: (\[[^\]]*\])/g;

export function readPatterns(name: string): Patterns {
  const bytes = readFileSync(createRequire(import.meta.url).resolve(`hyphen/patterns/${name}.js`));
  const tableStart = bytes.indexOf("[", bytes.indexOf("(this, [") + "(this, [".length);
  const trieStart = bytes.indexOf("{", tableStart);
  // No entry is shorter than "a: 1,".
  const mostNodes = Math.ceil(bytes.length / 5);
  const patterns: Patterns = {
    table: JSON.parse(bytes.toString("latin1", tableStart, bytes.lastIndexOf(",", trieStart))) as number[][],
    parent: new Int32Array(mostNodes),
    letter: new Uint16Array(mostNodes),
    pattern: new Uint16Array(mostNodes),
    children: new Int32Array(2 ** Math.ceil(Math.log2(mostNodes + 1))),
    exceptions: new Map(),
  };
  const trieEnd = readTrie(bytes, trieStart, patterns);
  for (const [, word, hyphens] of bytes.toString("utf8", trieEnd).matchAll(EXCEPTION)) {
    // These are the places of the hyphens in the hyphenated spelling, so each counts those before it.
    const points = (JSON.parse(hyphens!) as number[]).map((at, before) => at - before);
    patterns.exceptions.set(word!, points);
  }
  return patterns;
}

/** Reads entries of the forms `a: 7`, `a: { ... }` and `a: [{ ... }, 7]`. Gives the offset after the last. */
function readTrie(bytes: Uint8Array, at: number, patterns: Patterns): number {
  const { parent, letter, pattern, children } = patterns;
  let nodes = 0;
  let open = 0;
  let node = 0;
  for (at++; at < bytes.length;) {
    let byte = bytes[at++]!;
    if (byte <= 0x20 || byte === 0x2c || byte === 0x5b || byte === 0x5d) continue;
    if (byte === 0x7b) open = node;
    else if (byte === 0x7d) {
      if (open === 0) break;
      node = open;
      open = parent[node]!;
    } else if (byte >= 0x30 && byte <= 0x39) {
      let index = 0;
      for (; byte >= 0x30 && byte <= 0x39; byte = bytes[at++]!) index = index * 10 + byte - 0x30;
      pattern[node] = index + 1;
      at--;
    } else {
      let code = byte === 0x22 ? bytes[at++]! : byte;
      if (code >= 0x80) code &= code >= 0xe0 ? 0x0f : 0x1f;
      while ((byte = bytes[at++]!) !== 0x3a) if (byte >= 0x80) code = (code << 6) | (byte & 0x3f);
      node = ++nodes;
      parent[node] = open;
      letter[node] = code;
      children[slotOf(patterns, open, code)] = node;
    }
  }
  return at;
}

/** The slot that holds a node's child, or the empty one where it belongs. */
function slotOf({ parent, letter, children }: Patterns, node: number, code: number): number {
  const mask = children.length - 1;
  for (let slot = (Math.imul(node, 40503) + code) & mask; ; slot = (slot + 1) & mask) {
    const child = children[slot]!;
    if (child === 0 || (parent[child] === node && letter[child] === code)) return slot;
  }
}

/**
 * The places from `first` to `last` at which a word in lower case may be hyphenated. Every pattern that occurs
 * in the word votes, and an odd highest vote allows a hyphen.
 */
export function hyphenPoints(patterns: Patterns, word: string, first: number, last: number): number[] {
  const exception = patterns.exceptions.get(word);
  if (exception) return exception.filter((at) => at >= first && at <= last);

  const { table, pattern, children } = patterns;
  const levels = new Array<number>(last + 1).fill(0);
  // A dot stands for each end of the word.
  for (let start = -1; start <= last; start++) {
    const offset = Math.max(0, start);
    for (let at = start, node = 0; at <= word.length; at++) {
      node = children[slotOf(patterns, node, at < 0 || at === word.length ? DOT : word.charCodeAt(at))]!;
      if (node === 0) break;
      if (pattern[node] === 0) continue;
      const votes = table[pattern[node]! - 1]!;
      for (let k = 0; k < votes.length && offset + k <= last; k++)
        if (votes[k]! > levels[offset + k]!) levels[offset + k] = votes[k]!;
    }
  }
  const points: number[] = [];
  for (let at = first; at <= last; at++) if (levels[at]! & 1) points.push(at);
  return points;
}
