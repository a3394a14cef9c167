// Liang's hyphenation patterns. The build packs those of each language as a PackedPatterns.

/**
 * A trie of patterns, node by node, each parent before its children. The first three strings hold one character
 * for each node, because a string loads much faster than an array does.
 */
export interface PackedPatterns {
  letters: string;
  /** The character's code is 32 plus the node's depth, from 0. */
  depths: string;
  /** The character's code is 32 where no pattern ends, and otherwise 33 plus the pattern's index in `votes`. */
  ends: string;
  /** Each pattern's digits, for the places before each of its letters and after the last. */
  votes: string[];
  /** Words with their own hyphenation points. */
  exceptions: Record<string, number[]>;
}

export interface Patterns extends PackedPatterns {
  /** By node. Node 0 is the root, and node n is character n - 1 of the packed strings. */
  parent: Int32Array;
  letter: Uint16Array;
  /** A hash table from parent and letter to node. Its size is a power of two. */
  children: Int32Array;
}

const PACKED_ZERO = 32;
const DIGIT_ZERO = 0x30;
const DOT = 0x2e;

export function unpackPatterns(packed: PackedPatterns): Patterns {
  const nodes = packed.letters.length + 1;
  const [parent, letter] = [new Int32Array(nodes), new Uint16Array(nodes)];
  const patterns = {
    ...packed,
    parent,
    letter,
    children: new Int32Array(2 ** Math.ceil(Math.log2(nodes * 2))),
  };
  const parentAtDepth = [0];
  for (let node = 1; node < nodes; node++) {
    const depth = packed.depths.charCodeAt(node - 1) - PACKED_ZERO;
    parent[node] = parentAtDepth[depth]!;
    letter[node] = packed.letters.charCodeAt(node - 1);
    parentAtDepth[depth + 1] = node;
    patterns.children[slotOf(patterns, parent[node]!, letter[node]!)] = node;
  }
  return patterns;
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
  const { exceptions, ends, children } = patterns;
  if (Object.hasOwn(exceptions, word)) return exceptions[word]!.filter((at) => at >= first && at <= last);

  const levels = new Array<number>(last + 1).fill(0);
  // A dot stands for each end of the word.
  for (let start = -1; start <= last; start++) {
    const offset = Math.max(0, start);
    for (let at = start, node = 0; at <= word.length; at++) {
      node = children[slotOf(patterns, node, at < 0 || at === word.length ? DOT : word.charCodeAt(at))]!;
      if (node === 0) break;
      const end = ends.charCodeAt(node - 1) - PACKED_ZERO;
      if (end === 0) continue;
      const votes = patterns.votes[end - 1]!;
      for (let k = 0; k < votes.length && offset + k <= last; k++) {
        const vote = votes.charCodeAt(k) - DIGIT_ZERO;
        if (vote > levels[offset + k]!) levels[offset + k] = vote;
      }
    }
  }
  const points: number[] = [];
  for (let at = first; at <= last; at++) if (levels[at]! & 1) points.push(at);
  return points;
}
