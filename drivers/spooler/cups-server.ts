import { existsSync } from "node:fs";
import { printerError } from "../../src/model/errors.js";
import { parseEndpoint } from "../address.js";
import { runCommand } from "./command.js";
import type { FoundPrinter } from "../contract.js";
import { ippCall, type IppServer } from "./ipp-client.js";
import { NOT_FOUND, OPERATION, requested, textOf } from "./ipp-queue.js";
import { timeLimits } from "./submit.js";

/** Linux, the BSDs and macOS. */
const DOMAIN_SOCKETS = ["/run/cups/cups.sock", "/var/run/cups/cups.sock", "/private/var/run/cupsd"];
/** A list of printers should not keep anyone waiting. */
const LISTING_MS = 5000;

/** The server that lp and lpr use. lpstat reads client.conf as they do, and contacts nothing for `-H`. */
async function serverName(signal: AbortSignal): Promise<string> {
  if (process.env.CUPS_SERVER) return process.env.CUPS_SERVER;
  const told = await runCommand("lpstat", ["-H"], { ms: LISTING_MS, signal }).catch(() => undefined);
  return (told?.status === 0 && told.output.trim()) || (DOMAIN_SOCKETS.find(existsSync) ?? "localhost");
}

/** One queue of this machine's CUPS server, or without `queue` the server itself. */
export async function cupsServer(
  signal: AbortSignal,
  queue?: { name: string; queue: string },
): Promise<IppServer> {
  const server = await serverName(signal);
  const endpoint = server.startsWith("/")
    ? { path: server }
    : parseEndpoint(server.replace(/\/version=[\d.]+/, ""), Number(process.env.IPP_PORT) || 631);
  if (!endpoint) {
    throw printerError("the CUPS server's address is not valid. Set CUPS_SERVER to HOST:PORT.");
  }
  return {
    name: queue?.name ?? `CUPS at ${server}`,
    endpoint,
    path: queue ? `/printers/${encodeURIComponent(queue.queue)}` : "/",
    ...timeLimits(),
  };
}

/** Asks the server for its own queues. `lpstat -e` would browse the network too. */
export async function cupsQueues(): Promise<FoundPrinter[]> {
  const { signal } = new AbortController();
  const server = { ...(await cupsServer(signal)), connectMs: LISTING_MS, answerMs: LISTING_MS };
  const attributes = [
    requested("printer-name", "printer-info", "printer-make-and-model", "printer-device-id"),
  ];
  const { status, groups } = await ippCall(
    server,
    { operation: OPERATION.cupsGetPrinters, attributes },
    signal,
  );
  if (status > 0xff && status !== NOT_FOUND) {
    throw printerError(`${server.name} does not list its queues. Try \`lpstat -p\`.`);
  }
  return groups.slice(1).map((group) => {
    const name = textOf(group, "printer-name");
    const facts = new Set([textOf(group, "printer-info"), textOf(group, "printer-make-and-model")]);
    const deviceId = textOf(group, "printer-device-id");
    return {
      destination: `cups:${name.replaceAll("%", "%25")}`,
      description: [...facts].filter((fact) => fact && fact !== name).join(", ") || "CUPS queue",
      ...(deviceId && { deviceId }),
    };
  });
}
