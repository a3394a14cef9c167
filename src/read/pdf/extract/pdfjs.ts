/**
 * Mozilla's pdf.js, in the small build of unpdf 1.6, the last that runs on Node 20. Both threads load it by its path.
 * Its own declarations do not resolve under NodeNext, so what we use of it is declared here.
 */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { inputError } from "../../../model/errors.js";

export type Matrix = [number, number, number, number, number, number];

export interface ShownGlyph {
  unicode: string;
  originalCharCode: number;
  /** In the font's own units. */
  width: number;
  /** In a vertical font, its advance comes first. */
  vmetric?: number[];
  /** Word spacing applies to it. */
  isSpace: boolean;
}

/** What one operator shows. The numbers are kerns, in thousandths of an em. */
export type Shown = (ShownGlyph | number | null)[];

export interface PdfFont {
  name?: string;
  /** Its glyphs are small drawings or bitmaps. */
  isType3Font?: boolean;
  fontMatrix?: Matrix;
  vertical?: boolean;
  /** The names of its glyphs by their codes, where they differ from a standard encoding's. */
  differences?: (string | undefined)[];
}

export interface Annotation {
  subtype?: string;
  /** "Tx" for a form's text, and "Ch" for a choice from a list. */
  fieldType?: string;
  fieldValue?: string | string[] | null;
  contentsObj?: { str: string };
}

export interface PdfJsPage {
  pageNumber: number;
  commonObjs: { get(id: string, loaded: (font?: PdfFont) => void): void };
  getViewport(options: { scale: number; rotation?: number }): {
    width: number;
    height: number;
    transform: Matrix;
  };
  getOperatorList(options: { annotationMode: number }): Promise<{ fnArray: number[]; argsArray: unknown[] }>;
  getAnnotations(): Promise<Annotation[]>;
  cleanup(): void;
}

export interface Pdf {
  numPages: number;
  getPage(number: number): Promise<PdfJsPage>;
  getMetadata(): Promise<{ info?: Record<string, unknown> }>;
}

interface PdfJs {
  AnnotationMode: { DISABLE: number };
  /** The operators' numbers by their names. */
  OPS: Record<string, number>;
  PDFWorker: { create(options: object): unknown };
  Util: { transform(outer: Matrix, inner: Matrix): Matrix };
  getDocument(options: object): { promise: Promise<Pdf> };
}

export function pdfJsPath(): string {
  try {
    return join(dirname(createRequire(import.meta.url).resolve("unpdf")), "pdfjs.mjs");
  } catch (cause) {
    const advice = "A program that bundles platen must be an ES module, with unpdf 1.6 installed beside it.";
    throw inputError(`reading a PDF needs the package unpdf. ${advice}`, { cause });
  }
}

export function loadPdfJs(): PdfJs {
  return createRequire(import.meta.url)(pdfJsPath()) as PdfJs;
}
