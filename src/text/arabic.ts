// Gives each Arabic letter the form that joins it to its neighbours. Unicode has a character for each such form.

const [NON_JOINER, JOINER, TATWEEL, LAM] = ["\u200c", "\u200d", "\u0640", "\u0644"];
/** The blocks of presentation forms. Each letter's stand in the order isolated, final, initial, medial. */
const FORM_RANGES = [
  [0xfe80, 0xfefc],
  [0xfb50, 0xfbe9],
  [0xfbfc, 0xfbff],
] as const;
/** Kurdish and Uyghur write the vowel ae as a heh that never joins the letter after it. */
const AE: [string, string[]] = ["\u06d5", ["\ufee9", "\ufeea"]];
const arabicLetter = () => /^(?=\p{L})[\u0620-\u06d5\u06ee-\u06ff\u0750-\u077f\u0870-\u08c8]/u;

const table = new Map<string, string[]>();

/** The forms of each letter, and of lam with each alef. It is filled on first use. */
function formTable(): Map<string, string[]> {
  if (table.size > 0) return table;
  table.set(...AE);
  for (const [first, last] of FORM_RANGES)
    for (let code: number = first; code <= last; code++) {
      const form = String.fromCharCode(code);
      const letters = form.normalize("NFKC");
      table.set(letters, [...(table.get(letters) ?? []), form]);
    }
  return table;
}

/** Whether a character is a letter that should join its neighbours, and Unicode has no forms for it. */
export function lacksForms(character: string): boolean {
  return arabicLetter().test(character) && character !== TATWEEL && !formTable().has(character);
}

function joinsBack(cluster = ""): boolean {
  return arabicLetter().test(cluster) && formTable().get(cluster[0]!)?.length !== 1;
}

function joinsOn(cluster = ""): boolean {
  if (cluster.includes(NON_JOINER)) return false;
  const forms = formTable().get(cluster[0] ?? "");
  return forms ? forms.length === 4 : cluster[0] === TATWEEL || cluster.includes(JOINER);
}

/**
 * Takes clusters in logical order, and gives each in its joined form. Lam and alef become one character in the lam's
 * place, and the alef's is left empty.
 */
export function joinedForms(clusters: readonly string[]): string[] {
  const result = [...clusters];
  for (const [at, cluster] of clusters.entries()) {
    const next = clusters[at + 1] ?? "";
    const forms = formTable().get(cluster[0]!);
    if (!forms || result[at] === "") continue;
    const back = joinsBack(cluster) && joinsOn(clusters[at - 1]) ? 1 : 0;
    const on = joinsOn(cluster) && (joinsBack(next) || cluster.includes(JOINER)) ? 2 : 0;
    const ligature =
      on && cluster[0] === LAM && next && !cluster.includes(JOINER) && formTable().get(LAM + next[0]);
    if (ligature) [result[at], result[at + 1]] = [ligature[back] + cluster.slice(1) + next.slice(1), ""];
    else result[at] = forms[back + on] + cluster.slice(1);
  }
  return result;
}
