import { errorMessage, PlatenError, printerError } from "../../src/model/errors.js";
import type { Address } from "../address.js";
import type { Connection, Destination, SerialBus } from "../contract.js";
import { cannotOpen } from "../file/device.js";
import { serialAddress } from "./address.js";
import { systemSerial } from "./bus.js";
import { attempt, interrupted, Lifeline } from "../lifeline.js";

/**
 * The system's queue holds no more than a burst. A printer that says stop must still take what is on its way,
 * and a USB adapter sends all that it was given. DSR is looked at only between bursts, so those are shorter.
 */
const BURST_BYTES = 128;
const DSR_BURST_BYTES = 32;
/** Paced bytes go out in this many bursts a second. */
const PACED_BURSTS = 20;

export function serialDestination(address: Address, bus: SerialBus = systemSerial): Destination {
  const parsed = serialAddress(address);
  return {
    kind: "line",
    name: address.text,
    isFile: false,
    open: (signal) => openSerial(parsed, bus, signal),
  };
}

async function openSerial(
  { settings, sevenBit, pace }: ReturnType<typeof serialAddress>,
  bus: SerialBus,
  signal: AbortSignal,
): Promise<Connection> {
  const { path, flow } = settings;
  if (signal.aborted) throw interrupted(path);
  const lifeline = new Lifeline(path);
  const lose = (cause: unknown) => {
    const message = `lost ${path}: ${errorMessage(cause)}. Check that its cable and adapter are plugged in.`;
    return lifeline.lose(printerError(message, { cause }));
  };
  let listener: ((received: Uint8Array) => void) | undefined;
  const line = await bus
    .open(settings, { received: (bytes) => listener?.(bytes), lost: lose })
    .catch((error) => {
      throw error instanceof PlatenError ? error : cannotOpen(path, error);
    });
  if (flow === "dtrdsr") {
    await line.dataSetReady().catch(async (cause: unknown) => {
      await attempt(() => line.close());
      const message = `${path} has no DSR line for flow=dtrdsr. Set the printer to XON/XOFF and use flow=soft.`;
      throw printerError(message, { cause });
    });
  }

  const burstBytes = Math.min(
    flow === "dtrdsr" ? DSR_BURST_BYTES : BURST_BYTES,
    Math.ceil((pace ?? Infinity) / PACED_BURSTS),
  );
  /** Bytes written since the system's queue was last empty. */
  let queued = 0;
  let draining = false;
  let nextBurstAt = 0;
  let closing: Promise<void> | undefined;

  /** The system's drain cannot be aborted, so it runs by itself and is asked after. */
  const emptied = () => {
    if (queued > 0 && !draining) {
      draining = true;
      line.drain().then(() => {
        queued = 0;
        draining = false;
        lifeline.wake();
      }, lose);
    }
    return queued === 0;
  };

  const take = async (rest: Uint8Array, signal: AbortSignal) => {
    if ((draining || queued >= burstBytes) && !emptied()) return 0;
    try {
      const early = nextBurstAt - performance.now();
      if (early > 0) await lifeline.nap(early + 1, signal);
      if (performance.now() < nextBurstAt || (flow === "dtrdsr" && !(await line.dataSetReady()))) return 0;
      lifeline.check();
      const count = line.write(rest.subarray(0, burstBytes - queued));
      queued += count;
      // Time lost to timers is made up, but no more than one burst's worth.
      if (pace)
        nextBurstAt = Math.max(nextBurstAt, performance.now() - 1000 / PACED_BURSTS) + (count * 1000) / pace;
      return count;
    } catch (error) {
      throw lose(error);
    }
  };

  const close = async () => {
    lifeline.close();
    // The system's close would wait for a stopped printer, so what does not leave at once is dropped.
    await attempt(async () => {
      if (queued > 0) await line.drain();
      queued = 0;
    }, 250);
    if (queued > 0) await attempt(() => line.discard());
    await attempt(() => line.close());
  };

  return {
    async write(bytes, signal) {
      if (sevenBit && bytes.some((byte) => byte > 0x7f)) {
        const message = `${path} is set to 7 bits, which would garble this job's accents or graphics. Set the printer and the address to 8 bits, or use the ascii profile.`;
        throw printerError(message);
      }
      return lifeline.write(bytes, signal, (rest) => take(rest, signal));
    },
    drain: (signal) => lifeline.until(emptied, signal),
    backlogBytes: () => queued + line.hiddenBytes,
    listen: (next) => void (listener = next),
    lost: lifeline.lost,
    close: () => (closing ??= close()),
  };
}
