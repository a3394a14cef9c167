import { once } from "node:events";
import { createConnection, type Socket } from "node:net";
import { errorCode, errorMessage, type PlatenError, printerError } from "../../src/model/errors.js";
import type { Endpoint } from "../address.js";
import { interrupted, within } from "../lifeline.js";

export const CONNECT_MS = 10_000;
/** Probes on an idle line find a printer that was switched off while a job waits for it. */
const KEEP_ALIVE_MS = 10_000;

const NO_ANSWER = "it did not answer. Check that it is on and that the address is right";

export function unreachable(name: string, error: unknown): PlatenError {
  const causes: Record<string, string> = {
    ECONNREFUSED:
      "the connection was refused. Check the port, and that it is on and not busy with another job",
    ENOTFOUND: "no host has that name. Check the spelling, or use its IP address",
    EAI_AGAIN: "the name server did not answer. Check the network, or use its IP address",
    ETIMEDOUT: NO_ANSWER,
    ABORT_ERR: NO_ANSWER,
    EHOSTUNREACH: "no route leads to it. Check that it is on and that the address is right",
    ENETUNREACH: "its network is out of reach. Check this machine's connection",
    ENOENT: "its server is not running. Start it",
  };
  const cause = causes[errorCode(error) ?? ""] ?? `${errorMessage(error)}. Check the address and the network`;
  return printerError(`cannot reach ${name}: ${cause}.`, { cause: error });
}

/** Waits for a socket's `event`, and destroys the socket if that does not come. */
export async function established(
  socket: Socket,
  event: "connect" | "secureConnect",
  { name, connectMs }: { name: string; connectMs: number },
  signal: AbortSignal,
): Promise<void> {
  try {
    // This listener stays, so that a reset before the next one is added is not thrown.
    socket.on("error", () => {});
    await within([signal], connectMs, (limit) => once(socket, event, { signal: limit }));
  } catch (error) {
    socket.destroy();
    throw signal.aborted ? interrupted(name) : unreachable(name, error);
  }
}

export interface Peer {
  /** For messages. */
  name: string;
  /** A host and port, or a domain socket. */
  endpoint: Endpoint | { path: string };
  connectMs: number;
}

export async function connect(peer: Peer, signal: AbortSignal): Promise<Socket> {
  if (signal.aborted) throw interrupted(peer.name);
  const socket = createConnection({
    ...peer.endpoint,
    allowHalfOpen: true,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
  await established(socket, "connect", peer, signal);
  return socket;
}
