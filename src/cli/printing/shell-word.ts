import { hasControl } from "../../text/controls.js";

/** PowerShell rewrites words such as 010 and 1kb as numbers, and takes curly quotes for straight ones. */
export function powerShellWord(word: string): string {
  const isBare = /^(?:[1-9]\d{0,8}|--[a-z][a-z-]*|[a-z][\w:./\\-]*)$/i.test(word);
  return isBare ? word : `'${word.replace(/['\u2018-\u201b]/g, "$&$&")}'`;
}

/** One word of a command that the user will paste into a shell. */
export function shellWord(word: string): string {
  if (process.platform === "win32") return powerShellWord(word);
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  if (!hasControl(word)) return `'${word.replaceAll("'", "'\\''")}'`;
  const escape = (byte: number) =>
    /[\w ./-]/.test(String.fromCharCode(byte))
      ? String.fromCharCode(byte)
      : `\\x${byte.toString(16).padStart(2, "0")}`;
  return `$'${Array.from(Buffer.from(word), escape).join("")}'`;
}
