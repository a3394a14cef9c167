import { errorCode, errorMessage, type ErrorKind, PlatenError } from "./errors.js";

type Trouble = [cause: string, mend: string];

const DENIED: Trouble = ["permission is denied", "Check the permissions of the file and its folder"];
const TROUBLES: Record<string, Trouble> = {
  ENOENT: ["there is no such file or folder", "Check the name"],
  ENOTDIR: ["a part of its path is not a folder", "Check the name"],
  ENAMETOOLONG: ["its name is too long", "Check the name"],
  ELOOP: ["its links lead in a circle", "Check the name"],
  EISDIR: ["it is a folder", "Name a file"],
  EACCES: DENIED,
  EPERM: DENIED,
  ENOSPC: ["the disk is full", "Make room, or choose another folder"],
  EDQUOT: ["your disk quota is used up", "Make room, or choose another folder"],
  EFBIG: ["the file would be larger than the system allows", "Choose another folder"],
  EROFS: ["the disk is read-only", "Choose another folder"],
  EPIPE: ["the program that was reading it has ended", "Check that program"],
};

/** Why the system refused a file, as a clause: "it is a folder". */
export function fileCause(error: unknown): string {
  return TROUBLES[errorCode(error) ?? ""]?.[0] ?? errorMessage(error);
}

/** The cause and, where one is known, the mend, with no final stop: "it is a folder. Name a file". */
export function fileTrouble(error: unknown): string {
  return TROUBLES[errorCode(error) ?? ""]?.join(". ") ?? errorMessage(error);
}

export function fileError(
  verb: "read" | "write",
  path: string,
  cause: unknown,
  kind: ErrorKind = "input",
): PlatenError {
  if (cause instanceof PlatenError) return cause;
  return new PlatenError(kind, `cannot ${verb} ${path}: ${fileTrouble(cause)}.`, { cause });
}
