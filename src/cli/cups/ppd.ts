import type { TypesetOptions } from "../../typeset/options/types.js";
import type { Printer } from "../../model/printer.js";
import { POINTS_PER_INCH } from "../../model/units.js";

// A roll has no length, but a PPD must give one.
const ROLL_INCHES = 11;
const STANDARD_SIZES: Record<string, string> = {
  "612 792": "Letter",
  "595 842": "A4",
  "612 1008": "Legal",
  "612 864": "FanFoldGerman",
};

/** The layout options that print dialogs offer. Their keywords are those of `lp -o`. */
const MENUS = {
  justify: {
    label: "Justification",
    choices: { left: "Left", full: "Full", right: "Right", center: "Centre" },
  },
  spacing: { label: "Spacing", choices: { 1: "Single", 2: "Double", 3: "Triple" } },
};

function menu(
  keyword: string,
  label: string,
  choices: Record<string, string>,
  chosen: string,
  code = "",
): string[] {
  return [
    `*OpenUI *${keyword}/${label}: PickOne`,
    `*OrderDependency: 10 AnySetup *${keyword}`,
    `*Default${keyword}: ${chosen}`,
    ...Object.entries({ [chosen]: chosen, ...choices }).map(
      ([name, text]) => `*${keyword} ${name}/${text}: "${code}"`,
    ),
    `*CloseUI: *${keyword}`,
  ];
}

/** The defaults of the menus, which an administrator may have changed with lpadmin. */
export function ppdDefaults(ppd: string): [string, string][] {
  return Object.keys(MENUS).flatMap((keyword): [string, string][] => {
    const value = new RegExp(`^\\*Default${keyword}: *(\\w+)`, "m").exec(ppd)?.[1];
    return value ? [[keyword, value]] : [];
  });
}

export function makePpd({ profile, paperInches }: Printer, filter: string, defaults: TypesetOptions): string {
  // The PPD specification allows only these characters in a model name, and 31 of them in the short one.
  const model = `platen ${profile.id}`.replace(/[^A-Za-z0-9 ./+-]/g, "-").slice(0, 31);
  const points = [paperInches.width, paperInches.height || ROLL_INCHES].map((inches) =>
    Math.round(inches * POINTS_PER_INCH),
  );
  const size = STANDARD_SIZES[points.join(" ")] ?? `w${points[0]}h${points[1]}`;
  const setSize = `<</PageSize[${points.join(" ")}]>>setpagedevice`;
  return [
    '*PPD-Adobe: "4.3"',
    '*FormatVersion: "4.3"',
    '*FileVersion: "1.0"',
    "*LanguageVersion: English",
    "*LanguageEncoding: ISOLatin1",
    '*PCFileName: "PLATEN.PPD"',
    '*Manufacturer: "platen"',
    `*Product: "(${model})"`,
    `*ModelName: "${model}"`,
    `*ShortNickName: "${model}"`,
    `*NickName: "${model}"`,
    '*PSVersion: "(3010.000) 0"',
    "*ColorDevice: False",
    "*cupsManualCopies: True",
    // CUPS guesses types from a few bytes, and takes some prose for a bitmap. The filter tells them apart itself.
    `*cupsFilter2: "*/* application/vnd.platen 10 ${filter}"`,
    ...menu("PageSize", "Paper", {}, size, setSize),
    ...menu("PageRegion", "Paper", {}, size, setSize),
    `*DefaultImageableArea: ${size}`,
    `*ImageableArea ${size}: "0 0 ${points.join(" ")}"`,
    `*DefaultPaperDimension: ${size}`,
    `*PaperDimension ${size}: "${points.join(" ")}"`,
    ...menu("justify", MENUS.justify.label, MENUS.justify.choices, defaults.justify ?? "left"),
    ...menu("spacing", MENUS.spacing.label, MENUS.spacing.choices, String(defaults.spacing ?? 1)),
    "",
  ].join("\n");
}
