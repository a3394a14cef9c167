import { oneLine } from "../../src/text/controls.js";
import { inputError } from "../../src/model/errors.js";
import type {
  PaperName,
  Pitch,
  Printer,
  PrinterSettings,
  Profile,
  RollProfile,
  SheetProfile,
} from "../../src/model/printer.js";

type Settings = Required<PrinterSettings>;
type Grid = Omit<Printer, "profile" | "settings">;
/** The values that a profile has for each setting. A setting that does not apply is absent. */
type Choices = { [Name in keyof Settings]?: readonly Settings[Name][] };

export const MILLIMETRES_PER_INCH = 25.4;
/** Every pitch is a whole number of these: condensed "17" is 7/120 inch. */
const STEPS_PER_INCH = 120;
const CELL_STEPS: Record<Pitch, number> = { 10: 12, 12: 10, 15: 8, 17: 7, 20: 6 };

/** Sizes are inches. `columns` is the longest row that stays on the paper, at 10 an inch. */
export const PAPERS: Record<PaperName, { width: number; height: number; columns: number }> = {
  letter: { width: 8.5, height: 11, columns: 80 },
  a4: { width: 210 / MILLIMETRES_PER_INCH, height: 297 / MILLIMETRES_PER_INCH, columns: 80 },
  legal: { width: 8.5, height: 14, columns: 80 },
  "fanfold-11": { width: 8.5, height: 11, columns: 80 },
  "fanfold-12": { width: 8.5, height: 12, columns: 80 },
  "fanfold-wide": { width: 14.875, height: 11, columns: 136 },
};

/** Wide fanfold does not fit a narrow carriage. */
export function papersFor(carriageColumns: number): PaperName[] {
  const names = Object.keys(PAPERS) as PaperName[];
  return carriageColumns > PAPERS.letter.columns ? names : names.filter((name) => name !== "fanfold-wide");
}

function choices(profile: Profile): Choices {
  if (profile.feed === "roll") {
    return {
      font: profile.fonts.b ? ["a", "b"] : ["a"],
      cut: profile.cutter ? ["page", "reading", "none"] : ["none"],
      // Receipt printers print a row on LF, and most pass over CR.
      lineEnding: ["lf", "crlf"],
    };
  }
  return {
    pitch: profile.pitches,
    quality: profile.letterQuality ? ["draft", "letter"] : ["draft"],
    linesPerInch: [6, 8],
    paper: papersFor(profile.carriageColumns),
    lineEnding: ["crlf", "lf", "cr"],
    overstrike: [true, false],
  };
}

function defaults(profile: Profile): Settings {
  const sheet = profile.feed === "sheet";
  return {
    pitch: sheet && !profile.pitches.includes(10) ? profile.pitches[0]! : 10,
    quality: "draft",
    linesPerInch: 6,
    paper: sheet ? profile.paper : "letter",
    font: "a",
    cut: !sheet && profile.cutter ? "page" : "none",
    lineEnding: profile.lineEnding,
    overstrike: true,
  };
}

/** Lists values as "a, b or c". */
export function either(values: readonly unknown[]): string {
  return values.length > 1 ? `${values.slice(0, -1).join(", ")} or ${values.at(-1)}` : `only ${values[0]}`;
}

function refusal(profile: Profile, name: keyof Settings, value: unknown): string | undefined {
  const offered = choices(profile);
  const values: readonly unknown[] | undefined = offered[name];
  if (values?.includes(value)) return undefined;
  const asked = `\`${name}: ${oneLine(typeof value === "string" ? `"${value}"` : String(value))}\``;
  if (values) return `${profile.id} has no ${asked}; it has ${either(values)}.`;
  // The command passes true whenever overstrike has not been turned off.
  if (name === "overstrike" && value === true) return undefined;
  const kind = profile.feed === "roll" ? "a roll" : "sheets or fanfold";
  const others = Object.keys(offered).map((other) => `\`${other}\``);
  return `${asked} does not apply to ${profile.id}, which prints on ${kind}. Leave it out, or use ${either(others)}.`;
}

function sheetGrid(profile: SheetProfile, settings: Settings): Grid {
  const { width, height, columns } = PAPERS[settings.paper];
  const rowSteps = Math.min(columns, profile.carriageColumns) * CELL_STEPS[10];
  const cellSteps = CELL_STEPS[settings.pitch];
  return {
    columns: Math.floor(rowSteps / cellSteps),
    formRows: Math.floor(height * settings.linesPerInch),
    cellInches: { width: cellSteps / STEPS_PER_INCH, height: 1 / settings.linesPerInch },
    paperInches: { width, height },
  };
}

function rollGrid(profile: RollProfile, settings: Settings): Grid {
  const font = profile.fonts[settings.font]!;
  return {
    columns: font.columns,
    formRows: 0,
    cellInches: {
      width: font.widthDots / profile.dotsPerInch,
      height: profile.rowDots / profile.dotsPerInch,
    },
    paperInches: { width: profile.paperMillimetres / MILLIMETRES_PER_INCH, height: 0 },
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
  return { profile, settings, ...grid };
}
