import { connect } from "node:net";
import { buffer } from "node:stream/consumers";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { mockSerial, mockUsb, serveLpd, serveTcp } from "../../../hardware-mocks/ports/index.js";
import { eventually, expectBytes, failure, never, noise, open, recorder } from "../../drivers/helpers.js";

async function served(serve, device, options?) {
  const server = await serve(device, options);
  onTestFinished(server.close);
  const port = Number(new URL(server.address).port);
  /** Sends all at once, and resolves with all that comes back. */
  const talk = (bytes) => buffer(connect({ host: "127.0.0.1", port, allowHalfOpen: true }).end(bytes));
  return { ...server, port, talk };
}

describe("the TCP port", () => {
  test("takes jobs in turn, never overruns, and tells when each has gone to the printer", async () => {
    const [device, onJob] = [recorder({ bufferBytes: 100 }), vi.fn()];
    const { talk, idle } = await served(serveTcp, device, { onJob });
    await Promise.all([talk("a".repeat(5000)), talk("b".repeat(5000)), talk("")]);
    await idle();
    expect(device.received().toString()).toMatch(/^(a{5000}b{5000}|b{5000}a{5000})$/);
    expect(onJob).toHaveBeenCalledTimes(2);
  });

  test("drops its job when the printer is unplugged, and serves again once it is back", async () => {
    const device = recorder({ bufferBytes: 2 });
    const { talk } = await served(serveTcp, device);
    device.setTrouble("paper-out");
    const first = talk("abcdef");
    await eventually(() => expect(device.room()).toBe(0));
    device.setPlugged(false);
    await expect(first).rejects.toMatchObject({ code: "ECONNRESET" });
    device.setTrouble(undefined);
    device.setPlugged(true);
    await talk("xyz");
    expect(device.received().toString()).toBe("abxyz");
  });

  test("says that its port is taken", async () => {
    const { port } = await served(serveTcp, recorder());
    expect(await failure(serveTcp(recorder(), { port }))).toContain("it is in use");
  });
});

describe("the LPD port", () => {
  const control = "\x0212 cfA1\nldfA1\nldfA1\n\0";
  test.each([
    ["control file first, two copies", `\x02lp\n${control}\x032 dfA1\nhi\0`, "00000", "hihi"],
    ["data file first", `\x02lp\n\x032 dfA1\nhi\0${control}`, "00000", "hihi"],
    ["an unknown queue", "\x02dot\n", "1", ""],
    ["a file of size 0", `\x02lp\n${control}\x030 dfA1\nhi`, "0001", ""],
    ["a file cut short", `\x02lp\n${control}\x039 dfA1\nhi`, "00001", ""],
    ["an aborted job", `\x02lp\n${control}\x01\n`, "000", ""],
  ])("%s", async (_, sent, answers, printed) => {
    const device = recorder();
    const { talk, idle } = await served(serveLpd, device);
    expect((await talk(sent)).join("")).toBe(answers);
    await idle();
    expect(device.received().toString()).toBe(printed);
  });
});

describe("the serial port", () => {
  test.each(["soft", "hard", "dtrdsr"])(
    "set to %s, is overrun by a host with another handshake",
    async (flow) => {
      const device = recorder({ bufferBytes: 100 });
      const port = mockSerial(device, { flow });
      device.setTrouble("offline");
      const connection = await open(
        port.address.replace(flow, flow === "soft" ? "hard" : "soft"),
        port.buses,
      );
      await connection.write(noise(1000), never());
      expectBytes(device.received(), noise(100));
      expect(device.lostBytes()).toBe(900);
    },
  );
});

describe("the USB port", () => {
  test("leaves the bus when unplugged, and a connection does not outlive that", async () => {
    const device = recorder();
    const { address, buses } = mockUsb(device, { interfaceKind: "one-way" });
    const connection = await open(address, buses);
    device.setPlugged(false);
    expect(await buses.usb.list()).toEqual([]);
    device.setPlugged(true);
    expect(await failure(connection.write(noise(1), never()))).toContain("was unplugged");
    await connection.close();
    expect(await (await open(address, buses)).write(noise(1), never())).toBe(1);
  });
});
