// Linux's RFCOMM sockets, which Node does not know, through koffi. The numbers are from the kernel's headers.
import { closeSync, readSync, writeSync } from "node:fs";
import { getSystemErrorName } from "node:util";
import { errorCode } from "../../src/model/errors.js";
import type { RfcommBus } from "../contract.js";
import { loadKoffi } from "../koffi.js";

const [AF_BLUETOOTH, BTPROTO_RFCOMM] = [31, 3];
/** SOCK_STREAM, SOCK_NONBLOCK and SOCK_CLOEXEC. */
const SOCKET_KIND = 1 | 0o4000 | 0o2000000;
const [SOL_SOCKET, SO_ERROR, SO_SNDBUF] = [1, 4, 7];
const [EINPROGRESS, POLLOUT, TIOCOUTQ] = [115, 4, 0x5411];
/** Left to itself the kernel takes 100 kB, which goes on printing after Ctrl-C. */
const SEND_BUFFER_BYTES = 4096;

function systemError(errno: number): Error {
  const code = getSystemErrorName(-errno);
  return Object.assign(new Error(code), { code });
}

/** Undefined where the call would have to wait. */
function unlessBlocked(call: () => number): number | undefined {
  try {
    return call();
  } catch (error) {
    if (["EAGAIN", "EINTR"].includes(errorCode(error) ?? "")) return undefined;
    throw error;
  }
}

export const systemRfcomm: RfcommBus = {
  async dial(address, channel) {
    const koffi = await loadKoffi("Or bind the printer with `rfcomm bind` and use serial:/dev/rfcomm0");
    const libc = koffi.load("libc.so.6");
    const declare = (declaration: string) => {
      const native = libc.func(declaration);
      return (...values: unknown[]) => {
        const result = native(...values);
        if (result < 0 && koffi.errno() !== EINPROGRESS) throw systemError(koffi.errno());
        return result;
      };
    };
    const poll = declare("int poll(void *, unsigned long, int)");
    const getOption = declare("int getsockopt(int, int, int, _Out_ int *, _Inout_ uint32 *)");
    const ioctl = declare("int ioctl(int, unsigned long, _Out_ int *)");
    const fd = declare("int socket(int, int, int)")(AF_BLUETOOTH, SOCKET_KIND, BTPROTO_RFCOMM);
    /** On a Bluetooth socket this request gives the room that is left, not what is queued. */
    const room = () => {
      const bytes = [0];
      ioctl(fd, TIOCOUTQ, bytes);
      return bytes[0]!;
    };
    try {
      declare("int setsockopt(int, int, int, void *, uint32)")(
        fd,
        SOL_SOCKET,
        SO_SNDBUF,
        Int32Array.of(SEND_BUFFER_BYTES),
        4,
      );
      const emptyRoom = room();
      // struct sockaddr_rc: the family, the address with its last byte first, the channel and padding.
      const bytes = Buffer.from(address.replaceAll(":", ""), "hex").reverse();
      const peer = Buffer.of(AF_BLUETOOTH, 0, ...bytes, channel, 0);
      declare("int connect(int, void *, uint32)")(fd, peer, peer.length);
      return {
        connected() {
          if (poll(Int32Array.of(fd, POLLOUT), 1, 0) === 0) return false;
          const errno = [0];
          getOption(fd, SOL_SOCKET, SO_ERROR, errno, [4]);
          if (errno[0]) throw systemError(errno[0]);
          return true;
        },
        write: (piece) => unlessBlocked(() => writeSync(fd, piece)) ?? 0,
        read() {
          const buffer = Buffer.alloc(1024);
          const count = unlessBlocked(() => readSync(fd, buffer));
          if (count === 0) throw new Error("it disconnected");
          return buffer.subarray(0, count ?? 0);
        },
        isEmpty: () => room() >= emptyRoom,
        close: () => closeSync(fd),
      };
    } catch (error) {
      closeSync(fd);
      throw error;
    }
  },
};
