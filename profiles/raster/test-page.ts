import type { Row, Span } from "../../src/model/page.js";
import type { Printer } from "../../src/model/printer.js";
import { createRasterEncoder } from "./encoder.js";

const STYLES: Span[] = [
  { text: "Plain “quoted” – é" },
  { text: "Bold", bold: true },
  { text: "Italic", italic: true },
  { text: "Underline", underline: true },
];
const ASCII = String.fromCharCode(...Array.from({ length: 0x7f - 0x21 }, (_, i) => 0x21 + i));

/** A whole job, in pieces of whole commands, that shows the width, the styles and the darkness of drawn type. */
export async function drawnTestPage(printer: Printer): Promise<Uint8Array[]> {
  const { profile, settings, columns } = printer;
  const fitting = new RegExp(`\\S.{0,${columns - 1}}(?= |$)|\\S{${columns}}`, "g");
  const prose = (text: string, style?: Span): Row[] =>
    (text.match(fitting) ?? [""]).map((text) => ({ spans: [{ ...style, text }] }));
  const rows = [
    `platen test page for ${profile.id.replace(/[^ -~]/g, "")}`,
    `${profile.language}, ${columns} columns, drawn font ${settings.font}, darkness ${settings.darkness}.`,
    "",
    "Both ends of the bar should show.",
    "1234567890".repeat(columns).slice(0, columns),
    "|"
      .padEnd(columns - 1, "=")
      .concat("|")
      .slice(0, columns),
    "",
    "The block should be evenly black. If it is grey, charge the printer or print darker.",
    "█".repeat(columns),
    "",
    ASCII,
  ].flatMap((text) => prose(text));
  const page = { number: 1, rows: [...rows, ...STYLES.flatMap((span) => prose(span.text, span))] };
  const encoder = await createRasterEncoder(printer);
  const pieces = Array.from(encoder.rows(page), ({ bytes }) => bytes);
  return [encoder.opening, ...pieces, encoder.pageEnd(page, true), encoder.closing].filter(
    ({ length }) => length > 0,
  );
}
