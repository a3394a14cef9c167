// The library. Every name here is a promise for all later releases.
export type { Port, PrintResult } from "./deliver/deliver.js";
export { type Device, devices } from "./api/devices.js";
export { type Dump, dump } from "./api/dump.js";
export { PrintError, type Progress, type Resume, type Wait } from "./deliver/events.js";
export { fill, type FillOptions } from "./api/fill.js";
export type { Input } from "./typeset/inputs.js";
export type { PrinterOptions, Report, TypesetOptions } from "./typeset/options/types.js";
export { preview } from "./api/preview.js";
export { previewPdf } from "./api/preview-pdf.js";
export { previewPng } from "./api/preview-png.js";
export { encode, type EncodeOptions } from "./api/encode.js";
export { print, type PrintOptions } from "./api/print.js";
export { profiles, type ProfileSummary } from "./api/profiles.js";
export { status, type StatusResult } from "./api/status.js";
export { PlatenError } from "./model/errors.js";
