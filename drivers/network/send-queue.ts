import { readFile } from "node:fs/promises";
import type { Socket } from "node:net";

/**
 * Returns a way to ask how many bytes the kernel holds that the socket's peer has not acknowledged. Node has no
 * call for it, but Linux lists it (proc_net_tcp.rst). The answer is undefined on other systems and after a reset.
 */
export function sendQueue(socket: Socket): () => Promise<number | undefined> {
  const table = socket.remoteFamily === "IPv6" ? "/proc/net/tcp6" : "/proc/net/tcp";
  const hex = (port = 0) => port.toString(16).toUpperCase().padStart(4, "0");
  // State 01 is ESTABLISHED and 08 is CLOSE_WAIT; the others are leftovers of earlier connections.
  const row = new RegExp(`:${hex(socket.localPort)} \\w+:${hex(socket.remotePort)} 0[18] (\\w{8}):`);
  const look = async () => row.exec(await readFile(table, "latin1").catch(() => ""))?.[1];
  return async () => {
    // The table is no snapshot: a row can be skipped while other sockets come and go.
    const count = (await look()) ?? (await look());
    return count === undefined ? undefined : parseInt(count, 16);
  };
}
