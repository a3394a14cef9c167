import { errorMessage, PlatenError, printerError } from "../../src/model/errors.js";
import type { BleBus, BleCharacteristic, BleLink, BlePeer, Connection } from "../contract.js";
import { attempt, Lifeline } from "../lifeline.js";
import { Pacer } from "../pacer.js";
import { linkLost, NEEDS_PAIRING, notPaired } from "./advice.js";
import { plainManners, type PrinterService, SERVICES, TEXT_BYTES_PER_SECOND } from "./services.js";

/** The header of an ATT write, and the most that the makers' apps put in one. */
const WRITE_HEADER_BYTES = 3;
const LONGEST_WRITE_BYTES = 182;
/** The system queues writes without limit, so after this many bytes we wait until it has sent them. */
const WINDOW_BYTES = 1024;
/** How long the link stays up after the last byte. A printer may yet say stop, and some drop a job with its link. */
const LINGER_MS = 1500;
/** BlueZ waits two seconds before it disconnects. */
const CLOSE_MS = 5000;

export interface BleTarget extends BlePeer {
  /** The characteristic to write to, for a printer whose service is not known. */
  write?: string;
  /** Bytes a second, in place of the service's own. */
  pace?: number;
}

function chooseService({ characteristics }: BleLink, { name, write }: BleTarget) {
  const writable = characteristics.filter((each) => each.acknowledged || each.unacknowledged);
  for (const [uuid, service] of SERVICES) {
    const main = writable.find((each) => each.service === uuid && each.uuid === service.write);
    if (main && main.uuid === (write ?? main.uuid)) return { main, service };
  }
  const main = writable.find((each) => each.uuid === write);
  if (main) {
    const replies = characteristics.filter((each) => each.service === main.service).map((each) => each.uuid);
    return { main, service: { write: main.uuid, replies, manners: plainManners } satisfies PrinterService };
  }
  const offered = writable.map((each) => each.uuid).join(", ");
  const mend = offered
    ? `If it is a printer, end the address with ?write= and the one that takes its jobs: ${offered}`
    : "Check the name";
  throw printerError(`${name} has no printing service that platen knows. ${mend}.`);
}

export async function openBle(bus: BleBus, target: BleTarget, signal: AbortSignal): Promise<Connection> {
  const { name } = target;
  const lifeline = new Lifeline(name);
  const lose = (cause: unknown) =>
    lifeline.lose(
      NEEDS_PAIRING.test(errorMessage(cause)) ? notPaired(name, target.id, cause) : linkLost(name, cause),
    );
  const link = await bus.connect(target, signal, lose);
  try {
    return await bleConnection(link, target, lifeline, lose);
  } catch (error) {
    await attempt(link.close, CLOSE_MS);
    throw error instanceof PlatenError ? error : lose(error);
  }
}

async function bleConnection(
  link: BleLink,
  target: BleTarget,
  lifeline: Lifeline,
  lose: (cause: unknown) => void,
): Promise<Connection> {
  const { main, service } = chooseService(link, target);
  const siblings = link.characteristics.filter((each) => each.service === main.service);
  const [manners, pacer] = [service.manners(), new Pacer()];
  let listener: ((received: Uint8Array) => void) | undefined;
  /** Whether a write or a flush is under way. Neither can be aborted, so each runs by itself. */
  let busy = false;
  let unflushed = 0;
  let closing: Promise<void> | undefined;

  const heard = (from: BleCharacteristic) => (bytes: Uint8Array) => {
    try {
      if (manners.heard(bytes, from.uuid)) listener?.(bytes);
    } catch (cause) {
      const message = `${target.name} failed: ${errorMessage(cause)}. Check its paper, its lid and its battery.`;
      lifeline.lose(printerError(message, { cause }));
    }
    lifeline.wake();
  };
  const talkers = siblings.filter((each) => each.notifies && service.replies.includes(each.uuid));
  for (const talker of talkers) await talker.subscribe(heard(talker));

  /** `arrives` says whether the step's end shows that all before it has reached the printer. */
  const begin = (step: Promise<void>, arrives: boolean) => {
    busy = true;
    step.then(() => {
      busy = false;
      if (arrives) unflushed = 0;
      lifeline.wake();
    }, lose);
  };
  const flushed = () => {
    if (!busy && unflushed > 0 && link.flush) begin(link.flush(), true);
    return !busy;
  };

  const take = async (rest: Uint8Array, signal: AbortSignal) => {
    if (pacer.earlyMs > 0) await lifeline.nap(pacer.earlyMs + 1, signal);
    if (busy || pacer.earlyMs > 0 || signal.aborted || (unflushed >= WINDOW_BYTES && !flushed())) return 0;
    lifeline.check();
    const { bytes, bytesPerSecond, to } = manners.next(rest);
    if (bytes === 0) return 0;
    const characteristic = to === undefined ? main : siblings.find((each) => each.uuid === to);
    if (!characteristic) {
      throw lifeline.lose(
        printerError(`${target.name} is not the kind of printer that this job is for. Check the profile.`),
      );
    }
    const piece = Buffer.from(
      rest.subarray(0, Math.min(bytes, link.mtu - WRITE_HEADER_BYTES, LONGEST_WRITE_BYTES)),
    );
    // An acknowledgement lets a printer hold text back. Rows of dots must come faster than that allows.
    const isText = bytesPerSecond === TEXT_BYTES_PER_SECOND;
    const acknowledged = characteristic.acknowledged && (isText || !characteristic.unacknowledged);
    manners.sent(piece);
    pacer.sent(piece.length, target.pace ?? (acknowledged && isText ? Infinity : bytesPerSecond));
    unflushed += piece.length;
    begin(characteristic.write(piece, acknowledged), acknowledged);
    return piece.length;
  };
  const quiet = () => flushed() && manners.settled();

  return {
    write: (bytes, signal) => lifeline.write(bytes, signal, (rest) => take(rest, signal)),
    async drain(signal) {
      if (!(await lifeline.until(quiet, signal))) return false;
      const end = performance.now() + LINGER_MS;
      return lifeline.until(() => performance.now() >= end && quiet(), signal);
    },
    backlogBytes: () => unflushed,
    ...(talkers.length > 0 && { listen: (next) => void (listener = next) }),
    lost: lifeline.lost,
    close: () =>
      (closing ??= (async () => {
        // The last bytes of an abandoned job feed the paper, so they get a moment to leave.
        await attempt(() => lifeline.until(flushed), 250);
        lifeline.close();
        await attempt(link.close, CLOSE_MS);
      })()),
  };
}
