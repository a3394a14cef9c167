const NO_BREAK_SPACE = "\u00a0";
const WORD_JOINER = "\u2060";

/** What a typist would have typed. Each key is a set of characters. */
const PLAIN: Record<string, string> = {
  "‘’‚‛′‹›ʼʻ": "'",
  "“”„‟″«»": '"',
  "‐‒–−⁃": "-",
  "‑": "-" + WORD_JOINER,
  "—―": "--",
  "⸺": "----",
  "⸻": "------",
  "…": "...",
  "‥": "..",
  "․": ".",
  "•‣◦": "*",
  "⁄∕": "/",
  "‼": "!!",
  "⁇": "??",
  "⁈": "?!",
  "⁉": "!?",
  ﬀ: "ff",
  ﬁ: "fi",
  ﬂ: "fl",
  ﬃ: "ffi",
  ﬄ: "ffl",
  ﬅﬆ: "st",
  ĳ: "ij",
  Ĳ: "IJ",
  // Spaces of a typesetter's widths.
  "\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a\u205f": " ",
  "\u2007\u202f": NO_BREAK_SPACE,
  // The ideographic space indents paragraphs, so layout must neither trim nor shrink it.
  "\u3000": NO_BREAK_SPACE.repeat(2),
  "\ufeff": WORD_JOINER,
};

export function plainEquivalent(character: string): string | undefined {
  return Object.entries(PLAIN).find(([characters]) => [...characters].includes(character))?.[1];
}
