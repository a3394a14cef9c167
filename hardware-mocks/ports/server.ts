import { type AddressInfo, createServer, type Socket } from "node:net";
import { errorCode, errorMessage, printerError } from "../../src/model/errors.js";
import type { MockDevice } from "../device.js";

/** A mock network port. */
export interface MockServer {
  /** What to print to. */
  address: string;
  /** Resolves once all that has arrived has gone to the device. */
  idle(): Promise<void>;
  close(): Promise<void>;
}

export interface ServerOptions {
  /** Default: a free one. */
  port?: number;
  /** Called each time that the last byte of a job has gone to the device. */
  onJob?: () => void;
}

export interface Listener extends Omit<MockServer, "address"> {
  port: number;
  /** Jobs take turns at the device: each starts when the one before has ended. */
  enqueue(job: () => Promise<void>): void;
  /** Hands bytes to the device as it makes room. Says whether all went before it closed or `dropped` held. */
  feed(bytes: Uint8Array, dropped?: () => boolean): Promise<boolean>;
}

/** Listens on loopback only. While the device is unplugged, every connection is reset. */
export async function listen(
  device: MockDevice,
  port: number,
  serve: (socket: Socket, listener: Listener) => void,
): Promise<Listener> {
  const sockets = new Set<Socket>();
  let jobs = Promise.resolve();
  let closed = false;
  let wake = () => {};

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    socket.on("error", () => {});
    if (!device.connected()) return void socket.resetAndDestroy();
    sockets.add(socket.on("close", () => sockets.delete(socket)));
    serve(socket, listener);
  });
  await new Promise<void>((resolve, reject) =>
    server.once("error", reject).listen(port, "127.0.0.1", resolve),
  ).catch((cause: unknown) => {
    const reason = errorCode(cause) === "EADDRINUSE" ? "it is in use" : errorMessage(cause);
    throw printerError(`cannot listen on port ${port}: ${reason}. Choose another.`, { cause });
  });

  const dropAll = () => {
    // A socket that is already closing in good order cannot be reset.
    for (const socket of sockets) {
      if (socket.writableEnded) socket.destroy();
      else socket.resetAndDestroy();
    }
    sockets.clear();
  };
  const stopWatching = device.onChange(() => {
    if (!device.connected()) dropAll();
    wake();
  });

  const listener: Listener = {
    port: (server.address() as AddressInfo).port,
    enqueue: (job) => void (jobs = jobs.then(job)),
    async feed(bytes, dropped = () => false) {
      for (let at = 0; at < bytes.length;) {
        if (closed || dropped()) return false;
        const piece = bytes.subarray(at, at + (device.connected() ? device.room() : 0));
        at += piece.length;
        if (piece.length > 0) device.receive(piece);
        else await new Promise<void>((resolve) => (wake = resolve));
      }
      return true;
    },
    async idle() {
      for (let last; last !== jobs;) await (last = jobs);
    },
    async close() {
      closed = true;
      stopWatching();
      dropAll();
      wake();
      await new Promise((resolve) => server.close(resolve));
    },
  };
  return listener;
}
