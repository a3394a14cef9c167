import { lookup } from "node:dns/promises";
import { type Address, endpointOf } from "./address.js";
import type { Destination } from "./contract.js";
import { attempt } from "./lifeline.js";
import { openInTurn } from "./lock.js";
import { socketDestination } from "./network/socket.js";

/** A name server that takes longer will fail the connection too, with a better message. */
const LOOKUP_MS = 2000;

/** `socket://`, one job at a time. A host's name and its addresses are the same printer. */
export function lockedSocket(address: Address): Destination {
  const destination = socketDestination(address);
  if (destination.kind !== "line") return destination;
  const { host, port } = endpointOf(address, 9100, "socket://HOST:9100");
  return {
    ...destination,
    async open(signal, options) {
      const hosts = [host];
      await attempt(
        async () => hosts.push(...(await lookup(host, { all: true })).map((found) => found.address)),
        LOOKUP_MS,
      );
      const keys = hosts.map((name) => `tcp ${name.toLowerCase()} ${port}`);
      return openInTurn(destination.name, signal, options, () => ({
        keys,
        open: () => destination.open(signal, options),
      }));
    },
  };
}
