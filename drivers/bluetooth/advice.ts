import { errorMessage, type PlatenError, printerError } from "../../src/model/errors.js";

/** How the systems word a refusal for want of pairing. */
export const NEEDS_PAIRING = /not paired|authenticat|encryption|not authori[sz]ed|key-missing/i;

const failure = (message: string, cause?: unknown) => printerError(message, { cause });

export function noAdapter(cause?: unknown): PlatenError {
  const service =
    process.platform === "linux" ? ", and that BlueZ is running (`systemctl start bluetooth`)" : "";
  return failure(
    `no Bluetooth adapter is available. Check that this computer has one and that it is switched on${service}.`,
    cause,
  );
}

export function adapterOff(): PlatenError {
  const how = process.platform === "linux" ? " with `bluetoothctl power on`" : "";
  return failure(`this computer's Bluetooth is switched off. Switch it on${how}.`);
}

export function notPaired(name: string, address: string, cause: unknown): PlatenError {
  const how =
    process.platform === "linux"
      ? `with \`bluetoothctl pair ${address}\``
      : "in the system's Bluetooth settings";
  return failure(
    `${name} is not paired with this computer. Pair it ${how}; its PIN is often 0000 or 1234.`,
    cause,
  );
}

export function outOfReach(name: string, cause?: unknown): PlatenError {
  const mend =
    "Check that it is on, is near, and is not connected to a phone; `platen devices --bluetooth` lists what is there";
  return failure(`${name} does not answer. ${mend}.`, cause);
}

export function linkLost(name: string, cause: unknown): PlatenError {
  return failure(
    `lost the Bluetooth link to ${name} (${errorMessage(cause)}). Check that it is on, charged and near.`,
    cause,
  );
}
