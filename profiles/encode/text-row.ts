import { codePointName, isAscii } from "../../src/text/characters.js";
import { cellWidth } from "../../src/text/cells.js";
import { inputError } from "../../src/model/errors.js";
import type { Row, Style } from "../../src/model/page.js";
import type { Printer } from "../../src/model/printer.js";
import { chooseCodePages, type Places, usableCodePages } from "./code-pages.js";
import { type GlyphImages, glyphImages, SECOND_PASS_INCHES } from "./glyph-graphics.js";
import { BS, type CommandSet } from "../languages/command-set.js";
import { checkWidth, type Printable } from "./paper-feed.js";
import { overstrikeMethod, type Repertoire, units, type Way } from "./repertoire.js";

const STYLES = ["bold", "italic", "underline"] as const;

/** One more trip of the head along a row. */
interface Pass {
  bytes: string;
  column: number;
}

type Passes = Map<string, Pass>;

/** A row while it is being written. */
interface Draft extends Pass {
  twoByte: boolean;
  /** Later passes, by what they are for: `level` ones before the paper moves, and `lower` ones just after. */
  level: Passes;
  lower: Passes;
}

function addToPass(passes: Passes, name: string, column: number, bytes: string, cells: number): void {
  const pass = passes.get(name) ?? { bytes: "", column: 0 };
  passes.set(name, { bytes: pass.bytes + " ".repeat(column - pass.column) + bytes, column: column + cells });
}

/** Gives a function that starts a page: it plans for the page's rows, and gives the writer of each in turn. */
export function textRowWriter(
  printer: Printer,
  commands: CommandSet,
  repertoire: Repertoire,
): (rows: Row[]) => (row: Row) => Printable {
  const overstrike = overstrikeMethod(printer);
  const codePages = usableCodePages(printer);
  const drawn = new Map<string, GlyphImages>();

  function wayOf(cluster: string): Way {
    const way = repertoire.way(cluster);
    if (way) return way;
    const name = [...cluster].map(codePointName).join(" ");
    throw inputError(
      `${printer.profile.id} cannot print ${name}. Remove control characters, and spell the text for this printer.`,
    );
  }

  function nearestStyle(style: Style): Style {
    return style.italic && !commands.styles.italic ? { bold: style.bold, underline: true } : style;
  }

  function restyle(from: Style, to: Style): string {
    let bytes = "";
    for (const name of STYLES)
      if (!from[name] !== !to[name]) bytes += commands.styles[name]?.[to[name] ? "on" : "off"] ?? "";
    return bytes;
  }

  function setTwoByte(draft: Draft, on: boolean): void {
    if (draft.twoByte !== on) draft.bytes += commands.twoByte![on ? "on" : "off"];
    draft.twoByte = on;
  }

  /** Types characters of one byte and one cell each, with whatever has to be struck over them. */
  function type(draft: Draft, bytes: string, style: Style, accent?: string): void {
    const underline = style.underline && !commands.styles.underline;
    const bold = style.bold && !commands.styles.bold;
    if (overstrike === "backspace" && (underline || bold || accent)) {
      for (const each of bytes) {
        if (underline) draft.bytes += "_" + BS;
        draft.bytes += bold && each !== " " ? each + BS + each : each;
      }
      if (accent) draft.bytes += BS + accent;
    } else draft.bytes += bytes;
    if (overstrike === "return") {
      if (bold) addToPass(draft.level, "bold", draft.column, bytes, bytes.length);
      if (underline)
        addToPass(draft.level, "underline", draft.column, "_".repeat(bytes.length), bytes.length);
      if (accent) addToPass(draft.level, "accent", draft.column, accent, 1);
    }
    draft.column += bytes.length;
  }

  function draw(draft: Draft, cluster: string, { glyph }: Way & { kind: "glyph" }, style: Style): void {
    const key = STYLES.map((name) => (style[name] ? 1 : 0)).join("") + cluster;
    if (!drawn.has(key)) drawn.set(key, glyphImages(glyph, style, printer, commands.graphics!));
    const { level, lower } = drawn.get(key)!;
    const cells = cellWidth(cluster);
    level.forEach((image, pass) => {
      if (pass === 0) draft.bytes += image;
      else addToPass(draft.level, `glyphs ${pass}`, draft.column, image, cells);
    });
    lower.forEach((image, pass) => addToPass(draft.lower, `glyphs ${pass}`, draft.column, image, cells));
    draft.column += cells;
  }

  function finish({ bytes, column, level, lower }: Draft): Printable {
    checkWidth(`a row of ${column} columns`, column, printer);
    let ink = bytes;
    for (const pass of level.values()) ink += commands.returnHead + pass.bytes;
    if (lower.size === 0) return { ink };
    const feed = commands.graphics!.feed!;
    ink += commands.returnHead + feed(SECOND_PASS_INCHES);
    ink += [...lower.values()].map((pass) => pass.bytes).join(commands.returnHead);
    return { ink, feed: feed(printer.cellInches.height - SECOND_PASS_INCHES) };
  }

  /** Reads the whole page, so an unprintable character is also refused before any of the page is sent. */
  function planCodePages(rows: Row[]): number[] {
    const series: Places[] = [];
    for (const { spans } of rows)
      for (const { text } of spans)
        for (const unit of units(text)) {
          const way = isAscii(unit) ? undefined : wayOf(unit);
          if (way?.kind === "code-page") series.push(way.places);
        }
    return chooseCodePages(series);
  }

  return (rows) => {
    const plan = planCodePages(rows).values();
    // Among several code pages, an earlier page may have left any one selected.
    let codePage = codePages.length === 1 ? codePages[0]![1] : undefined;

    function write(draft: Draft, unit: string, style: Style): void {
      const way = isAscii(unit) ? undefined : wayOf(unit);
      setTwoByte(draft, way?.kind === "two-byte");
      if (!way) type(draft, unit, style);
      else if (way.kind === "overstrike") type(draft, way.letter, style, way.accent);
      else if (way.kind === "glyph") draw(draft, unit, way, style);
      else if (way.kind === "two-byte") {
        draft.bytes += way.bytes;
        draft.column += 2;
      } else {
        const number = plan.next().value!;
        if (number !== codePage) draft.bytes += commands.selectCodePage!(number);
        codePage = number;
        type(draft, way.places.get(number)!, style);
      }
    }

    return (row) => {
      const draft: Draft = { bytes: "", column: 0, twoByte: false, level: new Map(), lower: new Map() };
      let style: Style = {};
      for (const span of row.spans) {
        const next = nearestStyle(span);
        draft.bytes += restyle(style, next);
        style = next;
        for (const unit of units(span.text)) write(draft, unit, style);
      }
      // Every row ends in the plain state, so that a job can stop or resume at any of them.
      setTwoByte(draft, false);
      draft.bytes += restyle(style, {});
      return finish(draft);
    };
  };
}
