import type * as EpsonModule from "escpos-buffer/dist/profile/Epson.js";
import { byte, ESC, type Switch } from "./command-set.js";

const selectCodeTable = (number: number) => ESC + "t" + byte(number);

interface LibraryCommands {
  bold: Switch;
  underline: Switch;
  font: string;
  codePages: Map<number, string>;
}

/**
 * Takes each command's bytes from escpos-buffer once, because a call a row is slow. It is given our own capability
 * record and no text: its stock models and its other calls send wrong codes, or `?` for what they cannot encode.
 */
export async function libraryCommands(font: "a" | "b", codePageNumbers: number[]): Promise<LibraryCommands> {
  const { InMemory, Model, Printer, Style } = await import("escpos-buffer");
  // Node and bundlers disagree on whether the default export of a CommonJS module is the whole module.
  const exported: unknown = (await import("escpos-buffer/dist/profile/Epson.js")).default;
  const Epson = ((exported as { default?: unknown }).default ??
    exported) as typeof EpsonModule.default.default;

  // It sends a font or a page only on a change, so it starts in the other font and in a page with no command.
  const fonts = { a: { name: "Font A", columns: 1 }, b: { name: "Font B", columns: 2 } };
  const profile = new Epson({
    profile: "epson",
    brand: "",
    model: "",
    columns: fonts[font === "a" ? "b" : "a"].columns,
    fonts: [fonts.a, fonts.b],
    codepage: "ascii",
    codepages: [
      { code: "ascii", command: "" },
      ...codePageNumbers.map((number) => ({ code: String(number), command: selectCodeTable(number) })),
    ],
  });
  const connection = new InMemory();
  const printer = await Printer.CONNECT(new Model(profile), connection);
  const record = async (call: () => Promise<void>) => {
    await connection.open();
    await call();
    return connection.buffer().toString("latin1");
  };
  const style = async (bits: number): Promise<Switch> => {
    const [on = "", off = ""] = (await record(() => printer.write(" ", bits))).split(" ");
    return { on, off };
  };

  const commands: LibraryCommands = {
    bold: await style(Style.Bold),
    underline: await style(Style.Underline),
    font: await record(() => printer.setColumns(fonts[font].columns)),
    codePages: new Map(),
  };
  for (const number of new Set(codePageNumbers))
    commands.codePages.set(number, await record(() => printer.setCodepage(String(number))));
  return commands;
}
