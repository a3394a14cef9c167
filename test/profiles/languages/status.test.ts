import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { MockPrinter } from "../../../hardware-mocks/mock-printer.js";
import { createEncoder } from "../../../profiles/encode/encoder.js";
import { latin1, printerOf } from "../jobs.js";

const dialect = async (id) => (await createEncoder(await printerOf(id), [])).status;
const requests = async (id) =>
  (await dialect(id)).confirmations.map(({ request }) => latin1(request("ab12")));
const status = (status) => ({ kind: "status", status });
const CONFIRMED = { kind: "confirmed" };
const [XON, XOFF] = [0x11, 0x13];

/** The replies, which have to be the same whether the bytes come together or singly. */
async function parse(id, bytes) {
  const { parser } = await dialect(id);
  const together = parser()(Uint8Array.from(bytes));
  const singly = parser();
  expect(bytes.flatMap((byte) => singly(Uint8Array.of(byte)))).toEqual(together);
  return together;
}

test.each(["ascii", "escp", "proprinter"])("%s cannot answer", async (id) => {
  expect(await dialect(id)).toBeUndefined();
});

describe("ESC/POS", () => {
  test("asks by DLE EOT and confirms by GS r", async () => {
    expect(latin1((await dialect("escpos-80")).query)).toBe("\x10\x04\x01\x10\x04\x02\x10\x04\x04");
    expect(await requests("escpos-80")).toEqual(["\x1dr\x01"]);
  });

  test("a model that has GS ( H tries that first, and the reply repeats the label", async () => {
    expect(await requests("epson-tm-t88v")).toEqual(["\x1d(H\x06\x0000ab12", "\x1dr\x01"]);
    expect(await parse("epson-tm-t88v", [0x37, 0x22, 0x61, XOFF, 0x62, 0x31, 0x32, 0])).toEqual([
      { kind: "confirmed", label: "ab12" },
    ]);
  });

  test.each([
    ["the power-on notice", ";1\0", [{ kind: "restarted" }]],
    ["the model's name", "_TM-T20 v2 RV2\0", []],
    ["extended automatic status", "9A@\0", []],
    ["an offline notice", "7#@\0", []],
    ["a block whose end was lost", "_TM\x12\x12\x12", [status({})]],
    ["a reply that says that the paper has ended", "\x0c", []],
  ])("%s is no confirmation", async (_, text, replies) => {
    expect(await parse("escpos-80", [...Buffer.from(text)])).toEqual(replies);
  });

  test("a lost answer does not put the later ones out of step", async () => {
    const parse = (await dialect("escpos-80")).parser();
    expect(parse(Uint8Array.of(0x1e))).toEqual([]);
    expect(parse(Uint8Array.of(0x12, 0x12, 0x1e), true)).toEqual([status({ paperLow: true })]);
  });

  test.each([
    [[0x16, 0x12, 0x12], {}],
    [[0x12, 0x12, 0x1e], { paperLow: true }],
    [[0x1a, 0x32, 0x72], { trouble: "paper-out" }],
    [[0x1a, 0x36, 0x72], { trouble: "cover-open" }],
    [[0x1a, 0x52, 0x12], { trouble: "error" }],
    [[0x1a, 0x12, 0x12], { trouble: "offline" }],
  ])("%j is %j", async (bytes, expected) => {
    expect(await parse("escpos-80", bytes)).toEqual([status(expected)]);
  });

  test("finds a confirmation among the answers, and passes over flow control", async () => {
    expect(await parse("escpos-80", [0x12, XOFF, 0x03, 0x12, XON, 0x12])).toEqual([CONFIRMED, status({})]);
  });

  test("does not take automatic status for confirmations", async () => {
    expect(await parse("escpos-80", [0x14, 0x00, 0x00, 0x0f, 0x00])).toEqual([CONFIRMED]);
  });

  test("does not take the drawer pin of a printer that answers one question in three for an open cover", async () => {
    expect(await parse("escpos-80", [0x16, 0x16, 0x16, 0x16])).toEqual([]);
  });
});

describe("Star", () => {
  const frame = ({ printer = 0, error = 0, paper = 0, counter = 0 }) => [
    0x23,
    0x06,
    printer,
    error,
    0,
    paper,
    0,
    counter,
    0,
  ];
  const ETB = 0x02;

  test.each([
    [{}, {}],
    [{ paper: 0x04 }, { paperLow: true }],
    [{ printer: 0x08, paper: 0x08 }, { trouble: "paper-out" }],
    [{ printer: 0x28 }, { trouble: "cover-open" }],
    [{ printer: 0x08, error: 0x08 }, { trouble: "error" }],
    [{ printer: 0x08 }, { trouble: "offline" }],
  ])("%j is %j", async (bits, expected) => {
    expect(await parse("star", frame(bits).toSpliced(3, 0, XOFF, XON))).toEqual([status(expected)]);
  });

  test("counts confirmations from where an earlier job left the counter, past its overflow", async () => {
    const bytes = [...frame({ printer: ETB, counter: 0x6e }), ...frame({ printer: ETB, counter: 0x02 })];
    expect(await parse("star", bytes)).toEqual([status({}), CONFIRMED, CONFIRMED, status({})]);
  });

  test("a counter that was cleared by a power cut tells of the cut", async () => {
    expect(await parse("star", [...frame({ counter: 0x0e }), ...frame({})])).toEqual([
      status({}),
      { kind: "restarted" },
      status({}),
    ]);
  });
});

test.each(["escpos-80", "star"])("a mock %s confirms only once its trouble is over", async (id) => {
  const { query, confirmations, parser } = await dialect(id);
  const mock = new MockPrinter(await printerOf(id));
  const parse = parser();
  const replies = [];
  mock.onReply((bytes) => replies.push(...parse(bytes)));
  const ask = async () => {
    mock.receive(query);
    await nextTurn();
    return replies.splice(0);
  };

  expect(await ask()).toEqual([status({})]);
  for (const trouble of ["paper-out", "cover-open", "offline"]) {
    mock.setFault(trouble);
    mock.receive(confirmations[0].request("ab12"));
    expect(await ask()).toMatchObject([status({ trouble })]);
    mock.setFault(undefined);
    await mock.idle();
    expect(await ask()).toEqual([CONFIRMED, status({})]);
  }
});
