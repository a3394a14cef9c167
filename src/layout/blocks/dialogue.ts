// Sets a play: rows of a speaker and a speech.
import type { Table } from "../../model/document.js";
import { cellWidth } from "../../text/cells.js";
import { append, appendAll, spaces, spansWidth } from "../lines/spans.js";
import { hasInk, styleInlines, type Cite, type StyledText } from "../lines/styled-text.js";
import { dueAfter, proseRows, proseUnits, verseUnits, type ProseStyle } from "./prose.js";
import { asOneParagraph, fixedUnit, type Unit } from "./unit.js";

const GUTTER = 2;
/** Speakers stand beside their speeches only if that leaves this many cells: enough for most lines of verse. */
const NARROWEST_SPEECH = 46;
/** One speaker in this many may be too long for the column of speakers, and stands above the speech instead. */
const RARE = 10;
/** A speech in several parts is verse if none of them is longer than this. Otherwise they are paragraphs. */
const LONGEST_VERSE_LINE = 80;
/** Where this share of the speeches have several lines, a speech of one line is verse too. */
const VERSE_SHARE = 0.2;
/** How far a line of verse turns over. It is less than in a poem, as a play's lines nearly fill narrow paper. */
const HANG = 2;

const cellsOf = ({ text, from, to }: StyledText) => cellWidth(text.slice(from, to));

export function* dialogueUnits(
  table: Table,
  style: ProseStyle,
  cite: Cite,
  pageLines: number,
): Generator<Unit> {
  const rows = (table.head ? [table.head, ...table.rows] : table.rows).map((row) =>
    row.length > 1 ? row : [[], ...row],
  );
  const column = speakerColumn(rows, style.width);
  const speechStyle = { ...style, width: style.width - column };
  const brokenSpeeches = rows.filter(([, speech = []]) => speech.some(({ kind }) => kind === "break"));
  const isVersePlay = brokenSpeeches.length >= rows.length * VERSE_SHARE;
  for (const [name = [], ...cells] of rows) {
    const speaker = styleInlines(name, { cite, style: { bold: true } }).filter(hasInk);
    const speech = cells.flatMap((cell) => styleInlines(cell, { cite })).filter(hasInk);
    const mayBeVerse = speech.length > 1 || (isVersePlay && speaker.length > 0);
    const isVerse = mayBeVerse && speech.every((line) => cellsOf(line) <= LONGEST_VERSE_LINE);
    const units = [
      ...asOneParagraph(
        isVerse ? verseUnits(speech, speechStyle, pageLines, HANG) : proseUnits(speech, speechStyle),
      ),
    ];
    const nameRows = proseRows(speaker, { ...style, justify: "left", hyphenator: undefined });
    const isBeside =
      units.length > 0 &&
      nameRows.length === 1 &&
      dueAfter(speaker) === 0 &&
      spansWidth(nameRows[0]!) + GUTTER <= column;
    const above = isBeside || nameRows.length === 0 ? [] : [fixedUnit(nameRows, dueAfter(speaker))];
    const indented = units.map((unit, index) => {
      const beside = isBeside && index === 0 ? nameRows[0]! : [];
      const variants = unit.variants.map((variant): typeof variant => ({
        ...variant,
        paint(spans, line) {
          const opening = line === 0 ? beside : [];
          appendAll(spans, opening);
          append(spans, spaces(column - spansWidth(opening)));
          variant.paint(spans, line);
        },
      }));
      return { ...unit, variants };
    });
    if (above[0] && indented[0]) indented[0].held = 1;
    const all = [...above, ...indented];
    if (all[0]) all[0].gap = 1;
    yield* all;
  }
}

/** The cells before a speech that its speaker stands in. 0 where the paper is too narrow for that. */
function speakerColumn(rows: Table["rows"], width: number): number {
  const widths = rows.map(([name = []]) => Math.max(...styleInlines(name, {}).map(cellsOf))).filter(Boolean);
  const fitting = widths.filter((cells) => cells + GUTTER <= width - NARROWEST_SPEECH);
  if (fitting.length === 0 || widths.length - fitting.length > widths.length / RARE) return 0;
  return fitting.reduce((most, cells) => Math.max(most, cells)) + GUTTER;
}
