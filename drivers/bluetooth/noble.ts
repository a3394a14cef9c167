// Bluetooth Low Energy through the @stoprocent/noble package, behind the BleBus type. On Linux it talks to BlueZ
// over D-Bus, which needs no privileges. The package is large, so users add it themselves.
import type { EventEmitter } from "node:events";
import { errorMessage, type PlatenError, printerError } from "../../src/model/errors.js";
import { sleep } from "../../src/model/sleep.js";
import { oneLine } from "../../src/text/controls.js";
import type { BleBus, BleCharacteristic, BleDevice, BleLink } from "../contract.js";
import { optionalPackage } from "../koffi.js";
import { attempt, interrupted, within } from "../lifeline.js";
import { adapterOff, NEEDS_PAIRING, noAdapter, notPaired, outOfReach } from "./advice.js";

interface Characteristic extends EventEmitter {
  uuid: string;
  properties: string[];
  writeAsync(bytes: Uint8Array, withoutResponse: boolean): Promise<void>;
  readAsync(): Promise<unknown>;
  subscribeAsync(): Promise<void>;
  discoverDescriptorsAsync(): Promise<{ readValueAsync(): Promise<unknown> }[]>;
}

interface Peripheral extends EventEmitter {
  id: string;
  address?: string;
  mtu: number | null;
  advertisement: { localName?: string; serviceUuids?: string[] };
  connectAsync(): Promise<void>;
  cancelConnect(): void;
  disconnectAsync(): Promise<void>;
  discoverAllServicesAndCharacteristicsAsync(): Promise<{
    services: { uuid: string; characteristics: Characteristic[] }[];
  }>;
}

interface Noble extends EventEmitter {
  state: string;
  startScanningAsync(services: string[], duplicates: boolean): Promise<void>;
  stopScanningAsync(): Promise<void>;
  stop(): void;
  /** The D-Bus binding passes on neither its bus's failure nor a link's MTU, so both are taken from inside it. */
  _bindings?: { _bus?: EventEmitter; _objects?: Map<string, Record<string, { MTU?: number }>> };
}

const PACKAGES = process.platform === "linux" ? "@stoprocent/noble dbus-next" : "@stoprocent/noble";
/** How long the system gets to say how its adapter is. */
const ADAPTER_MS = 30_000;
/** What every link can carry (Bluetooth Core 5, volume 3, part G, 5.2.1). */
const LEAST_MTU = 23;

function packageMissing(cause: unknown): PlatenError {
  const reason = errorMessage(cause).split(/\n|\. | imported from /)[0];
  const message = `Bluetooth Low Energy needs a package that platen does not bring (${reason}). Add it with \`npm install --global ${PACKAGES}\`, or without --global where platen is installed in a project.`;
  return printerError(message, { cause });
}

async function startNoble(signals: AbortSignal[]): Promise<Noble> {
  let noble: Noble;
  let state: string;
  try {
    const { withBindings } = await optionalPackage<{ withBindings(kind: string, options: object): Noble }>(
      "@stoprocent/noble",
    );
    noble = withBindings(process.platform === "linux" ? "dbus" : "default", { adapterId: "hci0" });
    noble.removeAllListeners("warning");
    // Asking for the state starts it.
    state = noble.state;
  } catch (error) {
    throw packageMissing(error);
  }
  const known = new AbortController();
  const learn = (next: string) => {
    state = next;
    if (!["unknown", "resetting"].includes(state)) known.abort();
  };
  noble.on("stateChange", learn)._bindings?._bus?.on("error", () => learn("unsupported"));
  learn(state);
  await sleep(ADAPTER_MS, known.signal, ...signals);
  if (state === "poweredOn") return noble;
  await attempt(() => noble.stop());
  if (signals.some((signal) => signal.aborted)) throw interrupted("Bluetooth");
  if (state !== "unauthorized") throw state === "poweredOff" ? adapterOff() : noAdapter();
  throw printerError(
    "this program may not use Bluetooth. Allow the terminal in the system's privacy settings.",
  );
}

function deviceOf({ id, address, advertisement }: Peripheral): BleDevice {
  const name = oneLine(advertisement.localName ?? "").trim();
  const own = (address && address !== "unknown" ? address.replaceAll("-", ":") : id).toUpperCase();
  // BlueZ calls a device that has no name by its address.
  return {
    id: own,
    name: name && name.replaceAll("-", ":") !== own ? name : undefined,
    services: advertisement.serviceUuids ?? [],
  };
}

async function scan(
  noble: Noble,
  signals: AbortSignal[],
  ms: number,
  seen: (peripheral: Peripheral) => void,
): Promise<void> {
  noble.on("discover", seen);
  noble.startScanningAsync([], true).catch(() => {});
  await sleep(ms, ...signals);
  noble.off("discover", seen);
  await attempt(() => noble.stopScanningAsync(), 5000);
}

function characteristicOf(service: string, own: Characteristic): BleCharacteristic {
  const can = (...names: string[]) => names.some((name) => own.properties.includes(name));
  return {
    service,
    uuid: own.uuid,
    acknowledged: can("write"),
    unacknowledged: can("writeWithoutResponse"),
    notifies: can("notify", "indicate"),
    write: (bytes, acknowledged) => own.writeAsync(bytes, !acknowledged),
    subscribe: (listener) =>
      own.on("data", (bytes, isNotification) => isNotification && bytes && listener(bytes)).subscribeAsync(),
  };
}

/** A read goes out after the writes before it, so any answer to it, even a refusal, shows that they have arrived. */
async function flusher(all: Characteristic[]): Promise<BleLink["flush"]> {
  const notifier = all.find((each) => each.properties.includes("notify"));
  const [descriptor] = (await notifier?.discoverDescriptorsAsync().catch(() => [])) ?? [];
  const readable = all.find(
    (each) => each.properties.includes("read") && !each.properties.includes("notify"),
  );
  const read = descriptor ? () => descriptor.readValueAsync() : readable && (() => readable.readAsync());
  if (!read) return undefined;
  return () =>
    read().then(
      () => {},
      (error: unknown) => {
        if (/connect|timed? ?out|not found|unknown ?object/i.test(errorMessage(error))) throw error;
      },
    );
}

function bluezMtu(noble: Noble, id: string): number | undefined {
  const device = `dev_${id.replaceAll(":", "_")}/`;
  for (const [path, interfaces] of noble._bindings?._objects ?? []) {
    const mtu = interfaces["org.bluez.GattCharacteristic1"]?.MTU;
    if (mtu && path.includes(device)) return mtu;
  }
  return undefined;
}

export const systemBle: BleBus = {
  async scan(signals, ms, seen) {
    const noble = await startNoble(signals);
    await scan(noble, signals, ms, (peripheral) => seen(deviceOf(peripheral)));
    await attempt(() => noble.stop());
  },

  async connect({ name, id, connectMs }, signal, lost) {
    const noble = await startNoble([signal]);
    const found = new AbortController();
    let peripheral: Peripheral | undefined;
    let connected = false;
    const close = async () => {
      await attempt(() => (connected ? peripheral?.disconnectAsync() : peripheral?.cancelConnect()), 4000);
      await attempt(() => noble.stop());
    };
    const link = async (device: Peripheral): Promise<BleLink> => {
      await device.connectAsync();
      connected = true;
      device.once("disconnect", () => {
        connected = false;
        lost(new Error("it disconnected"));
      });
      const { services } = await device.discoverAllServicesAndCharacteristicsAsync();
      return {
        mtu: device.mtu ?? bluezMtu(noble, id) ?? LEAST_MTU,
        characteristics: services.flatMap(({ uuid, characteristics }) =>
          characteristics.map((own) => characteristicOf(uuid, own)),
        ),
        flush: await flusher(services.flatMap((service) => service.characteristics)),
        close,
      };
    };
    try {
      await scan(noble, [signal, found.signal], connectMs, (seen) => {
        if (deviceOf(seen).id !== id) return;
        peripheral = seen;
        found.abort();
      });
      const made =
        peripheral &&
        !signal.aborted &&
        (await within([signal], connectMs, (limit) =>
          Promise.race([link(peripheral!), sleep(Infinity, limit)]),
        ));
      if (made) return made;
      throw new Error("timed out");
    } catch (cause) {
      await close();
      if (signal.aborted) throw interrupted(name);
      throw NEEDS_PAIRING.test(errorMessage(cause)) ? notPaired(name, id, cause) : outOfReach(name, cause);
    }
  },
};
