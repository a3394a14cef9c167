/** Word stores a character of the Symbol or Wingdings font by its place in that font, often moved up by 0xf000. */

const PRIVATE_USE = 0xf000;
/** Adobe's Symbol encoding from 0x20, and from 0xa0. */
const SYMBOL_LOW =
  " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼";
const SYMBOL_HIGH =
  "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪\ufffd⟩∫";
/** The Wingdings that AutoCorrect, bullets and forms use. */
const WINGDINGS: Record<number, string> = {
  ...{ 0x20: " ", 0x28: "☎", 0x2a: "✉", 0x46: "☞", 0x4a: "☺", 0x4b: ":|", 0x4c: "☹", 0xab: "★" },
  ...{ 0x6c: "●", 0x6e: "■", 0x75: "◆", 0x76: "❖", 0x9f: "•", 0xa1: "○", 0xa7: "▪", 0xd8: "➢" },
  ...{ 0x6f: "☐", 0x71: "☐", 0x72: "☐", 0xa8: "☐", 0x78: "☒", 0xfb: "✗", 0xfc: "✓", 0xfd: "☒", 0xfe: "☑" },
  ...{ 0xdf: "←", 0xe0: "→", 0xe1: "↑", 0xe2: "↓", 0xe7: "⇐", 0xe8: "⇒", 0xef: "⇦", 0xf0: "⇨", 0xf3: "⇔" },
};

export function isSymbolFont(font = ""): boolean {
  return /^symbol$|dings/i.test(font);
}

/** U+FFFD where the character is not known. */
export function symbolCharacter(font: string | undefined, code: number): string {
  const place = code >= PRIVATE_USE && code <= PRIVATE_USE + 0xff ? code - PRIVATE_USE : code;
  if (!isSymbolFont(font) || place > 0xff)
    return place >= 0x20 && place <= 0xffff ? String.fromCharCode(place) : "\ufffd";
  if (/^symbol$/i.test(font!)) return SYMBOL_LOW[place - 0x20] ?? SYMBOL_HIGH[place - 0xa0] ?? "\ufffd";
  return (/^wingdings$/i.test(font!) && WINGDINGS[place]) || "\ufffd";
}
