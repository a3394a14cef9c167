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

/** The same trie in typed arrays, which the search runs through for every long word of a book. */
export interface Patterns {
  /** By node. Node 0 is the root, and node n is character n - 1 of the packed strings. */
  parent: Int32Array;
  letter: Uint16Array;
  /** Where the votes of the pattern that ends at a node start in `votes`. 0 if none ends there. */
  firstVote: Int32Array;
  /** A hash table from parent and letter to node. Its size is a power of two. */
  children: Int32Array;
  /** The digits of each pattern in ASCII, with a space before and after. */
  votes: Uint8Array;
  exceptions: Map<string, number[]>;
}

export const LONGEST_WORD = 80;
const PACKED_ZERO = 32;
const SPACE = 0x20;
const DOT = 0x2e;

// One word at a time: its letters between two dots, and the highest vote for the place before each.
const dotted = new Uint16Array(LONGEST_WORD + 2);
const highest = new Uint8Array(LONGEST_WORD + 2);

export function unpackPatterns({ letters, depths, ends, votes, exceptions }: PackedPatterns): Patterns {
  const nodes = letters.length + 1;
  const patterns = {
    parent: new Int32Array(nodes),
    letter: new Uint16Array(nodes),
    firstVote: new Int32Array(nodes),
    children: new Int32Array(2 ** Math.ceil(Math.log2(nodes * 2))),
    votes: new TextEncoder().encode(` ${votes.join(" ")} `),
    exceptions: new Map(Object.entries(exceptions)),
  };
  const { parent, letter, firstVote, children } = patterns;
  const starts = [0, 1];
  for (const digits of votes) starts.push(starts[starts.length - 1]! + digits.length + 1);
  const parentAtDepth = [0];
  for (let node = 1; node < nodes; node++) {
    const depth = depths.charCodeAt(node - 1) - PACKED_ZERO;
    parent[node] = parentAtDepth[depth]!;
    letter[node] = letters.charCodeAt(node - 1);
    firstVote[node] = starts[ends.charCodeAt(node - 1) - PACKED_ZERO]!;
    parentAtDepth[depth + 1] = node;
    children[slotOf(patterns, parent[node]!, letter[node]!)] = node;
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
  const { exceptions, firstVote, votes, children } = patterns;
  const exception = exceptions.get(word);
  if (exception) return exception.filter((at) => at >= first && at <= last);

  const end = word.length + 1;
  for (let at = 1; at < end; at++) dotted[at] = word.charCodeAt(at - 1);
  dotted[0] = dotted[end] = DOT;
  highest.fill(0);
  for (let start = 0; start <= last + 1; start++) {
    for (let at = start, node = 0; at <= end; at++) {
      node = children[slotOf(patterns, node, dotted[at]!)]!;
      if (node === 0) break;
      // A pattern has no vote for the place before a dot that opens it.
      let place = start > 0 ? start - 1 : 0;
      for (let vote = firstVote[node]!; votes[vote] !== SPACE && place <= last; vote++, place++)
        if (votes[vote]! > highest[place]!) highest[place] = votes[vote]!;
    }
  }
  const points: number[] = [];
  for (let at = first; at <= last; at++) if (highest[at]! & 1) points.push(at);
  return points;
}
