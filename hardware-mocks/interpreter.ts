import { codePointWidth } from "../src/text/cells.js";
import { GRAPHICS_CELL } from "../src/model/page.js";
import type { Printer, Trouble } from "../src/model/printer.js";
import { ascii } from "./languages/ascii.js";
import { escp } from "./languages/escp.js";
import { escpos } from "./languages/escpos.js";
import { proprinter } from "./languages/proprinter.js";
import { cat, mxw01 } from "./languages/raster/cat.js";
import { peripage, phomemo } from "./languages/raster/phomemo.js";
import { starRaster } from "./languages/raster/star.js";
import { star } from "./languages/star.js";
import { Carriage } from "./machine/carriage.js";
import { Characters, ITALIC_TABLE, NO_CHARACTER } from "./machine/characters.js";
import { byteName, type CommandNode, commandTree, mnemonicBytes } from "./machine/command.js";
import type { Firmware, Machine, RealTimeCommand } from "./machine/machine.js";
import { PaperPath } from "./machine/paper-path.js";
import { UserCharacters } from "./machine/user-characters.js";

const SHEET_LANGUAGES = { ascii, escp, escp2: escp, proprinter };
const ROLL_LANGUAGES = {
  escpos,
  "star-line": star,
  starprnt: star,
  cat,
  mxw01,
  "phomemo-m02": phomemo,
  "phomemo-m08f": phomemo,
  peripage,
  "star-raster": starRaster,
};

const MOST_PROBLEMS = 1000;
const LISTED_ARGUMENTS = 6;

/** Something in a stream that a real printer would not print as meant. */
export interface Problem {
  /** Of the first byte of the command at fault. */
  offset: number;
  message: string;
}

export interface Listeners {
  reply?(bytes: Uint8Array): void;
  /** Told of each command and each run of text, in order. */
  list?(offset: number, length: number, meaning: string): void;
}

/** Runs a byte stream through one printer's firmware. The stream may be split anywhere. */
export class Interpreter {
  readonly paper: PaperPath;
  private readonly carriage: Carriage;
  private readonly characters: Characters;
  private readonly userCharacters: UserCharacters;
  private readonly firmware: Firmware;
  private readonly tree: CommandNode;
  private readonly realTime: (RealTimeCommand & { mnemonic: string; start: Buffer })[];
  private readonly onSheets: boolean;
  private readonly lacks: string[];
  private readonly found: Problem[] = [];

  /** The offset and the name of what is being run. */
  private offset = 0;
  private running = "";
  /** The first bytes of an incomplete command. It is parsed again once `neededBytes` have come. */
  private waiting: Uint8Array[] = [];
  private waitingBytes = 0;
  private neededBytes = 0;
  /** The last four bytes to arrive, the newest lowest. */
  private arrived = 0;

  constructor(
    printer: Printer,
    private readonly listeners: Listeners = {},
  ) {
    const { profile } = printer;
    const flag = (message: string) => this.flag(message);
    const width =
      profile.feed === "roll" ? profile.widthDots / profile.dotsPerInch : profile.carriageColumns / 10;
    this.onSheets = profile.feed === "sheet";
    this.lacks = profile.lacks ?? [];
    this.paper = new PaperPath(printer, flag);
    this.carriage = new Carriage(width, this.paper, profile.feed === "roll" && !profile.pins, flag);
    this.characters = new Characters(profile.codePages, flag);
    this.userCharacters = new UserCharacters(profile, flag);
    const { paper, carriage, characters, userCharacters } = this;
    const reply = (bytes: ArrayLike<number>) => listeners.reply?.(Uint8Array.from(bytes));
    const machine: Machine = { printer, paper, carriage, characters, userCharacters, flag, reply };
    this.firmware =
      profile.feed === "roll"
        ? ROLL_LANGUAGES[profile.language](machine, profile)
        : SHEET_LANGUAGES[profile.language](machine, profile);
    this.tree = commandTree(this.firmware.commands);
    this.realTime = Object.entries(this.firmware.realTime ?? {}).map(([mnemonic, command]) => ({
      ...command,
      mnemonic,
      start: Buffer.from(mnemonicBytes(mnemonic)),
    }));
    this.firmware.reset();
  }

  /** Prints bytes. */
  write(chunk: Uint8Array): void {
    this.waitingBytes += chunk.length;
    if (this.waitingBytes < this.neededBytes) return void this.waiting.push(Uint8Array.from(chunk));
    const joined = this.waiting.length > 0 ? Buffer.concat([...this.waiting, chunk]) : chunk;
    // A Buffer's subarray is several times slower.
    const bytes = new Uint8Array(joined.buffer, joined.byteOffset, joined.length);
    let at = 0;
    this.neededBytes = 0;
    while (at < bytes.length) {
      const isText = this.firmware.face && this.characters.isText(bytes[at]!);
      const length = isText ? this.text(bytes, at) : this.command(bytes, at);
      if (!(length <= bytes.length - at)) {
        this.neededBytes = length || 0;
        break;
      }
      at += length;
      this.offset += length;
    }
    this.waitingBytes = bytes.length - at;
    this.waiting = at < bytes.length ? [bytes.slice(at)] : [];
  }

  /** Looks for a real-time command in arriving bytes. Gives the length up to its end, and a way to run it. */
  watch(bytes: Uint8Array): { length: number; run?: (trouble: Trouble | undefined) => void } {
    for (let at = 0; at < bytes.length && this.realTime.length > 0; at++) {
      const last = bytes[at]!;
      this.arrived = (this.arrived << 8) | last;
      for (const { start, size, run } of this.realTime) {
        const seen = (this.arrived >>> (8 * size)) & (2 ** (8 * start.length) - 1);
        if (run && seen === start.readUIntBE(0, start.length))
          return { length: at + 1, run: (trouble) => run(trouble, last) };
      }
    }
    return { length: bytes.length };
  }

  statusChanged(trouble: Trouble | undefined): void {
    this.firmware.statusChanged?.(trouble);
  }

  bufferChanged(share: number): void {
    this.firmware.bufferChanged?.(share);
  }

  /** Loses the line buffer, any half-received command and every mode. The paper stays where it is. */
  powerCycle(): void {
    this.offset += this.waitingBytes;
    this.waiting = [];
    this.waitingBytes = this.neededBytes = this.arrived = 0;
    this.paper.powerOn();
    this.userCharacters.clear();
    this.firmware.reset();
  }

  /** The problems so far, and with `ended` those that there would be if the stream ended here. */
  problems(ended = true): Problem[] {
    const problems = [...this.found];
    if (!ended) return problems;
    const add = (message: string) => problems.push({ offset: this.offset, message });
    if (this.carriage.holdsInk) add("the last line is never printed, as no line end follows it");
    if (this.waitingBytes > 0) add(`the stream ends in the middle of ${this.running}`);
    else if (this.firmware.unframed?.()) add("the stream ends before all the rows that were announced");
    return problems;
  }

  private flag(message: string): void {
    const problem = { offset: this.offset, message: `${this.running}: ${message}` };
    if (this.found.length < MOST_PROBLEMS) this.found.push(problem);
    else if (this.found.length === MOST_PROBLEMS)
      this.found.push({ ...problem, message: "further problems are not listed" });
  }

  /** Runs the command at `start` and gives its length. For an incomplete one, that passes the end of `bytes` or is NaN. */
  private command(bytes: Uint8Array, start: number): number {
    const first = bytes[start]!;
    const unframed = this.firmware.unframed?.();
    let node: CommandNode | undefined = unframed
      ? { mnemonic: "data", command: unframed }
      : this.tree.next!.get(this.firmware.face ? first & 0x7f : first);
    let at = unframed ? start : start + 1;
    while (node?.next) {
      this.running = "a command";
      if (at === bytes.length) return NaN;
      const next = node.next.get(bytes[at]!);
      if (!next && node.command) break;
      node = next;
      at++;
    }
    this.running = node?.mnemonic ?? [...bytes.subarray(start, at)].map(byteName).join(" ");
    const [size, does, run] = node?.command ?? [0, "unknown command", () => this.flag("unknown command")];
    const end = at + (typeof size === "number" ? size : size(bytes.subarray(at)));
    if (!(end <= bytes.length)) return end - start;

    const args = bytes.subarray(at, end);
    if (first >= 0x80 && this.firmware.face)
      this.flag(`${byteName(first)} acts as this control code, not as a character`);
    for (const { mnemonic, start: sequence } of args.length > 1 ? this.realTime : []) {
      if (Buffer.from(args.buffer, args.byteOffset, args.length).includes(sequence))
        this.flag(`its data holds ${mnemonic}, which the printer obeys as it arrives`);
    }
    if (this.listeners.list) {
      const name = [
        this.running,
        ...args.subarray(0, LISTED_ARGUMENTS),
        ...(args.length > LISTED_ARGUMENTS ? ["..."] : []),
      ];
      this.listeners.list(
        this.offset,
        end - start,
        `${name.join(" ")}: ${typeof does === "string" ? does : does(args)}`,
      );
    }
    if (this.lacks.includes(this.running)) this.flag("this printer lacks the command");
    else run?.(args);
    return end - start;
  }

  /** Sets the run of text at `start` and gives its length. */
  private text(bytes: Uint8Array, start: number): number {
    const { characters } = this;
    let at = start;
    let text = "";
    this.running = "text";
    while (at < bytes.length && characters.isText(bytes[at]!)) {
      if (!characters.isLead(bytes[at]!)) {
        const [length, set] = this.narrowText(bytes, at);
        at += length;
        text += set;
      } else if (at + 1 < bytes.length) {
        text += this.wideCharacter(characters.pair(bytes[at]!, bytes[at + 1]!));
        at += 2;
      } else if (at > start) break;
      else {
        this.running = "a two-byte character";
        return 2;
      }
    }
    if (text.includes(NO_CHARACTER))
      this.flag("holds a code that has no known character in the selected table");
    this.listeners.list?.(this.offset, at - start, `text: "${text}"`);
    return at - start;
  }

  /** Sets one-byte characters as far as the line or their style goes, and gives their count and their text. */
  private narrowText(bytes: Uint8Array, start: number): [number, string] {
    const { characters, userCharacters, carriage, firmware } = this;
    if (carriage.cellsLeft(firmware.face!().cellWidth) < 1) this.wrap();
    const face = firmware.face!();
    const definition = userCharacters.find(bytes[start]!);
    if (definition) {
      if (face.italic) this.flag("some printers print their own italics in place of a downloaded character");
      carriage.setDots(userCharacters.image(definition, face), face.pitch);
      return [1, GRAPHICS_CELL];
    }
    const table = characters.table();
    const slants = (code: number) => code >= 0x80 && characters.codePage === ITALIC_TABLE;
    const italic = slants(bytes[start]!);
    const limit = Math.min(bytes.length, start + carriage.cellsLeft(face.cellWidth));
    const cells: string[] = [];
    for (let at = start; at < limit; at++) {
      const code = bytes[at]!;
      if (!characters.isText(code) || characters.isLead(code) || slants(code) !== italic) break;
      if (userCharacters.find(code)) break;
      // Only on a receipt printer is the upper half sure to be left alone.
      const isBlank = userCharacters.inUse && (code < 0x80 ? !userCharacters.holdsAscii : this.onSheets);
      if (isBlank && (code !== 0x20 || !userCharacters.keepsSpace))
        this.flag("holds a code that the downloaded set has no character for");
      cells.push(isBlank ? " " : table[code]!);
    }
    const text = cells.join("");
    carriage.setText(text, cells.length, italic ? { ...face, italic } : face);
    return [cells.length, text];
  }

  private wideCharacter(character: string): string {
    const { carriage, firmware } = this;
    if (carriage.cellsLeft(2 * firmware.face!(true).cellWidth) < 1) this.wrap();
    // Two-byte Greek, Cyrillic and signs take two cells on paper, where the grid gives them one.
    const padding = " ".repeat(2 - codePointWidth(character.codePointAt(0)!));
    carriage.setText(character + padding, 2, firmware.face!(true));
    return character;
  }

  private wrap(): void {
    if (this.firmware.wrap) this.firmware.wrap();
    else this.carriage.newLine();
  }
}
