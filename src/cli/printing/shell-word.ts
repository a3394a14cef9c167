import { hasControl } from "../../text/controls.js";

/** One word of a command that the user will paste into a shell. */
export function shellWord(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  if (process.platform === "win32") return `"${word.replaceAll('"', '""')}"`;
  if (!hasControl(word)) return `'${word.replaceAll("'", "'\\''")}'`;
  const escape = (byte: number) =>
    /[\w ./-]/.test(String.fromCharCode(byte))
      ? String.fromCharCode(byte)
      : `\\x${byte.toString(16).padStart(2, "0")}`;
  return `$'${Array.from(Buffer.from(word), escape).join("")}'`;
}
