// Every price that layout pays. The unit is one cell of slack, squared: a row that ends 5 cells short costs 25.

/** What a row costs for the way that it ends. */
export const LINE_COST = {
  /** A row reads almost as well when it ends in a dash as when it ends in a word. */
  dash: 2,
  /** A hyphen that the author typed adds no mark, but still holds the reader up. */
  typedHyphen: 12,
  /** An added hyphen is worth it when it saves about five cells. */
  hyphen: 25,
  /** On top of the hyphen, when the row above has one too. */
  secondHyphen: 20,
  /** Two rows for a paragraph that fits one. This is worth it only to avoid a fault on the page. */
  needlessWrap: 300,
  /** At a no-break space in a group wider than the measure, or between a word and its spaced punctuation. */
  reluctant: 600,
  /** A last row of one word, where the last two words are too long to share a row. */
  loneLastWord: 60,
};

/** A page that ends one row early looks like the gap after a paragraph. */
export const ONE_ROW_SHORT = 30;
/** In double spacing that is two rows of paper, and nearly as bad as a short page. */
export const ONE_SPACED_ROW_SHORT = 1400;
/** For each empty row of a short page, so that two slightly short pages beat one that is half empty. */
export const EMPTY_ROW = 150;
/** For each row of a footnote that is carried over to the next page. */
export const CARRIED_ROW = 40;
/** For each page, so that a chapter is set tighter rather than leave its last rows on a page of their own. */
export const NEW_PAGE = 60;

export interface GapChange {
  lines: number;
  cost: number;
}

/** The gaps that may change to fill a page. That between two paragraphs never does, as it would look like a section. */
export const GAP_CHANGE = {
  /** More room above a heading is hardly noticed. */
  aboveHeading: { lines: 1, cost: 200 },
  /** Only in double spacing, where an empty row is still left. */
  belowHeading: { lines: -1, cost: 400 },
  /** Around a quote, list or table, and between its parts. This shows more, so a paragraph is rather set longer. */
  setOff: { lines: 1, cost: 600 },
} satisfies Record<string, GapChange>;

/** The rules in the order in which they give way: the cheapest first. */
export const FAULT_COST = {
  "split-line": 700,
  "split-note": 900,
  "hyphen-across-page": 1200,
  "short-page": 1500,
  "split-row": 4000,
  "hyphen-ladder": 6000,
  "cut-word": 12_000,
  "late-note": 30_000,
  runt: 100_000,
  widow: 200_000,
  orphan: 200_000,
  "stranded-heading": 500_000,
};

export type Rule = keyof typeof FAULT_COST;
/** The last three are not choices: the header or paginated text did not fit the geometry. */
export type FaultKind = Rule | "cut-page-number" | "overwide-row" | "overlong-page";
