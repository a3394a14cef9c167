// The Windows spooler's functions (winspool.h), behind the WindowsSpooler type.
import type { WindowsQueue, WindowsSpooler } from "../contract.js";
import { type Koffi, loadKoffi } from "../koffi.js";

const PRINTER_ENUM_LOCAL = 2;
const PRINTER_ENUM_CONNECTIONS = 4;
const JOB_CONTROL_DELETE = 5;
const ERROR_INSUFFICIENT_BUFFER = 122;
const RPC_S_SERVER_UNAVAILABLE = 1722;

const fields = (type: string, names: string) =>
  Object.fromEntries(names.split(" ").map((name) => [name, type]));
// Each structure as far as the last member that is read.
const PRINTER_INFO_2 = {
  ...fields(
    "void *",
    "server name share port driver comment location mode separator processor type more security",
  ),
  ...fields("uint32", "attributes priority defaultPriority start until status jobs"),
};
const PRINTER_INFO_4 = { name: "str16", server: "str16", attributes: "uint32" };
const JOB_INFO_1 = {
  id: "uint32",
  ...fields("str16", "printer machine user document type text"),
  status: "uint32",
};
const DOC_INFO_1 = fields("str16", "name output type");

function bind(koffi: Koffi): WindowsSpooler {
  const library = koffi.load("winspool.drv");
  const lastError = koffi.load("kernel32.dll").func("uint32 __stdcall GetLastError()");
  /** Each of these functions returns 0 when it fails. */
  const declare = (name: string, ...parameters: unknown[]) => {
    const native = library.func("__stdcall", name, "uint32", parameters);
    return (...values: unknown[]) => {
      const result = native(...values);
      if (result) return result;
      const errno = lastError();
      throw Object.assign(new Error(`${name} gave error ${errno}`), { errno });
    };
  };
  const [POINTER, DWORD, COUNT] = ["void *", "uint32", koffi.out(koffi.pointer("uint32"))];
  const enumPrinters = declare("EnumPrintersW", DWORD, "str16", DWORD, POINTER, DWORD, COUNT, COUNT);
  const openPrinter = declare("OpenPrinterW", "str16", koffi.out(koffi.pointer(POINTER)), POINTER);
  const getPrinter = declare("GetPrinterW", POINTER, DWORD, POINTER, DWORD, COUNT);
  const getJob = declare("GetJobW", POINTER, DWORD, DWORD, POINTER, DWORD, COUNT);
  const setJob = declare("SetJobW", POINTER, DWORD, DWORD, POINTER, DWORD);
  const startDoc = declare("StartDocPrinterW", POINTER, DWORD, koffi.pointer(koffi.struct(DOC_INFO_1)));
  const write = declare("WritePrinter", POINTER, POINTER, DWORD, COUNT);
  const onHandle = (name: string, handle: unknown) => void declare(name, POINTER)(handle);

  /** Calls a function that fills a buffer, with a larger one for as long as it asks for that. */
  const filled = (call: (buffer: Buffer, needed: number[]) => void, size = 4096): Buffer => {
    const [buffer, needed] = [Buffer.alloc(size), [0]];
    try {
      call(buffer, needed);
      return buffer;
    } catch (error) {
      if (windowsError(error) !== ERROR_INSUFFICIENT_BUFFER || needed[0]! <= size) throw error;
      return filled(call, needed[0]);
    }
  };

  const open = (name: string): WindowsQueue => {
    const opened = [null];
    openPrinter(name, opened, null);
    const [handle] = opened;
    return {
      start(title, type) {
        const id = startDoc(handle, 1, { name: title, output: null, type });
        onHandle("StartPagePrinter", handle);
        return id;
      },
      write(bytes) {
        const count = [0];
        write(handle, bytes, bytes.length, count);
        return count[0]!;
      },
      end() {
        onHandle("EndPagePrinter", handle);
        onHandle("EndDocPrinter", handle);
      },
      abort: () => onHandle("AbortPrinter", handle),
      facts() {
        const info = filled((buffer, needed) => getPrinter(handle, 2, buffer, buffer.length, needed));
        return koffi.decode<ReturnType<WindowsQueue["facts"]>>(info, koffi.struct(PRINTER_INFO_2), 1)[0]!;
      },
      job(id) {
        try {
          const info = filled((buffer, needed) => getJob(handle, id, 1, buffer, buffer.length, needed));
          return koffi.decode<{ status: number; text: string | null }>(info, koffi.struct(JOB_INFO_1), 1)[0];
        } catch (error) {
          // Windows calls an unknown job an invalid parameter, and Wine gives any number.
          if (windowsError(error) === RPC_S_SERVER_UNAVAILABLE) throw error;
          return undefined;
        }
      },
      cancel: (id) => void setJob(handle, id, 0, null, JOB_CONTROL_DELETE),
      close: () => onHandle("ClosePrinter", handle),
    };
  };

  const list = () => {
    const [which, count] = [PRINTER_ENUM_LOCAL | PRINTER_ENUM_CONNECTIONS, [0]];
    const info = filled((buffer, needed) =>
      enumPrinters(which, null, 4, buffer, buffer.length, needed, count),
    );
    if (!count[0]) return [];
    return Array.from(
      koffi.decode<{ name: string }>(info, koffi.struct(PRINTER_INFO_4), count[0]),
      ({ name }) => name,
    );
  };
  return { list, open };
}

/** The number of a failure of WindowsSpooler, as winerror.h has it. */
export function windowsError(error: unknown): number | undefined {
  return (error as { errno?: number }).errno;
}

export async function systemSpooler(): Promise<WindowsSpooler> {
  return bind(await loadKoffi("Or share the printer and print to \\\\localhost\\SHARE"));
}
