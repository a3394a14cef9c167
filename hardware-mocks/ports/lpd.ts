import type { Socket } from "node:net";
import type { MockDevice } from "../device.js";
import { listen, type MockServer, type ServerOptions } from "./server.js";

// RFC 1179, sections 5 and 6.
const RECEIVE_JOB = "\x02";
const QUEUE_STATE = ["\x03", "\x04"];
const ABORT_JOB = "\x01";
const CONTROL_FILE = "\x02";
const DATA_FILE = "\x03";
const YES = "\x00";
const NO = "\x01";
const LONGEST_LINE = 1024;
const LARGEST_FILE = 256 * 2 ** 20;

const TROUBLE_TEXT = {
  "paper-out": "is out of paper",
  "cover-open": "has its cover open",
  offline: "is offline",
  error: "has an error",
  "too-hot": "is too hot",
  "battery-empty": "has an empty battery",
};

/** Reads lines and counted files. Each resolves with undefined if the connection ends first. */
function reader(socket: Socket) {
  const chunks: AsyncIterator<Buffer> = socket.iterator({ destroyOnReturn: false });
  let held: Buffer = Buffer.alloc(0);
  const bytes = async (count: number) => {
    const parts = [held];
    for (let length = held.length; length < count;) {
      const next = await chunks.next().catch(() => undefined);
      if (!next || next.done) return undefined;
      parts.push(next.value);
      length += next.value.length;
    }
    const all = parts.length > 1 ? Buffer.concat(parts) : held;
    held = all.subarray(count);
    return all.subarray(0, count);
  };
  const line = async () => {
    const found: number[] = [];
    while (found.length < LONGEST_LINE) {
      const byte = (await bytes(1))?.[0];
      if (byte === undefined) break;
      if (byte === 0x0a) return Buffer.from(found).toString();
      found.push(byte);
    }
    return undefined;
  };
  return { bytes, line };
}

/** Takes files in either order, and calls `print` once a control file and all that it names are there. */
async function receiveJobs(socket: Socket, input: ReturnType<typeof reader>, print: (job: Buffer) => void) {
  const files = new Map<string, Buffer>();
  let wanted: string[] | undefined;
  for (let line; (line = await input.line()) !== undefined;) {
    if (line === ABORT_JOB) return;
    const [, kind, digits, name = ""] = /^(.)(\d+) (\S+)$/.exec(line) ?? [];
    const size = Number(digits);
    if ((kind !== CONTROL_FILE && kind !== DATA_FILE) || size === 0 || size > LARGEST_FILE) break;
    socket.write(YES);
    const file = await input.bytes(size + 1);
    if (file?.[size] !== 0) break;
    if (kind === DATA_FILE) files.set(name, file.subarray(0, size));
    // Each line that starts with a small letter prints a file (section 7).
    else wanted = file.toString().match(/(?<=^[a-z])\S+/gm) ?? [];
    if (wanted?.every((name) => files.has(name))) {
      print(Buffer.concat(wanted.map((name) => files.get(name)!)));
      wanted = undefined;
      files.clear();
    }
    socket.write(YES);
  }
  if (!socket.readableEnded || wanted) socket.write(NO);
}

/** An RFC 1179 spooler with one queue, by default `lp`. It prints only jobs that arrived whole. */
export async function serveLpd(
  device: MockDevice,
  options: ServerOptions & { queue?: string } = {},
): Promise<MockServer> {
  const { queue = "lp", onJob } = options;
  const { port, idle, close } = await listen(device, options.port ?? 0, async (socket, { enqueue, feed }) => {
    const input = reader(socket);
    const line = (await input.line()) ?? "";
    const known = line.slice(1).split(" ")[0] === queue;
    if (line.startsWith(RECEIVE_JOB)) {
      socket.write(known ? YES : NO);
      const print = (job: Buffer) => enqueue(async () => void ((await feed(job)) && onJob?.()));
      if (known) await receiveJobs(socket, input, print);
    } else if (QUEUE_STATE.includes(line.charAt(0))) {
      const { trouble } = device.status();
      socket.write(
        known ? `${queue} ${trouble ? TROUBLE_TEXT[trouble] : "is ready"}\n` : "unknown printer\n",
      );
    }
    socket.destroySoon();
  });
  return { address: `lpd://127.0.0.1:${port}/${encodeURIComponent(queue)}`, idle, close };
}
