import type { Language, Profile } from "../../src/model/printer.js";

/** What a printer says of itself. */
interface Identity {
  maker: string;
  /** Maker, model and descriptions together. */
  text: string;
  /** The entries of CMD, as `plain` leaves them. */
  commandSets: string[];
}

/** A model's name takes at most this many words, as in "Line Printer II" or "NT-80-V-UL". */
const MOST_WORDS = 5;
/** Without its maker, a model's name counts only if it could hardly be anything else: "tmt88v", but not "2380". */
const DISTINCTIVE = /^(?=.*[a-z])(?=.*\d).{5,}$/;

/** Laser and inkjet printers list impact languages among their emulations. */
const PAGE_LANGUAGE = /pcl|pjl|postscript|escpr|escpage|^(ps|pdf|urf|ejl)$/;
/** Inkjets, impact tills that have no profile, and the wider kin of pocket printers that have one. */
export const UNSUPPORTED =
  /\b(sp[257]\d\d|stylus|tm[- ]?[uj] ?(?!220)\d|srp[- ]?2[78]\d|((esc)?pos|xp|[rg]p)[- ]?76|m02[- ]?(s|pro)\b|a6[- ]?pro)/i;

/** The languages that an entry of CMD stands for. OKI's own Microline mode is none of platen's. */
const COMMAND_SETS: [RegExp, Language[]][] = [
  [/^star/, ["star-line", "starprnt", "star-raster"]],
  [/escpos/, ["escpos"]],
  [/^(escp(?!os)|epson)/, ["escp", "escp2"]],
  [/^(ibm|prp|ppds|proprinter)/, ["proprinter"]],
  [/^(microline|ml)$/, []],
];

/** OKI, Panasonic and Lexmark number their 24-pin and wide models in these ways, and name no pins in CMD. */
const NOT_NARROW_NINE_PINS =
  /(?<!\d)\d{1,2}(9\d|\d1)(?!\d)|(?<!\d)(3410|4410|6[13]00|[58][14][08]0)(?!\d)|kx-?p ?(2\d|3\d|1\d2|1[5-9])/i;

/**
 * For a model with no profile, one of the same language, pins and width; the first that fits is taken. `id` is
 * absent where there is none. A rule with both `commandSet` and `text` is met by either.
 */
const STAND_INS: { id?: string; commandSet?: RegExp; text?: RegExp }[] = [
  // Over Bluetooth these give only a short name.
  { id: "cat-gb01", text: /^\s*(gb0[12]|gt01|mx07|mx11)\b/i },
  { id: "cat-gb03", text: /^\s*gb03\b/i },
  { id: "cat-mx05", text: /^\s*mx(0[5689]|10)\b/i },
  { id: "phomemo-m02", text: /^\s*(mr\.in )?m02\b/i },
  { id: "phomemo-t02", text: /^\s*t02\b/i },
  { id: "phomemo-m08f", text: /^\s*m08f\b/i },
  { id: "star-tsp100", text: /\btsp ?1\d\d(?!\d| ?iv)/i },
  { id: "star", text: /\bstar\b.*\b(tsp ?[4-7]\d\d|tup ?5|fvp)/i },
  { commandSet: /^star/ },
  { id: "epson-tm-u220", text: /\btm[- ]?u ?220/i },
  { id: "escpos-58", text: /\b((pos|xp|zj|tm[- ]?t|printer)[- ]?58(\d\d)?(?!\d)|58 ?mm)/i },
  {
    id: "escpos-58",
    text: /\b(tm[- ]?(p[26]0|m10)|ct[- ]?s2\d\d|pt[- ]?2\d0|m(tp|pt)[- ]?(ii|2)\b|spp[- ]?r2)/i,
  },
  {
    id: "escpos-80",
    commandSet: /escpos/,
    text: /\b(esc\/?pos|tm[- ]?[tml] ?\d|srp-3|ct-s[3-8]|(pos|xp|printer)[- ]?80|receipt)/i,
  },
  // Epson gives its wide carriages numbers of four digits.
  { id: "epson-lq-2190", text: /\b(lq[- ]?(2[01][789]0|1[01]70)|dlq[- ]?\d)/i },
  { id: "epson-lq-1050", text: /\blq[- ]?\d{4}/i },
  // Each of these claims no more downloaded letters than the models that it stands in for have.
  { id: "epson-dfx-5000", text: /\b(dfx[- ]?\d|fx[- ]?(100|185|286)(?!\d))/i },
  { id: "epson-lx-1050", text: /\blx[- ]?\d{4}/i },
  { id: "epson-fx-1050", text: /\bfx[- ]?\d{4}/i },
  { id: "epson-lq-500", text: /\blq[- ]?(4[05]0|5[015]0|8[056]0)/i },
  // ESCPL2 alone is also the language of inkjets; the 24-pin Proprinter beside it marks an impact printer.
  { id: "escp2", commandSet: /^(escp2|escp24|prpxl24)/, text: /\b(lq[- ]?\d|esc\/p ?2)/i },
  { id: "escp", commandSet: /^escp9$/, text: /\b[lf]x[- ]?\d{2,3}(?!\d)/i },
  { text: NOT_NARROW_NINE_PINS },
  { text: /proprinter.*(xl|24)/i },
  { id: "escp", commandSet: /^(escp|epson|epsonfx)$/, text: /\b(esc\/p\b|microline|kx-p1\d{3})/i },
  { id: "proprinter", commandSet: /^(ibm|ibmppr|prpii9?|proprinter)$/, text: /proprinter/i },
];

export function words(text: string): string[] {
  return (
    text
      .toLowerCase()
      .replaceAll("+", " plus ")
      .match(/[a-z0-9]+/g) ?? []
  );
}

export function plain(text: string): string {
  return words(text).join("");
}

function identify({ deviceId = "", description }: { deviceId?: string; description: string }): Identity {
  // The first key may still have the id's two length bytes before it.
  const field = (keys: string) =>
    new RegExp(`(?:^.{0,2}|;)\\s*(?:${keys})\\s*:([^;]*)`, "is").exec(deviceId)?.[1] ?? "";
  const maker = field("MFG|MANUFACTURER");
  return {
    maker,
    text: [maker, field("MDL|MODEL"), field("DES|DESCRIPTION"), description].join(" ").replaceAll("_", " "),
    commandSets: field("CMD|COMMAND SET").split(",").map(plain).filter(Boolean),
  };
}

/** Every run of whole words, joined, so that "TM-T88V" is found in "TM T88V" but not in "TM-T88VI". */
function runs(text: string): Set<string> {
  const all = words(text);
  const lengths = Array.from({ length: MOST_WORDS }, (_, index) => index + 1);
  return new Set(
    all.flatMap((_, start) => lengths.map((length) => all.slice(start, start + length).join(""))),
  );
}

export const isGeneric = ({ name }: Profile) => name.startsWith("Generic ");

export function makerOf(profile: Profile): string {
  return profile.id.split("-")[0]!;
}

/** The names by which a model may call itself. */
export function modelNames(profile: Profile): string[] {
  const fromId = profile.id.slice(makerOf(profile).length).replace(/-ibm$/, "");
  const fromName = profile.name.replace(/^\S+|\(.*/g, "");
  return [profile.id, fromId, fromName, ...(profile.aliases ?? [])].map(plain);
}

function bestModel(models: Profile[], identity: Identity): string | undefined {
  const said = runs(identity.text);
  const saysMaker = (profile: Profile, text: string) =>
    words(text).some((word) => word.startsWith(makerOf(profile)));
  // Clones copy model names, so another maker's name rules a model out only if that maker has profiles here.
  const knownMaker = models.some((profile) => saysMaker(profile, identity.maker));
  const score = (profile: Profile) => {
    const sameMaker = saysMaker(profile, identity.text);
    if (knownMaker && !sameMaker) return 0;
    const found = modelNames(profile).filter(
      (name) => said.has(name) && (sameMaker || DISTINCTIVE.test(name)),
    );
    return Math.max(0, ...found.map((name) => name.replace(makerOf(profile), "").length));
  };
  return (
    models
      .map((profile) => ({ id: profile.id, score: score(profile) }))
      .filter(({ score }) => score > 0)
      // A variant, such as the Korean one, gives the same name as its plain model, which has the shorter id.
      .sort((a, b) => b.score - a.score || a.id.length - b.id.length)[0]?.id
  );
}

/** The languages that a printer says it speaks just now; undefined where it does not say. */
function languagesOf({ commandSets, text }: Identity): Language[] | undefined {
  const said = /\bibm mode\b/i.test(text) ? ["ibm"] : commandSets;
  const known = COMMAND_SETS.filter(([entry]) => said.some((name) => entry.test(name)));
  return known.length > 0 ? known.flatMap(([, languages]) => languages) : undefined;
}

/** The model whose name matches at the greatest length, or else one that can stand in for it. */
export function suggestAmong(
  profiles: Profile[],
  found: { deviceId?: string; description: string },
): string | undefined {
  const identity = identify(found);
  if (identity.commandSets.some((name) => PAGE_LANGUAGE.test(name))) return undefined;
  // Many printers can be switched to another language, and then their own profiles are wrong.
  const languages = languagesOf(identity);
  const speaking = profiles.filter(({ language }) => languages?.includes(language) ?? true);
  const model = bestModel(
    speaking.filter((profile) => !isGeneric(profile)),
    identity,
  );
  if (model || UNSUPPORTED.test(identity.text)) return model;
  return STAND_INS.find(
    ({ id, commandSet, text }) =>
      (!id || speaking.some((profile) => profile.id === id)) &&
      (text?.test(identity.text) || identity.commandSets.some((name) => commandSet?.test(name))),
  )?.id;
}
