// One job at a time for each printer. A lock is something that the kernel holds for a process, so it goes when
// the process does, however that ends, and it works between users without a file that all may write to.
import { closeSync, constants, openSync, type Stats } from "node:fs";
import { createServer } from "node:net";
import { errorCode } from "../src/model/errors.js";
import { sleep } from "../src/model/sleep.js";
import { BusyError, type Connection, type OpenOptions } from "./contract.js";
import { interrupted } from "./lifeline.js";

const POLL_MS = 200;
/** The size of `sun_path`. Some versions of Node pad a shorter name and some do not, so ours fill it. */
const SOCKET_NAME_BYTES = 108;
/** From <sys/fcntl.h> on macOS and the BSDs. */
const O_EXLOCK = 0x20;

type Release = () => void;

function listenOn(path: string): Promise<Release> {
  return new Promise((resolve, reject) => {
    const server = createServer((caller) => caller.destroy()).on("error", reject);
    server.unref().listen({ path, exclusive: true }, () => resolve(() => void server.close()));
  });
}

/** Resolves with undefined if another job holds the lock. */
async function tryLock(key: string): Promise<Release | undefined> {
  const name = `platen-${encodeURIComponent(key).slice(-90)}`;
  try {
    if (process.platform === "win32") return await listenOn(`\\\\.\\pipe\\${name}`);
    if (process.platform === "linux") return await listenOn(`\0${name}`.padEnd(SOCKET_NAME_BYTES, " "));
    const { O_RDONLY, O_CREAT, O_NONBLOCK, O_NOFOLLOW } = constants;
    const fd = openSync(`/tmp/${name}.lock`, O_RDONLY | O_CREAT | O_NONBLOCK | O_NOFOLLOW | O_EXLOCK, 0o444);
    return () => closeSync(fd);
  } catch (error) {
    // A sandbox that allows no lock must not stop all printing.
    return ["EADDRINUSE", "EAGAIN"].includes(errorCode(error) ?? "") ? undefined : () => {};
  }
}

/** Takes all of the locks or none, so that two jobs cannot each hold what the other waits for. */
async function tryLocks(keys: string[]): Promise<Release | undefined> {
  const held: Release[] = [];
  const releaseAll = () => held.splice(0).forEach((release) => release());
  for (const key of [...new Set(keys)].sort()) {
    const release = await tryLock(key);
    if (!release) return void releaseAll();
    held.push(release);
  }
  return releaseAll;
}

/** A printer, found but not yet touched. */
export interface Claim {
  /** What identifies it. Two names for one printer must have a key in common. */
  keys: string[];
  open(): Promise<Connection>;
}

/** `Destination.open` under a lock, which lasts until the connection is closed. `find` is asked before each try. */
export async function openInTurn(
  name: string,
  signal: AbortSignal,
  { onBusy, waitMs = Infinity }: OpenOptions = {},
  find: () => Claim | Promise<Claim>,
): Promise<Connection> {
  const deadline = performance.now() + waitMs;
  for (let tries = 0; !signal.aborted; tries++) {
    const claim = await find();
    const release = await tryLocks(claim.keys);
    if (release) return holding(claim, release);
    const busy = `${name} is busy with another job`;
    if (!onBusy || performance.now() >= deadline)
      throw new BusyError(`${busy}. Try again when that has ended.`);
    if (tries === 0) onBusy(`${busy}. This one will start when that has ended.`);
    await sleep(POLL_MS, signal);
  }
  throw interrupted(name);
}

async function holding(claim: Claim, release: Release): Promise<Connection> {
  try {
    const connection = await claim.open();
    const close = connection.close.bind(connection);
    connection.close = () => close().finally(release);
    return connection;
  } catch (error) {
    release();
    throw error;
  }
}

/** The key of a device or a pipe, by whichever link or node it was reached. */
export function nodeKey(stats: Stats): string {
  return stats.isCharacterDevice() ? `device ${stats.rdev}` : `pipe ${stats.dev} ${stats.ino}`;
}

const mockBuses = new WeakMap<object, string>();

/** The key of a port on a mock bus, which must not hold up the port of that name on any other. */
export function mockKey(bus: object, port: string): string {
  if (!mockBuses.has(bus)) mockBuses.set(bus, `${process.pid} ${Math.random()}`);
  return `mock ${mockBuses.get(bus)} ${port}`;
}
