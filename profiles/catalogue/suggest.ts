import type { Profile } from "../../src/model/printer.js";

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
/** Star's TSP100 before the IV prints only graphics, and its SP models speak Star's impact language. */
const UNSUPPORTED = /\b(tsp ?1\d\d(?! ?iv)|sp[257]\d\d|stylus)/i;
const NARROW_ROLL = /(?<!\d)58(\d\d)?(?!\d)/;

/** Tried in order; each takes a command set or, failing all of those, what the printer calls itself. */
const GENERIC: { id: string; commandSet: RegExp; text: RegExp }[] = [
  { id: "star", commandSet: /^star/, text: /\bstar\b.*\b(tsp|tup|fvp|mcp)/i },
  {
    id: "escpos-80",
    commandSet: /escpos/,
    text: /\b(esc\/?pos|tm-[tmpl]\d|srp-3|ct-s\d|(pos|xp|printer)[- ]?(58|80)|receipt)/i,
  },
  // ESCPL2 alone is also the language of inkjets; the 24-pin Proprinter beside it marks an impact printer.
  { id: "escp2", commandSet: /^(escp2|escp24|prpxl24)/, text: /\b(d?lq-?\d|esc\/p ?2)/i },
  {
    id: "escp",
    commandSet: /^(escp9?|epson|epsonfx)$/,
    text: /\b((lx|d?fx)-\d{2,4}\b|esc\/p\b|microline|kx-p[12]\d{3})/i,
  },
  { id: "proprinter", commandSet: /^(ibm|ibmppr|prpii9?|proprinter)$/, text: /proprinter/i },
];

function words(text: string): string[] {
  return (
    text
      .toLowerCase()
      .replaceAll("+", " plus ")
      .match(/[a-z0-9]+/g) ?? []
  );
}

function plain(text: string): string {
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

function makerOf(profile: Profile): string {
  return profile.id.split("-")[0]!;
}

/** The names by which a model may call itself. */
function modelNames(profile: Profile): string[] {
  const fromId = profile.id.slice(makerOf(profile).length);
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

function bestGeneric({ text, commandSets }: Identity): string | undefined {
  if (UNSUPPORTED.test(text)) return undefined;
  const generic =
    GENERIC.find(({ commandSet }) => commandSets.some((name) => commandSet.test(name))) ??
    GENERIC.find((candidate) => candidate.text.test(text));
  return generic?.id === "escpos-80" && NARROW_ROLL.test(text) ? "escpos-58" : generic?.id;
}

/** The model whose name matches at the greatest length, or else the generic profile of the printer's language. */
export function suggestAmong(
  profiles: Profile[],
  found: { deviceId?: string; description: string },
): string | undefined {
  const identity = identify(found);
  if (identity.commandSets.some((name) => PAGE_LANGUAGE.test(name))) return undefined;
  const models = profiles.filter(({ name }) => !name.startsWith("Generic "));
  // Star's printers can be switched to ESC/POS, and then their own profiles are wrong.
  const escpos = identity.commandSets.includes("escpos") && !identity.commandSets.includes("star");
  const candidates = escpos ? models.filter(({ language }) => language === "escpos") : models;
  return bestModel(candidates, identity) ?? bestGeneric(identity);
}
