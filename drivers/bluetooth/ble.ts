import { printerError } from "../../src/model/errors.js";
import { sleep } from "../../src/model/sleep.js";
import { type Address, badAddress, checkOptions, timeOption, unescapePart, wholeOption } from "../address.js";
import type { BleBus, BleDevice, Destination, FoundPrinter } from "../contract.js";
import { interrupted } from "../lifeline.js";
import { type Claim, mockKey, openInTurn } from "../lock.js";
import { outOfReach } from "./advice.js";
import { openBle } from "./ble-connection.js";
import { systemBle } from "./noble.js";
import { SERVICES } from "./services.js";

/** How long a printer gets to be found, and then to connect. */
const CONNECT_MS = 20_000;
/** Printers advertise about once a second, so a second one of the same name shows within this time. */
const NAMESAKE_MS = 1500;
const LISTING_MS = 6000;
/** What cat printers advertise in place of their service, and classic Bluetooth's serial port. */
const [CAT_ADVERT, SERIAL_PORT] = ["af30", "1101"];
/** Many printers advertise no service. */
const PRINTER_NAME =
  /print|peripage|phomemo|^(GB0|GT0|MX\d|MXW|M0[28]|T02|PT-?2|M[PT]{2}-|RPP|POS|TM-[Pm]|SM-[LST])/i;

/** Six bytes in hex, or the UUID that macOS gives in their place. */
const isId = (text: string) => /^([\da-f]{2}[:-]){5}[\da-f]{2}$|^[\da-f]{32}$/i.test(text);

/** The id of the one device that has a name. */
async function find(
  bus: BleBus,
  wanted: string,
  name: string,
  connectMs: number,
  signal: AbortSignal,
): Promise<string> {
  const [ids, enough] = [new Set<string>(), new AbortController()];
  await bus.scan([signal, enough.signal], connectMs, (device) => {
    if (device.name?.toUpperCase() !== wanted) return;
    if (ids.size === 0) void sleep(NAMESAKE_MS, signal).then(() => enough.abort());
    ids.add(device.id);
  });
  if (signal.aborted) throw interrupted(name);
  const [id, other] = ids;
  if (id === undefined) throw outOfReach(name);
  if (other === undefined) return id;
  const choices = [...ids].map((each) => `ble://${each}`).join(", ");
  throw printerError(`${ids.size} Bluetooth devices fit ${name}. Choose one: ${choices}.`);
}

/** Bluetooth Low Energy: `ble://NAME` or `ble://ADDRESS`. */
export function bleDestination(address: Address, bus: BleBus = systemBle): Destination {
  checkOptions(address, ["pace", "write", "contimeout"]);
  const typed = (unescapePart(address.authority ?? "") + address.path).replace(/\/$/, "").toUpperCase();
  if (typed === "") {
    throw badAddress(
      address,
      "names no printer",
      "Write it as ble://NAME or ble://ADDRESS; `platen devices --bluetooth` lists them",
    );
  }
  const wanted = isId(typed) ? typed.replaceAll("-", ":") : typed;
  const name = address.text;
  const pace = wholeOption(address, "pace", 1, 1_000_000);
  const write = address.options
    .get("write")
    ?.toLowerCase()
    .replaceAll("-", "")
    .replace(/^0000(.{4})00001000800000805f9b34fb$/, "$1");
  const connectMs = timeOption(address, "contimeout") ?? CONNECT_MS;
  const key = (text: string) => (bus === systemBle ? `bluetooth ${text}` : mockKey(bus, text));
  return {
    kind: "line",
    name,
    isFile: false,
    open(signal, options) {
      const inTurn = (text: string, open: Claim["open"]) =>
        openInTurn(name, signal, options, () => ({ keys: [key(text)], open }));
      const connect = (id: string) =>
        inTurn(id, () => openBle(bus, { name, id, write, pace, connectMs }, signal));
      if (isId(wanted)) return connect(wanted);
      // A printer stops advertising its name while a job has it, so the name is locked before the search.
      return inTurn(wanted, async () => connect(await find(bus, wanted, name, connectMs, signal)));
    },
  };
}

/** The devices in range that look like printers, and those of classic Bluetooth that the system knows. */
export async function bluetoothPrinters(notes: string[], bus: BleBus = systemBle): Promise<FoundPrinter[]> {
  const seen = new Map<string, BleDevice>();
  await bus.scan([], LISTING_MS, (device) => seen.set(device.id, device));
  const printers: FoundPrinter[] = [];
  const others: string[] = [];
  for (const { id, name, services } of seen.values()) {
    const prints = services.some((uuid) => uuid === CAT_ADVERT || SERVICES.some(([known]) => known === uuid));
    const scheme = services.includes(SERIAL_PORT) && !prints ? "bluetooth" : "ble";
    if (prints || PRINTER_NAME.test(name ?? "")) {
      const description = name ? `${name}, on Bluetooth` : "Bluetooth printer";
      printers.push({
        destination: `${scheme}://${id}`,
        description,
        ...(name && { deviceId: `MDL:${name};` }),
      });
    } else if (name) others.push(`${name} (${scheme}://${id})`);
  }
  if (others.length > 0)
    notes.push(`these Bluetooth devices do not look like printers: ${others.join(", ")}.`);
  return printers;
}
