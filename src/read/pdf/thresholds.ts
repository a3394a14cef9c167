// The thresholds by which a PDF's structure is guessed. An em is the size of the type in question.

/** Sizes of type, as multiples of the size that they are compared with. */
export const SIZE = {
  /** Rounding and OCR make one size vary by this share, and the next size is about a tenth away. */
  tolerance: 0.06,
  /** Clearly another size. */
  larger: 1.1,
  /** From here on it is a title or heading: 12 points over 10 is one, and 11 over 10 is not. */
  display: 1.12,
  /** A bold heading may be a point smaller than the text. */
  boldHeading: 0.88,
  /** Small capitals are no smaller than this. */
  smallCapitals: 0.75,
  /** Footnotes and captions are at least a point smaller than the text. */
  smallPrint: 0.95,
  /** Superscripts and subscripts are smaller than this. */
  script: 0.9,
  /** A drop capital is about two lines high, or more. */
  dropCapital: 1.8,
  /** Running heads are never larger. A row that is, and counts with the pages, heads a short chapter. */
  runningHead: 1.25,
};

/** Distances along a line, in ems. */
export const ACROSS = {
  /** Two pieces this close are in the same place. */
  samePlace: 0.1,
  /** A word space is about 0.25, and a kern is under 0.1. */
  wordSpace: 0.15,
  /** Where a space character was drawn, any visible gap is a space. */
  drawnSpace: 0.03,
  /** The ends of justified lines differ by this much, because punctuation may hang in the margin. */
  flush: 0.25,
  /** Less than any paragraph indent, and more than the drift of a scan. */
  indent: 0.6,
  /** An inner list is set in by at least this. */
  innerList: 0.8,
  /** Wider than a word space in justified text. */
  cellGap: 1.1,
  /** A page number stands this far from the words of its running head; a section's number is closer. */
  pageNumberGap: 1.5,
  /** A line this long is prose, whether or not its words are seen to run on. */
  proseLine: 15,
};

/** Distances down the page, in ems. */
export const DOWN = {
  /** A superscript's baseline is raised by more than this. */
  superscript: 0.15,
  subscript: 0.08,
  /** Baselines closer than this, in ems of the larger type, are one row with its scripts. */
  sameRow: 0.55,
  /** The same in ems of the smaller type, so that a large initial does not gather several rows. */
  sameRowSmall: 0.9,
  /** From baseline to baseline: the tightest setting, the usual one, and generous double spacing. */
  leastLeading: 0.8,
  usualLeading: 1.3,
  mostLeading: 2.8,
  /** This much more than the leading divides paragraphs. */
  paragraphGap: 0.2,
  /** The same within a sentence, where a tall formula may have pushed the lines apart. */
  gapInSentence: 0.6,
  /** Footnotes begin after at least this step from the text. */
  noteGap: 1.35,
  /** Rows farther apart are not in one table. */
  tableRow: 3.5,
};

/** Shares of the width of a column. */
export const WIDTH = {
  /** A line of ragged prose fills at least this much before a long word sends it over. */
  longLine: 0.45,
  /** Justified lines that are wider than this show a right margin of their own. */
  ownMargin: 0.5,
  /** A line that fills this much is text, and no byline. */
  fullLine: 0.7,
  /** What is set in farther is centred or right-aligned, and no quotation. */
  quoteInset: 0.25,
};

/** The most that a heading has. A bold sentence is one only if it is short, as in "Results." */
export const HEADING = { lines: 4, boldLines: 2, characters: 200, sentenceCharacters: 40, levels: 6 };

/** Lines are bold, italic or monospaced if this share of their text is. The rest may be a number or a symbol. */
export const NEARLY_ALL = 0.85;
