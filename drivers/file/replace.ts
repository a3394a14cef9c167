import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  statSync,
  unlinkSync,
  utimesSync,
  writeSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";

/** Names for a file that the caller has open already, which a new file in its place would not reach. */
const DESCRIPTOR = /^\/(dev\/(fd\/|std)|proc\/)/;

/** The result of a system call, or undefined if it fails. */
export function orNothing<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

function succeeds(call: () => void): boolean {
  return orNothing(() => (call(), true)) ?? false;
}

/** Where a path leads, also if nothing is there yet, as with a link to a printer that is switched off. */
export function realTarget(path: string, hops = 8): string {
  const folder = dirname(path);
  const real = join(orNothing(() => realpathSync.native(folder)) ?? resolve(folder), basename(path));
  const link = hops > 0 && orNothing(() => readlinkSync(real));
  return link ? realTarget(resolve(dirname(real), link), hops - 1) : real;
}

/**
 * Plain text has no room for its maker's name. So platen sets the time of each file that it writes back by under a
 * hundredth of a second, to one whose microseconds end in these digits. Any later edit wipes that mark.
 */
const MARK = { microseconds: 7528, every: 10_000 };

function mark(path: string): void {
  const now = Date.now() * 1000;
  // Half a microsecond is added, so that rounding cannot change the last digit of the mark.
  const seconds = (now - ((now - MARK.microseconds) % MARK.every) + 0.5) / 1e6;
  if (orNothing(() => statSync(path).isFile())) orNothing(() => utimesSync(path, seconds, seconds));
}

/** Whether a file is as platen left it. False also for a copy, and on a disk that keeps coarse times. */
export function isMarked(path: string): boolean {
  const nanoseconds = orNothing(() => statSync(path, { bigint: true }).mtimeNs) ?? 0n;
  return Number(nanoseconds / 1000n) % MARK.every === MARK.microseconds;
}

export interface OpenFile {
  /** Says how many of the bytes were written, which may not be all. */
  write(bytes: Uint8Array): number;
  /** Makes what was written the file's content. Nothing more may be written. */
  keep(): void;
  /** Without `keep`, this leaves the earlier file as it was. */
  close(): void;
}

/** The earlier content stays until there is something to put in its place. */
export function openInPlace(path: string): OpenFile {
  const fd = openSync(path, constants.O_WRONLY | constants.O_CREAT);
  let isBegun = false;
  return {
    write(bytes) {
      if (!isBegun && fstatSync(fd).isFile()) ftruncateSync(fd);
      isBegun = true;
      return writeSync(fd, bytes);
    },
    keep() {},
    close() {
      closeSync(fd);
      if (isBegun) mark(path);
    },
  };
}

/** Writes over a file itself. The part that needs new room goes first, so that a full disk spoils nothing. */
function overwrite(path: string, content: Buffer): void {
  const fd = openSync(path, constants.O_WRONLY | constants.O_CREAT);
  const { size } = fstatSync(fd);
  const put = (from: number, to: number) => {
    while (from < to) from += writeSync(fd, content, from, to - from, from);
  };
  try {
    put(size, content.length);
    put(0, Math.min(size, content.length));
    ftruncateSync(fd, content.length);
  } catch (error) {
    ftruncateSync(fd, size);
    throw error;
  } finally {
    closeSync(fd);
  }
}

/** Writes to a draft that takes the file's place once it is whole, so that a failure leaves the earlier file. */
export function openReplacement(path: string): OpenFile {
  const earlier = statSync(path, { throwIfNoEntry: false });
  if (earlier && (!earlier.isFile() || DESCRIPTOR.test(resolve(path)))) return openInPlace(path);
  // A rename would get past a file's being read-only.
  if (earlier) accessSync(path, constants.W_OK);
  const target = realTarget(path);
  const beside = !earlier || succeeds(() => accessSync(dirname(target), constants.W_OK));
  const draft = join(beside ? dirname(target) : tmpdir(), `.platen-${Math.random().toString(36).slice(2)}`);
  const fd = openSync(draft, "wx", earlier ? 0o600 : 0o666);
  let isOpen = true;
  const closeDraft = () => {
    if (!isOpen) return;
    isOpen = false;
    closeSync(fd);
  };
  /** False where a new file could not be all that the old one is: its other names and its owner would be lost. */
  const standsIn = () => {
    if (!earlier) return true;
    if (!beside || earlier.nlink > 1) return false;
    return (
      succeeds(() => fchownSync(fd, earlier.uid, earlier.gid)) && succeeds(() => fchmodSync(fd, earlier.mode))
    );
  };
  return {
    write: (bytes) => writeSync(fd, bytes),
    keep() {
      if (!isOpen) return;
      const mayRename = standsIn();
      closeDraft();
      if (!mayRename || !succeeds(() => renameSync(draft, target))) overwrite(target, readFileSync(draft));
      mark(target);
    },
    close() {
      orNothing(closeDraft);
      orNothing(() => unlinkSync(draft));
    },
  };
}

/** Writes a whole file, or leaves the earlier one as it was. */
export function replaceFile(path: string, content: string | Uint8Array): void {
  const file = openReplacement(path);
  try {
    let rest = typeof content === "string" ? Buffer.from(content) : content;
    while (rest.length > 0) rest = rest.subarray(file.write(rest));
    file.keep();
  } finally {
    file.close();
  }
}
