import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  openSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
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

export interface OpenFile {
  fd: number;
  /** Makes what was written the file's content. Nothing more may be written. */
  keep(): void;
  /** Without `keep`, this leaves the earlier file as it was. */
  close(): void;
}

export function openInPlace(path: string): OpenFile {
  const fd = openSync(path, "w");
  return { fd, keep() {}, close: () => closeSync(fd) };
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
    fd,
    keep() {
      if (!isOpen) return;
      const mayRename = standsIn();
      closeDraft();
      if (mayRename && succeeds(() => renameSync(draft, target))) return;
      writeFileSync(target, readFileSync(draft));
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
    writeFileSync(file.fd, content);
    file.keep();
  } finally {
    file.close();
  }
}
