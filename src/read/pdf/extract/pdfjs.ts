/**
 * Mozilla's pdf.js, in the small build of unpdf 1.6, the last that runs on Node 20. Both threads load it by its path.
 * Its own declarations do not resolve under NodeNext, so what we use of it is declared here.
 */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { inputError } from "../../../model/errors.js";

export type Matrix = [number, number, number, number, number, number];

interface TextItem {
  str: string;
  transform: Matrix;
  width: number;
  height: number;
  fontName: string;
}

export interface Page {
  pageNumber: number;
  commonObjs: { get(id: string, loaded: (font?: { name?: string }) => void): void };
  getViewport(options: { scale: number; rotation?: number }): {
    width: number;
    height: number;
    transform: Matrix;
  };
  getTextContent(): Promise<{ items: TextItem[]; styles: Partial<Record<string, { vertical: boolean }>> }>;
  getOperatorList(options: { annotationMode: number }): Promise<{ fnArray: number[]; argsArray: unknown[] }>;
  cleanup(): void;
}

export interface Pdf {
  numPages: number;
  getPage(number: number): Promise<Page>;
  getMetadata(): Promise<{ info?: Record<string, unknown> }>;
}

interface PdfJs {
  AnnotationMode: { DISABLE: number };
  OPS: Record<"setFont" | "save" | "restore" | "transform" | "constructPath" | "showText", number>;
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
