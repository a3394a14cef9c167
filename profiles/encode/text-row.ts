import { inputError } from "../../src/model/errors.js";
import type { Row, Style } from "../../src/model/page.js";
import type { Printer } from "../../src/model/printer.js";
import { cellWidth } from "../../src/text/cells.js";
import { inkUnits } from "../../src/text/shaping.js";
import { visualSpans } from "../../src/text/visual.js";
import { codePointName, isAscii } from "../../src/text/characters.js";
import { BS, type CommandSet } from "../languages/command-set.js";
import type { Bitmap } from "./bitmap.js";
import { chooseCodePages, usableCodePages } from "./code-pages.js";
import { planDownloads } from "./downloads.js";
import { type GlyphImages, glyphImages, SECOND_PASS_INCHES, wordImages } from "./glyph-graphics.js";
import { letterStore } from "./letter-store.js";
import { checkWidth, type Printable } from "./paper-feed.js";
import { overstrikeMethod, type Repertoire, units, type Way } from "./repertoire.js";

export interface TextWriter {
  /** Follows the opening of the language. */
  opening: string;
  /** Writes a page's rows of text. It reads them all first, so an unprintable character is refused before any is sent. */
  page(rows: Row[]): Generator<Printable>;
}

/** A run of ASCII, a shaped word, or one other character. */
interface RowPart {
  unit: string;
  style: Style;
  /** Absent for ASCII. */
  way?: Way;
  /** Its shapes, if it can be downloaded, and their codes, if its row has found room for them. */
  cells?: Bitmap[];
  codes?: string;
}

const STYLES = ["bold", "italic", "underline"] as const;

/** One more trip of the head along a row. */
interface Pass {
  bytes: string;
  column: number;
}

type Passes = Map<string, Pass>;

/** A row while it is being written. */
interface Draft extends Pass {
  style: Style;
  twoByte: boolean;
  /** Later passes, by what they are for: `level` ones before the paper moves, and `lower` ones just after. */
  level: Passes;
  lower: Passes;
}

function addToPass(passes: Passes, name: string, column: number, bytes: string, cells: number): void {
  const pass = passes.get(name) ?? { bytes: "", column: 0 };
  passes.set(name, { bytes: pass.bytes + " ".repeat(column - pass.column) + bytes, column: column + cells });
}

/** `texts` are as for `createEncoder`. */
export function textWriter(
  printer: Printer,
  commands: CommandSet,
  repertoire: Repertoire,
  texts?: string[],
): TextWriter {
  const store = letterStore(printer);
  const downloads = store && planDownloads(printer, store, commands.downloading!, repertoire, texts);
  const slants = printer.settings.italics === "slant";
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
    return style.italic && !commands.styles.italic && !slants ? { bold: style.bold, underline: true } : style;
  }

  function setStyle(draft: Draft, style: Style): void {
    for (const name of STYLES)
      if (!draft.style[name] !== !style[name])
        draft.bytes += commands.styles[name]?.[style[name] ? "on" : "off"] ?? "";
    draft.style = style;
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

  function images({ unit, style, way, cells }: RowPart): GlyphImages {
    const graphics = commands.graphics!;
    if (way?.kind === "word")
      return wordImages(
        (width, height) => way.font(unit, width, height, style),
        cellWidth(unit),
        printer,
        graphics,
      );
    if (way?.kind === "glyph" && way.glyph) return glyphImages(way.glyph, style, printer, graphics);
    // An impact receipt printer has no room for a glyph's rows, so it gets the dots that would have been downloaded.
    return { level: [graphics.bitImage(cells![0]!, graphics.densities[0]!)], lower: [] };
  }

  function draw(draft: Draft, part: RowPart): void {
    const key = STYLES.map((name) => (part.style[name] ? 1 : 0)).join("") + part.unit;
    if (!drawn.has(key)) drawn.set(key, images(part));
    const { level, lower } = drawn.get(key)!;
    const cells = cellWidth(part.unit);
    level.forEach((image, pass) => {
      if (pass === 0) draft.bytes += image;
      else addToPass(draft.level, `glyphs ${pass}`, draft.column, image, cells);
    });
    lower.forEach((image, pass) => addToPass(draft.lower, `glyphs ${pass}`, draft.column, image, cells));
    draft.column += cells;
  }

  function finish({ bytes, column, level, lower }: Draft): Printable {
    checkWidth(`a row of ${column} columns`, column, printer);
    if (level.size + lower.size === 0) return { ink: bytes };
    const { returnHead, oneWay, graphics } = commands;
    let ink = bytes;
    for (const pass of level.values()) ink += returnHead + pass.bytes;
    if (lower.size > 0) ink += returnHead + graphics!.feed!(SECOND_PASS_INCHES);
    ink += [...lower.values()].map((pass) => pass.bytes).join(returnHead);
    if (oneWay) ink = oneWay.on + ink + returnHead + oneWay.off;
    return lower.size > 0
      ? { ink, feed: graphics!.feed!(printer.cellInches.height - SECOND_PASS_INCHES) }
      : { ink };
  }

  function partsOf({ spans }: Row): RowPart[] {
    const parts: RowPart[] = [];
    for (const span of visualSpans(spans)) {
      const style = nearestStyle(span);
      for (const unit of slants && style.italic ? inkUnits(span.text) : units(span.text)) {
        const way = isAscii(unit) ? undefined : wayOf(unit);
        parts.push({
          unit,
          style,
          way,
          cells: way || slants ? repertoire.cells(unit, style.italic) : undefined,
        });
      }
    }
    return parts;
  }

  /** A row whose letters do not all find room has them all drawn, so that they look alike. */
  function planRows(rows: Row[]): { definitions?: string; parts: RowPart[] }[] {
    const load = downloads?.startPage();
    return rows.map((row) => {
      const parts = partsOf(row);
      const loaded = parts.some(({ cells }) => cells)
        ? load!(parts.flatMap(({ cells }) => cells ?? []))
        : undefined;
      if (loaded) for (const part of parts) part.codes = part.cells?.map(loaded.codeOf).join("");
      return { definitions: loaded?.definitions, parts };
    });
  }

  function* page(rows: Row[]): Generator<Printable> {
    const planned = planRows(rows);
    const places = ({ way, codes }: RowPart) => (way?.kind === "code-page" && !codes ? [way.places] : []);
    const pageNumbers = chooseCodePages(planned.flatMap(({ parts }) => parts.flatMap(places))).values();
    const lastDownloading = planned.findLast(({ definitions }) => definitions !== undefined);
    // Among several code pages, an earlier page may have left any one selected.
    let codePage = codePages.length === 1 ? codePages[0]![1] : undefined;
    // Every page starts and ends in the printer's own set.
    let downloadedSet = false;

    function selectSet(draft: Draft, downloaded: boolean): void {
      if (downloadedSet !== downloaded)
        draft.bytes += commands.downloading!.select[downloaded ? "on" : "off"];
      downloadedSet = downloaded;
    }

    function write(draft: Draft, part: RowPart): void {
      const { unit, style, way, codes } = part;
      // A downloaded letter has its own slant, and the printer's italics are only safe in the printer's own set.
      const staysDownloaded =
        downloadedSet &&
        !way &&
        (style.italic && commands.styles.italic ? unit.trim() === "" : !downloads!.displaced.test(unit));
      const downloaded = codes !== undefined || staysDownloaded;
      setStyle(draft, downloaded ? { ...style, italic: false } : style);
      setTwoByte(draft, way?.kind === "two-byte" && !codes);
      selectSet(draft, downloaded);
      if (codes || !way) type(draft, codes ?? unit, style);
      else if (way.kind === "overstrike") type(draft, way.letter, style, way.accent);
      else if (way.kind === "glyph" || way.kind === "word") draw(draft, part);
      else if (way.kind === "two-byte") {
        draft.bytes += way.bytes;
        draft.column += 2;
      } else {
        const number = pageNumbers.next().value!;
        if (number !== codePage) draft.bytes += commands.selectCodePage!(number);
        codePage = number;
        type(draft, way.places.get(number)!, style);
      }
    }

    for (const row of planned) {
      const bytes = row.definitions ?? "";
      const draft: Draft = {
        bytes,
        column: 0,
        style: {},
        twoByte: false,
        level: new Map(),
        lower: new Map(),
      };
      for (const part of row.parts) write(draft, part);
      // Every row ends in the plain style, so that a job can stop at any of them. Later passes type plain ASCII.
      setTwoByte(draft, false);
      setStyle(draft, {});
      if (row === lastDownloading || draft.level.size > 0) selectSet(draft, false);
      yield finish(draft);
    }
  }

  return { opening: downloads?.opening ?? "", page };
}
