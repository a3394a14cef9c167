import { errorCode, PlatenError, printerError } from "../../src/model/errors.js";
import { type Address, badAddress, checkOptions, timeOption, wholeOption } from "../address.js";
import { busyWithProgram } from "../advice.js";
import type { Connection, Destination, RfcommBus, RfcommSocket } from "../contract.js";
import { attempt, interrupted, Lifeline, within } from "../lifeline.js";
import { mockKey, openInTurn } from "../lock.js";
import { Pacer } from "../pacer.js";
import { linkLost, noAdapter, notPaired, outOfReach } from "./advice.js";
import { systemRfcomm } from "./rfcomm-socket.js";

/** Long enough for someone to type a PIN. */
const CONNECT_MS = 30_000;
/** Some pocket printers overflow in spite of the link's flow control. Their drivers send at about this speed. */
const BYTES_PER_SECOND = 6000;
const BURST_BYTES = 256;
const REPLY_POLL_MS = 20;
/** The kernel shows only its socket's queue. The radio's own gets this long to empty, or to fail. */
const LINGER_MS = 1500;

interface Peer {
  name: string;
  address: string;
  channel: number;
  pace: number;
  connectMs: number;
}

/** Classic Bluetooth's serial port: `bluetooth://ADDRESS?channel=1`. CUPS writes the address without colons. */
export function rfcommDestination(uri: Address, bus: RfcommBus = systemRfcomm): Destination {
  checkOptions(uri, ["channel", "pace", "contimeout"]);
  const digits = (uri.authority ?? uri.path).replace(/[:-]/g, "").toUpperCase();
  if (!/^[\dA-F]{12}$/.test(digits)) {
    throw badAddress(
      uri,
      "names no Bluetooth address",
      "Write it as bluetooth://00:11:22:AA:BB:CC, or use ble://NAME",
    );
  }
  if (bus === systemRfcomm && process.platform !== "linux") {
    throw badAddress(
      uri,
      "works only on Linux",
      "Pair the printer, and use the serial port that `platen devices` then lists",
    );
  }
  const peer: Peer = {
    name: uri.text,
    address: digits.match(/../g)!.join(":"),
    channel: wholeOption(uri, "channel", 1, 30) ?? 1,
    pace: wholeOption(uri, "pace", 1, 1_000_000) ?? BYTES_PER_SECOND,
    connectMs: timeOption(uri, "contimeout") ?? CONNECT_MS,
  };
  const keys = [bus === systemRfcomm ? `bluetooth ${peer.address}` : mockKey(bus, peer.address)];
  return {
    kind: "line",
    name: peer.name,
    isFile: false,
    open: (signal, options) =>
      openInTurn(peer.name, signal, options, () => ({ keys, open: () => openRfcomm(bus, peer, signal) })),
  };
}

function cannotConnect({ name, address, channel }: Peer, cause: unknown): PlatenError {
  if (cause instanceof PlatenError) return cause;
  const code = errorCode(cause) ?? "";
  // The kernel says that there is no route when it has no adapter that is on.
  if (["EAFNOSUPPORT", "EPROTONOSUPPORT", "EHOSTUNREACH", "ENODEV"].includes(code)) return noAdapter(cause);
  // 52 is EBADE, a missing key, for which Node has no name.
  if (/^(EACCES|EPERM)$|-52$/.test(code)) return notPaired(name, address, cause);
  if (code === "EBUSY") return busyWithProgram(name, cause);
  if (!["ECONNREFUSED", "ECONNRESET"].includes(code)) return outOfReach(name, cause);
  const message = `${name} refused channel ${channel}. Check that it is paired (\`bluetoothctl pair ${address}\`), or give the channel that \`sdptool browse ${address}\` shows, as in ?channel=6.`;
  return printerError(message, { cause });
}

async function openRfcomm(bus: RfcommBus, peer: Peer, signal: AbortSignal): Promise<Connection> {
  const lifeline = new Lifeline(peer.name);
  let socket: RfcommSocket | undefined;
  try {
    const { connected } = (socket = await bus.dial(peer.address, peer.channel));
    if (await within([signal], peer.connectMs, (limit) => lifeline.until(connected, limit)))
      return rfcommConnection(socket, peer, lifeline);
    throw signal.aborted ? interrupted(peer.name) : outOfReach(peer.name);
  } catch (error) {
    await attempt(() => socket?.close());
    throw cannotConnect(peer, error);
  }
}

function rfcommConnection(socket: RfcommSocket, { name, pace }: Peer, lifeline: Lifeline): Connection {
  const pacer = new Pacer();
  let listener: ((received: Uint8Array) => void) | undefined;
  let closing: Promise<void> | undefined;
  const orLose = <T>(call: () => T): T => {
    lifeline.check();
    try {
      return call();
    } catch (cause) {
      throw lifeline.lose(linkLost(name, cause));
    }
  };
  /** Reading is also how a loss shows while nothing is being written. */
  const readReplies = async () => {
    for (;;) {
      await lifeline.nap(REPLY_POLL_MS);
      const reply = orLose(socket.read);
      if (reply.length > 0) listener?.(reply);
    }
  };
  readReplies().catch(() => {});
  const take = async (rest: Uint8Array, signal: AbortSignal) => {
    if (pacer.earlyMs > 0) await lifeline.nap(pacer.earlyMs + 1, signal);
    if (pacer.earlyMs > 0) return 0;
    const count = orLose(() => socket.write(rest.subarray(0, Math.min(BURST_BYTES, Math.ceil(pace / 20)))));
    pacer.sent(count, pace);
    return count;
  };
  return {
    write: (bytes, signal) => lifeline.write(bytes, signal, (rest) => take(rest, signal)),
    async drain(signal) {
      if (!(await lifeline.until(() => orLose(socket.isEmpty), signal))) return false;
      const end = performance.now() + LINGER_MS;
      return lifeline.until(() => performance.now() >= end, signal);
    },
    // The kernel sends as much as the printer's radio grants, and does not say how much that is.
    backlogBytes: () => Infinity,
    listen: (next) => void (listener = next),
    lost: lifeline.lost,
    close() {
      lifeline.close();
      return (closing ??= attempt(socket.close));
    },
  };
}
