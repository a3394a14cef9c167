import type { Connection } from "../../drivers/contract.js";
import type { StatusDialect } from "../../profiles/contract.js";
import { createEncoder } from "../../profiles/encode/encoder.js";
import { oneLine } from "../text/controls.js";
import { inputError } from "../model/errors.js";
import type { PrinterStatus } from "../model/printer.js";
import { Alarm } from "../model/sleep.js";
import type { DeliveryOptions } from "../deliver/deliver.js";
import { findDestination, MOCK } from "./job/delivery.js";
import type { PrinterOptions } from "../typeset/options.js";
import { checkOptions } from "../typeset/options/check.js";
import { optionsOf } from "../typeset/options/table.js";
import { choosePrinter } from "../typeset/printer.js";

const ANSWER_MS = 2000;

export interface StatusResult extends PrinterStatus {
  /** False for a printer that can be reached but tells nothing. */
  answered: boolean;
  /** What a spooler says, or the printer's IEEE 1284 device id. */
  detail?: string;
}

async function ask(
  connection: Connection,
  dialect: StatusDialect | undefined,
): Promise<PrinterStatus | undefined> {
  if (!dialect || !connection.listen) return undefined;
  const [parse, alarm, deadline] = [dialect.parser(), new Alarm(), AbortSignal.timeout(ANSWER_MS)];
  let status: PrinterStatus | undefined;
  connection.listen((received) => {
    for (const reply of parse(received)) if (reply.kind === "status") status = reply.status;
    if (status) alarm.ring();
  });
  await connection.write(dialect.query, deadline);
  if (!status) await alarm.sleep(ANSWER_MS, deadline);
  return status;
}

/** Asks a printer or a queue how it is, without using paper. */
export async function status(
  options: PrinterOptions & Pick<DeliveryOptions, "to" | "signal">,
): Promise<StatusResult> {
  const signal = options.signal ?? new AbortController().signal;
  const destination = await findDestination(options);
  const printer = await choosePrinter(checkOptions(options, optionsOf("Printer")));
  if (destination === MOCK) return { answered: true };
  if (destination.kind === "spooler") {
    const { message, ...state } = await destination.status(signal);
    return { ...state, answered: true, detail: oneLine(message) };
  }
  if (destination.isFile) {
    throw inputError(`${destination.name} is a file, and has no status. Name a printer with \`to\`.`);
  }
  const { status: dialect } = await createEncoder(printer, []);
  const connection = await destination.open(signal);
  try {
    const [port, deviceId] = [await connection.portStatus?.(), await connection.deviceId?.()];
    const state = (await ask(connection, dialect)) ?? port;
    return { ...state, answered: state !== undefined, detail: deviceId && oneLine(deviceId) };
  } finally {
    await connection.close();
  }
}
