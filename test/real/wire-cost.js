// What a reading costs on the wire. The benchmark prints these figures, and wire-cost.test.ts holds them.
import { readFileSync } from "node:fs";
import { join } from "node:path";

/** Article 1 of the Universal Declaration of Human Rights, to the length of a short essay. The corpus has no Georgian. */
const GEORGIAN = (
  "ყველა ადამიანი დაბადებულია თავისუფალი და თანასწორი თავისი ღირსებითა და უფლებებით. " +
  "მათ მინიჭებული აქვთ გონება და სინდისი და ერთმანეთის მიმართ უნდა იქცეოდნენ ძმობის სულისკვეთებით.\n\n"
).repeat(40);

/** A file of the corpus, a profile, and the most bytes that it may take for each character of the preview. */
export const WIRE_LIMITS = [
  ["as-found/ru-v-ovrage.txt", "escpos-58", 1.3],
  ["as-found/ru-v-ovrage.txt", "escp2", 1.3],
  ["as-found/ru-v-ovrage.txt", "epson-fx-850", 1.3],
  ["as-found/pl-pan-tadeusz.txt", "epson-fx-850", 1.3],
  ["Georgian", "epson-tm-t88v", 1.3],
  ["books/alice.md", "epson-fx-850", 1.04],
  ["books/alice.md", "escp2", 1.04],
  ["books/alice.md", "escpos-80", 1.04],
];

export function readingOf(corpus, name) {
  if (name === "Georgian") return [{ name: "georgian.md", content: GEORGIAN }];
  return [{ name, content: readFileSync(join(corpus, name)) }];
}

/** `platen` is the library's exports. */
export async function bytesPerCharacter(platen, corpus, name, profile) {
  const reading = readingOf(corpus, name);
  const shown = await platen.preview(reading, { profile });
  return (await platen.encode(reading, { profile })).length / [...shown].length;
}
