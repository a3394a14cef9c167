import { sleep } from "../../../src/model/sleep.js";

const GB01 = { id: "AA:BB:CC:00:11:22", name: "GB01", services: ["af30"] };

/**
 * A BleBus with one printer. `table` gives each characteristic as "SERVICE UUID KINDS", where the kinds are
 * a(cknowledged), u(nacknowledged) and n(otifies). As on a real link, a write that is still queued is lost at the close.
 */
export function fakeBle(table, { devices = [GB01], mtu = 103 } = {}) {
  const listeners = {};
  let queued = [];
  const arrive = async () => {
    await sleep(1);
    for (const write of queued.splice(0)) {
      radio.writes.push(write);
      radio.onWrite(write);
    }
  };
  const characteristics = table.map((row) => {
    const [service, uuid, kinds] = row.split(" ");
    return {
      service,
      uuid,
      acknowledged: kinds.includes("a"),
      unacknowledged: kinds.includes("u"),
      notifies: kinds.includes("n"),
      async write(bytes, acknowledged) {
        if (bytes.length > mtu - 3) throw new Error("Failed to initiate write");
        queued.push({ uuid, bytes: Buffer.from(bytes), acknowledged });
        if (acknowledged) await arrive();
        else if (radio.prompt) void arrive();
      },
      subscribe: async (listener) => void (listeners[uuid] = listener),
    };
  });
  const radio = {
    writes: [],
    /** Whether writes arrive by themselves, and not only when the link is flushed. */
    prompt: false,
    onWrite: (write) => void write,
    received: () => Buffer.concat(radio.writes.map((write) => write.bytes)),
    notify: (uuid, hex) => listeners[uuid](Buffer.from(hex, "hex")),
    drop: undefined,
    buses: {
      ble: {
        async scan(signals, ms, seen) {
          devices.forEach(seen);
          await sleep(ms, ...signals);
        },
        async connect(_peer, _signal, lost) {
          radio.drop = lost;
          return { mtu, characteristics, flush: arrive, close: async () => void (queued = []) };
        },
      },
    },
  };
  return radio;
}
