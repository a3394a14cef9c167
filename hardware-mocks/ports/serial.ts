import type { SerialBus, SerialFlow, SerialLine } from "../../drivers/contract.js";
import type { MockDevice } from "../device.js";

const PATH = "/dev/ttyMOCK0";
/** The size of Linux's transmit queue. */
const QUEUE_BYTES = 4096;
/** A printer drops DTR while it still has this much room, or half its buffer if that is less. */
const BUSY_MARGIN_BYTES = 256;

const systemError = (code: string, message: string) => Object.assign(new Error(message), { code });

/**
 * A serial port with a printer on it, for the real serial driver. `flow` is the handshake that the printer is set
 * to, by default XON/XOFF. A host that heeds another one overruns it and loses bytes. The wire takes no time.
 */
export function mockSerial(device: MockDevice, { flow = "soft" }: { flow?: SerialFlow } = {}) {
  const margin = Math.min(BUSY_MARGIN_BYTES, device.room() / 2);
  let inUse = false;

  const open: SerialBus["open"] = async (settings, events) => {
    if (settings.path !== PATH || !device.connected())
      throw systemError("ENOENT", "no such file or directory");
    if (inUse) throw systemError("EBUSY", "cannot lock port");
    inUse = true;
    const systemHolds = settings.flow === flow && (flow === "soft" || flow === "hard");
    let queue: Uint8Array = new Uint8Array();
    let drains: (() => void)[] = [];
    let failure: Error | undefined;
    let transmitting = false;

    const transmit = () => {
      // The device calls back from within `receive`.
      if (transmitting) return;
      transmitting = true;
      while (queue.length > 0 && !failure && (!systemHolds || device.room() > 0)) {
        const piece = queue.subarray(0, systemHolds ? device.room() : queue.length);
        queue = queue.subarray(piece.length);
        device.receive(piece);
      }
      transmitting = false;
      if (queue.length > 0 && !failure) return;
      drains.forEach((done) => done());
      drains = [];
    };
    const check = () => {
      if (failure) throw failure;
    };
    const stopReplies = device.onReply((bytes) => void (failure || events.received(bytes)));
    const stopWatching = device.onChange(() => {
      if (!device.connected() && !failure) events.lost((failure = systemError("EIO", "the port hung up")));
      transmit();
    });

    const line: SerialLine = {
      hiddenBytes: 0,
      write(bytes) {
        check();
        const piece = bytes.subarray(0, QUEUE_BYTES - queue.length);
        queue = Buffer.concat([queue, piece]);
        transmit();
        return piece.length;
      },
      async drain() {
        if (queue.length > 0 && !failure) await new Promise<void>((done) => drains.push(done));
        check();
      },
      async discard() {
        queue = new Uint8Array();
        transmit();
      },
      async dataSetReady() {
        check();
        return flow !== "dtrdsr" || device.room() >= margin;
      },
      async close() {
        stopReplies();
        stopWatching();
        await line.discard();
        inUse = false;
      },
    };
    return line;
  };

  const list = async () => (device.connected() ? [{ path: PATH, description: "mock" }] : []);
  return { address: `serial:${PATH}?flow=${flow}`, buses: { serial: { list, open } } };
}
