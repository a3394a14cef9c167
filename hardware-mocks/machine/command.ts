/**
 * How many bytes follow a command's mnemonic. A function sees the bytes that have arrived so far, and gives NaN
 * until they settle the length.
 */
export type Size = number | ((args: Uint8Array) => number);

export type Command = [
  size: Size,
  does: string | ((args: Uint8Array) => string),
  /** Absent where the command changes nothing that the paper shows. */
  run?: (args: Uint8Array) => unknown,
];

/** Commands by the manual's mnemonic, such as `ESC ( t`. The longest mnemonic that matches is taken. */
export type Commands = Record<string, Command>;

export interface CommandNode {
  mnemonic: string;
  command?: Command;
  next?: Map<number, CommandNode>;
}

const CONTROL_NAMES = (
  "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI " +
  "DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP"
).split(" ");
const DEL = 0x7f;

export function mnemonicBytes(mnemonic: string): number[] {
  return mnemonic.split(" ").map((name) => {
    if (name.length === 1) return name.charCodeAt(0);
    if (name.startsWith("0x")) return Number(name);
    return name === "DEL" ? DEL : CONTROL_NAMES.indexOf(name);
  });
}

export function byteName(code: number): string {
  if (code > DEL) return `0x${code.toString(16).toUpperCase()}`;
  return code === DEL ? "DEL" : (CONTROL_NAMES[code] ?? String.fromCharCode(code));
}

export function commandTree(commands: Commands): CommandNode {
  const root: CommandNode = { mnemonic: "" };
  for (const [mnemonic, command] of Object.entries(commands)) {
    let node = root;
    for (const code of mnemonicBytes(mnemonic)) {
      node.next ??= new Map();
      if (!node.next.has(code)) node.next.set(code, { mnemonic });
      node = node.next.get(code)!;
    }
    Object.assign(node, { mnemonic, command });
  }
  return root;
}

/** NaN where the byte has not arrived. */
export function byte(args: Uint8Array, at = 0): number {
  return args[at] ?? NaN;
}

/** nL + 256 nH. */
export function word(args: Uint8Array, at = 0): number {
  return byte(args, at) + 256 * byte(args, at + 1);
}

export function signedWord(args: Uint8Array, at = 0): number {
  return (word(args, at) << 16) >> 16;
}

/** A small number, which the manuals allow as itself or as its ASCII digit. */
export function digit(args: Uint8Array, at = 0): number {
  const value = byte(args, at);
  return value >= 0x30 && value <= 0x39 ? value - 0x30 : value;
}

/** The size of `nL nH` and the bytes that they count. */
export function counted(args: Uint8Array): number {
  return 2 + word(args);
}

/** The size of arguments that run to a closing byte, which is looked for from `from`, in at most `most` bytes. */
export function closedBy(closer: number, from = 0, most = 256): (args: Uint8Array) => number {
  return (args) => {
    const at = args.subarray(0, from + most).indexOf(closer, from);
    if (at >= 0) return at + 1;
    return args.length >= from + most ? from + most : NaN;
  };
}

/** A command whose one argument turns something on or off by its lowest bit. */
export function toggle(what: string, set?: (on: boolean) => unknown): Command {
  const on = (args: Uint8Array) => (byte(args) & 1) === 1;
  return [1, (args) => `${what} ${on(args) ? "on" : "off"}`, (args) => set?.(on(args))];
}

/** Gives a maker of commands that take no argument and only change some of `modes`. */
export function modeSetter<Modes extends object>(modes: Modes) {
  return (does: string, change: Partial<Modes>): Command => [0, does, () => Object.assign(modes, change)];
}

/** The size of the arguments of `ESC C`: a number of lines, or NUL and a length. */
export function formLengthSize(args: Uint8Array): number {
  return args.length === 0 ? NaN : byte(args) === 0 ? 2 : 1;
}

/** Epson's `ESC & n first last`, and then a character for each code. `size` is that of the one at an offset. */
export function definitions(
  size: (args: Uint8Array, at: number) => number,
  define: (code: number, data: Uint8Array, n: number) => void,
): Command {
  const walk = (args: Uint8Array, visit?: typeof define) => {
    let at = args.length < 3 ? NaN : 3;
    for (let code = byte(args, 1); code <= byte(args, 2); code++) {
      const end = at + size(args, at);
      visit?.(code, args.subarray(at, end), byte(args));
      at = end;
    }
    return at;
  };
  return [walk, "define characters", (args) => walk(args, define)];
}
