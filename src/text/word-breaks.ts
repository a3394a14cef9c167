// Thai, Lao, Khmer and Burmese put no spaces between words, so only a dictionary can find where a row may end.

const RUNS = /[\u0e01-\u0eff\u1000-\u109f\u1780-\u17ff]+/g;
/** Signs of repetition and abbreviation, and full stops. They stay with the word before them. */
const neverStarts = () => /[\p{M}ๆฯໆຯ។-៚၊။]/u;
/** The time that Intl.Segmenter takes grows with the square of a text's length, so it is given pieces. */
const PIECE = 500;

let segmenter: Intl.Segmenter | undefined;

/** The offsets at which a word of those scripts follows another with no space. Undefined if the text has none. */
export function wordBreaks(text: string): Set<number> | undefined {
  if (text.search(RUNS) < 0) return undefined;
  segmenter ??= new Intl.Segmenter("th", { granularity: "word" });
  const breaks = new Set<number>();
  for (const { 0: run, index: start } of text.matchAll(RUNS)) {
    for (let from = 0; from < run.length;) {
      const starts = Array.from(
        segmenter.segment(run.slice(from, from + PIECE)),
        ({ index }) => from + index,
      );
      // The last words of a piece may have been cut short, so they are taken again with the next.
      const isCut = from + PIECE < run.length;
      const sure = isCut && starts.length > 3 ? starts.slice(0, -2) : starts;
      for (const at of sure.slice(1)) if (!neverStarts().test(run[at]!)) breaks.add(start + at);
      from = sure === starts ? from + PIECE : sure.at(-1)!;
    }
  }
  return breaks;
}
