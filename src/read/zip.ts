/**
 * Reads the parts of a ZIP archive, the wrapping of EPUB and DOCX, into memory and only on demand. Inflating stops
 * at a part's declared size, and the declared sizes are added up against a limit, so no archive can exhaust memory.
 * The layout is that of PKWARE's APPNOTE.TXT, section 4.
 */
import { posix } from "node:path";
import { crc32, inflateRawSync } from "node:zlib";
import { inputError, type PlatenError } from "../model/errors.js";
import { checkSize, LIMITS } from "./limits.js";

const END_OF_DIRECTORY = "PK\x05\x06";
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const ZIP64_FIELD = 1;
const IN_ZIP64_FIELD = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED = 1;

type Entry = ReturnType<typeof readEntry>;

function readEntry(file: Buffer, at: number, extraAt: number, extraEnd: number) {
  const entry = {
    flags: file.readUInt16LE(at + 8),
    method: file.readUInt16LE(at + 10),
    checksum: file.readUInt32LE(at + 16),
    packedSize: file.readUInt32LE(at + 20),
    size: file.readUInt32LE(at + 24),
    offset: file.readUInt32LE(at + 42),
  };
  for (let field = extraAt; field + 4 <= extraEnd; field += 4 + file.readUInt16LE(field + 2)) {
    if (file.readUInt16LE(field) !== ZIP64_FIELD) continue;
    const wide = (["size", "packedSize", "offset"] as const).filter((key) => entry[key] === IN_ZIP64_FIELD);
    wide.forEach((key, index) => (entry[key] = Number(file.readBigUInt64LE(field + 4 + 8 * index))));
  }
  return entry;
}

function readDirectory(file: Buffer): Map<string, Entry> {
  const end = file.lastIndexOf(END_OF_DIRECTORY, undefined, "latin1");
  if (end < 0) throw new Error("no directory");
  let at = file.readUInt32LE(end + 16);
  if (end >= 20 && file.readUInt32LE(end - 20) === ZIP64_LOCATOR)
    at = Number(file.readBigUInt64LE(Number(file.readBigUInt64LE(end - 12)) + 48));
  const entries = new Map<string, Entry>();
  while (file.readUInt32LE(at) === DIRECTORY_ENTRY) {
    const extraAt = at + 46 + file.readUInt16LE(at + 28);
    const extraEnd = extraAt + file.readUInt16LE(at + 30);
    const name = file.toString("utf8", at + 46, extraAt).replaceAll("\\", "/");
    entries.set(name, readEntry(file, at, extraAt, extraEnd));
    at = extraEnd + file.readUInt16LE(at + 32);
  }
  if (entries.size === 0) throw new Error("empty directory");
  return entries;
}

function inflate(file: Buffer, { offset, method, packedSize, size, checksum }: Entry): Buffer {
  const start = offset + 30 + file.readUInt16LE(offset + 26) + file.readUInt16LE(offset + 28);
  const packed = file.subarray(start, start + packedSize);
  if (method !== STORED && method !== DEFLATED) throw new Error("unknown method");
  const bytes = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: size || 1 });
  if (bytes.length !== size || crc32(bytes) !== checksum) throw new Error("wrong size or checksum");
  return bytes;
}

/** `format` names the file in messages. `markupBytes` is the allowance of `readMarkup`. */
export function openArchive(bytes: Uint8Array, format: string, markupBytes: number) {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const intact = <T>(fault: string, read: () => T): T => {
    try {
      return read();
    } catch (cause) {
      throw damaged(format, fault, cause);
    }
  };
  const entries = intact("it is not a whole ZIP archive", () => readDirectory(file));
  // Books made on Windows and macOS often get the case or the accents of their own file names wrong.
  const folded = (name: string) => name.normalize().toLowerCase();
  const foldedEntries = new Map([...entries].map(([name, entry]) => [folded(name), entry]));
  const entryOf = (name: string) => entries.get(name) ?? foldedEntries.get(folded(name));
  const unpacked = new Map<Entry, Uint8Array>();
  let allBytes = 0;
  let parsedBytes = 0;

  function unpack(entry: Entry): Uint8Array {
    if (entry.flags & ENCRYPTED)
      throw inputError(`the ${format} is locked with a password. Save a copy without one.`);
    allBytes += Math.max(entry.size, entry.packedSize);
    checkSize(allBytes, LIMITS.unpackedBytes, `unpacked ${format}`);
    return intact("a part does not unpack to its declared size and checksum", () => inflate(file, entry));
  }

  return {
    names: [...entries.keys()],
    /** A part that is not parsed, such as a picture. Each is unpacked once. */
    read(name: string) {
      const entry = entryOf(name);
      if (entry && !unpacked.has(entry)) unpacked.set(entry, unpack(entry));
      return entry && unpacked.get(entry);
    },
    /** A part that will be parsed, and so counts against the smaller allowance as well. */
    readMarkup(name: string) {
      const entry = entryOf(name);
      parsedBytes += entry?.size ?? 0;
      checkSize(parsedBytes, markupBytes, `unpacked text of the ${format}`);
      return entry && unpack(entry);
    },
  };
}

export function damaged(format: string, fault: string, cause?: unknown): PlatenError {
  return inputError(`the ${format} is damaged: ${fault}. Download or save it again.`, {
    cause,
  });
}

/** A lone percent sign is left as it is. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The name of the part that an address in the part `from` refers to. */
export function partName(from: string, address: string): string {
  const path = percentDecoded(address.split(/[#?]/, 1)[0]!);
  if (!path) return from;
  return posix.join("/", path.startsWith("/") ? "" : posix.dirname(from), path).slice(1);
}
