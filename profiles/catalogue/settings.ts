import { oneLine } from "../../src/text/controls.js";
import { inputError } from "../../src/model/errors.js";
import {
  dotsPerInchDown,
  drawnCell,
  isRasterLanguage,
  type Pitch,
  type Printer,
  type PrinterSettings,
  type Profile,
  type RollProfile,
  type SheetProfile,
} from "../../src/model/printer.js";
import { letterStore } from "../encode/letter-store.js";
import { findPaper, MILLIMETRES_PER_INCH, paperChoices, PAPERS, papersFor } from "./papers.js";
import { POINTS_PER_INCH } from "../../src/model/units.js";

type Settings = Required<PrinterSettings>;
type Grid = Omit<Printer, "profile" | "settings">;
/** The values that a profile has for each setting. A setting that does not apply is absent. */
type Choices = { [Name in keyof Settings]?: readonly Settings[Name][] };

const DARKNESSES = ["light", "normal", "dark"] as const;
const SINGLE_SHEETS = ["a4", "letter"] as const;
/** Inches. A Phomemo M08F has drawn a sheet in some way when it starts, and senses its end 10 mm early. */
const SINGLE_SHEET_FOOT = 0.75;
/** Rows. A length that was rounded, such as 11.666 inches, may fall this far short of a whole number of them. */
const ROUNDING = 0.01;
/** Every pitch is a whole number of these: condensed "17" is 7/120 inch. */
const STEPS_PER_INCH = 120;
const CELL_STEPS: Record<Pitch, number> = { 10: 12, 12: 10, 15: 8, 17: 7, 20: 6 };

export function settingChoices(profile: Profile): Choices {
  if (profile.feed === "roll") {
    const thermal: Choices = {
      font: profile.fonts.b ? ["a", "b"] : ["a"],
      cut: profile.cutter ? ["page", "reading", "none"] : ["none"],
    };
    if (isRasterLanguage(profile.language)) {
      // No source gives a command for the darkness of Star's raster.
      const darkness = profile.language === "star-raster" ? (["normal"] as const) : DARKNESSES;
      return { ...thermal, ...(profile.singleSheets && { paper: SINGLE_SHEETS }), drawn: [true], darkness };
    }
    return {
      ...thermal,
      drawn: profile.graphics && !profile.pins ? [false, true] : [false],
      // Receipt printers print a row on LF, and most pass over CR.
      lineEnding: ["lf", "crlf"],
      download: [true, false],
      italics: ["underline", "slant"],
    };
  }
  return {
    pitch: profile.pitches,
    quality: profile.letterQuality ? ["draft", "letter"] : ["draft"],
    linesPerInch: [6, 8],
    paper: papersFor(profile.carriageColumns),
    lineEnding: ["crlf", "lf", "cr"],
    overstrike: [true, false],
    download: [true, false],
  };
}

function defaults(profile: Profile): Settings {
  const sheet = profile.feed === "sheet";
  return {
    pitch: sheet && !profile.pitches.includes(10) ? profile.pitches[0]! : 10,
    quality: "draft",
    linesPerInch: 6,
    paper: sheet ? profile.paper : (profile.singleSheets ?? "letter"),
    font: "a",
    cut: !sheet && profile.cutter ? "page" : "none",
    lineEnding: profile.lineEnding,
    overstrike: true,
    download: true,
    italics: "underline",
    drawn: isRasterLanguage(profile.language),
    darkness: "normal",
  };
}

/** Lists values as "a, b or c". */
export function either(values: readonly unknown[]): string {
  return values.length > 1 ? `${values.slice(0, -1).join(", ")} or ${values.at(-1)}` : `only ${values[0]}`;
}

function refusal(profile: Profile, name: keyof Settings, value: unknown): string | undefined {
  const offered = settingChoices(profile);
  const values: readonly unknown[] | undefined = offered[name];
  if (values?.includes(value)) return undefined;
  const asked = `\`${name}: ${oneLine(typeof value === "string" ? `"${value}"` : String(value))}\``;
  if (name === "paper" && profile.feed === "sheet") {
    if (findPaper(String(value), profile.carriageColumns)) return undefined;
    return `${profile.id} has no ${asked}; it has ${paperChoices(profile.carriageColumns)}.`;
  }
  if (values) return `${profile.id} has no ${asked}; it has ${either(values)}.`;
  // The command passes true whenever overstrike has not been turned off.
  if ((name === "overstrike" || name === "download") && value === true) return undefined;
  if (name === "drawn" && value === false) return undefined;
  const paper = profile.feed === "roll" ? "a roll" : "sheets or fanfold";
  const hasFonts = name === "darkness" ? "has fonts of its own" : `prints on ${paper}`;
  const kind = isRasterLanguage(profile.language) ? "has no fonts" : hasFonts;
  const others = Object.keys(offered).map((other) => `\`${other}\``);
  return `${asked} does not apply to ${profile.id}, which ${kind}. Leave it out, or use ${either(others)}.`;
}

function sheetGrid(profile: SheetProfile, settings: Settings): Grid {
  const { width, height, columns, cut, form = height } = findPaper(settings.paper, profile.carriageColumns)!;
  const rowSteps = Math.min(columns, profile.carriageColumns) * CELL_STEPS[10];
  const cellSteps = CELL_STEPS[settings.pitch];
  const rowsIn = (inches: number) => Math.floor(inches * settings.linesPerInch + ROUNDING);
  const formRows = rowsIn(form);
  const lostRows = { top: 0, bottom: 0 };
  if (cut && profile.cutSheetMargins) {
    const { top, bottom } = profile.cutSheetMargins;
    const lost = formRows - rowsIn(height - (top + bottom) / POINTS_PER_INCH);
    lostRows.top = Math.min(lost, Math.round((top / POINTS_PER_INCH) * settings.linesPerInch));
    lostRows.bottom = lost - lostRows.top;
  }
  return {
    columns: Math.floor(rowSteps / cellSteps),
    formRows,
    formInches: form * settings.linesPerInch - formRows < ROUNDING ? formRows / settings.linesPerInch : form,
    lostRows,
    cellInches: { width: cellSteps / STEPS_PER_INCH, height: 1 / settings.linesPerInch },
    paperInches: { width, height },
  };
}

function rollGrid(profile: RollProfile, settings: Settings): Grid {
  const font = profile.fonts[settings.font]!;
  const rowDots = settings.drawn ? drawnCell(profile, settings.font).height : profile.rowDots;
  const rowInches = rowDots / dotsPerInchDown(profile);
  const roll = { width: profile.paperMillimetres / MILLIMETRES_PER_INCH, height: 0 };
  const { width, height } = profile.singleSheets ? PAPERS[settings.paper as "a4" | "letter"] : roll;
  return {
    columns: font.columns,
    formRows: Math.floor(height / rowInches),
    formInches: height,
    lostRows: { top: 0, bottom: height && Math.ceil(SINGLE_SHEET_FOOT / rowInches) },
    cellInches: { width: font.widthDots / profile.dotsPerInch, height: rowInches },
    paperInches: { width, height },
  };
}

/** Decides every setting and derives the grid. Refuses a setting that the profile lacks or that does not apply. */
export function setUpPrinter(profile: Profile, chosen: PrinterSettings = {}): Printer {
  const settings = defaults(profile);
  for (const name of Object.keys(settings) as (keyof Settings)[]) {
    const value = chosen[name];
    if (value === undefined) continue;
    const message = refusal(profile, name, value);
    if (message) throw inputError(message);
    Object.assign(settings, { [name]: value });
  }
  const grid = profile.feed === "sheet" ? sheetGrid(profile, settings) : rollGrid(profile, settings);
  const printer: Printer = { profile, settings, ...grid };
  // Drawn type has every letter and real italics.
  if (settings.drawn) Object.assign(settings, { download: false, italics: "underline" });
  if (settings.italics === "slant" && letterStore(printer)?.matrix !== "thermal") {
    settings.italics = "underline";
    printer.warning = `${profile.id} cannot download slanted letters with these settings, so italics are underlined`;
  }
  const condensesLetterQuality = settings.quality === "letter" && settings.pitch >= 17;
  if (condensesLetterQuality && profile.feed === "sheet" && profile.condensedLetterQuality === false) {
    settings.quality = "draft";
    printer.warning = `${profile.id} cannot condense letter quality, so it prints in draft. For letter quality give \`pitch: 12\` or 10`;
  }
  return printer;
}
