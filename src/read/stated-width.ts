import type { Image } from "../model/document.js";

/** CSS's units of length. An em is taken at a browser's usual 16 pixels. */
const PER_INCH: Record<string, number> = { px: 96, pt: 72, pc: 6, in: 1, cm: 2.54, mm: 25.4, em: 6, rem: 6 };

/** A picture's width as a reading states it: "120", "3cm" or "50%". */
export function parseWidth(stated = ""): Image["width"] {
  const [, amount, unit = ""] = /^([\d.]+)\s*(%|[a-z]*)/.exec(stated.trim().toLowerCase()) ?? [];
  const size = Number(amount) / (unit === "%" ? 100 : (PER_INCH[unit || "px"] ?? NaN));
  if (!(size > 0)) return undefined;
  return unit === "%" ? { share: Math.min(size, 1) } : { inches: size };
}
