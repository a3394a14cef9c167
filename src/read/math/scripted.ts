const SCRIPTS = { plain: "0123456789+-−=()", super: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾", sub: "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎" };

/** A raised or lowered number stays so, or 10³ would read as 103. Letters, as in 2nd, are left on the line. */
export function scripted(text: string, script: "super" | "sub"): string {
  if (!/\d/.test(text) || !/^[\d\s,+−=()-]+$/.test(text)) return text;
  return text.replace(/[^\s,]/g, (character) => SCRIPTS[script][SCRIPTS.plain.indexOf(character)]!);
}
