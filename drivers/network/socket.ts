import type { Socket } from "node:net";
import { errorCode, printerError } from "../../src/model/errors.js";
import { type Address, badAddress, checkOptions, endpointOf, timeOption } from "../address.js";
import type { Connection, Destination } from "../contract.js";
import { sendQueue } from "./send-queue.js";
import { streamWriter } from "../stream-writer.js";
import { connect, CONNECT_MS } from "./tcp.js";
import { Lifeline } from "../lifeline.js";

/** Left to itself the kernel takes a whole book, which then goes on printing after Ctrl-C. */
const WINDOW_BYTES = 32_768;
/** How long a printer gets to close its side, or to show by a reset that it dropped the job. */
const FAREWELL_MS = 1500;
/** Longer than a round trip to any printer. */
const ROUND_TRIP_MS = 300;

/** Raw TCP, also called AppSocket or JetDirect. */
export function socketDestination(address: Address): Destination {
  const endpoint = endpointOf(address, 9100, "socket://HOST:9100");
  if (address.path.length > 1) {
    throw badAddress(
      address,
      "has a path, but socket:// has no queues",
      "Leave it out, or use lpd:// or ipp://",
    );
  }
  checkOptions(address, ["contimeout"], ["snmp", "waiteof"]);
  const peer = { name: address.text, endpoint, connectMs: timeOption(address, "contimeout") ?? CONNECT_MS };
  return {
    kind: "line",
    name: peer.name,
    isFile: false,
    open: async (signal) => socketConnection(await connect(peer, signal), peer.name),
  };
}

export function socketConnection(
  socket: Socket,
  name: string,
): Connection & Pick<Required<Connection>, "listen"> {
  const lifeline = new Lifeline(name);
  const fail = (cause?: Error) => {
    const what = errorCode(cause) === "ETIMEDOUT" ? "stopped answering" : "closed the connection";
    const message = `${name} ${what} before it had taken the whole job. Check that it is on and connected.`;
    lifeline.lose(printerError(message, { cause }));
  };
  const writer = streamWriter(socket, lifeline, fail);
  const unacknowledged = sendQueue(socket);
  let listener: ((received: Uint8Array) => void) | undefined;
  /** The most that can be on this machine, going by the last look at the kernel's queue. */
  let inFlight = 0;
  let finishing = false;

  socket.on("error", fail);
  // Always read: closing with unread replies resets the connection, which discards what is unsent.
  socket.on("data", (received) => listener?.(received));
  socket.on("end", () => {
    // A peer that never talks may close its own direction and go on reading, as netcat does.
    if (!finishing && socket.bytesRead > 0) fail();
    lifeline.wake();
  });

  const measure = async () => {
    inFlight = writer.held() + ((await unacknowledged()) ?? 0);
    return inFlight;
  };
  /** Once the peer's side is closed Node reads no more, and only a write shows a reset. */
  const probe = async () => {
    const error = await new Promise<Error | null | undefined>((done) => socket.write(Buffer.alloc(0), done));
    if (error) fail(error);
    lifeline.check();
  };
  const waitFor = async (ms: number, ready: () => boolean) => {
    const deadline = performance.now() + ms;
    await lifeline.until(() => ready() || performance.now() >= deadline);
  };

  return {
    write: (bytes, signal) =>
      lifeline.write(bytes, signal, async (rest) => {
        if (inFlight >= WINDOW_BYTES && (await measure()) >= WINDOW_BYTES) return 0;
        const count = writer.take(rest);
        inFlight += count;
        return count;
      }),
    async drain(signal) {
      if (finishing) return lifeline.until(() => true, signal);
      if (!(await lifeline.until(async () => writer.held() === 0 && (await measure()) === 0, signal)))
        return false;
      // No write can follow the end of the stream, so from here on an abort is not heeded.
      finishing = true;
      if (socket.readableEnded) await waitFor(ROUND_TRIP_MS, () => false);
      await probe();
      socket.end();
      await waitFor(FAREWELL_MS, () => socket.readableEnded);
      return true;
    },
    // A print server acknowledges bytes into a buffer of its own, whose size nothing tells.
    backlogBytes: () => Infinity,
    unsentBytes: () => inFlight,
    listen: (next) => void (listener = next),
    lost: lifeline.lost,
    async close() {
      lifeline.close();
      writer.flush();
      socket.destroy();
    },
  };
}
