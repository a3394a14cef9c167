// platen/mocks: virtual printers for users' own tests. Every name here is a promise for all later releases.
import { resolveDestination } from "../drivers/index.js";
import { type Fault, MockPrinter, type MockPrinterOptions } from "../hardware-mocks/mock-printer.js";
import { mockDestination, type MockDestination } from "../hardware-mocks/ports/index.js";
import type { Port } from "./deliver/deliver.js";
import type { Dump } from "./api/dump.js";
import type { PrinterOptions } from "./typeset/options/types.js";
import { pagesText } from "./preview/text.js";
import { choosePrinter } from "./typeset/printer.js";

export type { Fault };

export interface VirtualPrinterOptions extends PrinterOptions, MockPrinterOptions {}

export interface VirtualPrinter {
  /** Puts a port in front of it, with platen's real driver. Give the result to `print` as `to`. */
  connect(port: "usb" | "serial" | "tcp" | "lpd"): Promise<Port>;
  /** Starts a fault, or with undefined ends it. */
  setFault(fault: Fault | undefined): void;
  /** Stands in for a person who tears off the strip, or winds on to a clean sheet. */
  freshSheet(): void;
  /** Resolves once all that has arrived is printed. It waits through a fault. */
  idle(): Promise<void>;
  /** What is on paper so far. */
  paper(): Promise<Dump>;
  /** Every byte that has entered its buffer. */
  received(): Uint8Array;
  /** How many bytes arrived while its buffer was full. */
  lostBytes(): number;
  /** Closes its ports and switches it off. The paper can still be read. */
  close(): Promise<void>;
}

export async function virtualPrinter(options: VirtualPrinterOptions = {}): Promise<VirtualPrinter> {
  const mock = new MockPrinter(await choosePrinter(options), options);
  const ports: MockDestination[] = [];
  return {
    async connect(kind) {
      const port = await mockDestination(kind, mock, resolveDestination);
      ports.push(port);
      return port.destination;
    },
    setFault: (fault) => mock.setFault(fault),
    freshSheet: () => mock.freshSheet(),
    async idle() {
      for (const port of ports) await port.idle();
      await mock.idle();
    },
    paper: async () => ({ text: pagesText(await mock.pages()), problems: mock.problems() }),
    received: () => mock.received(),
    lostBytes: () => mock.lostBytes(),
    async close() {
      for (const port of ports.splice(0)) await port.close();
      mock.setFault("unplugged");
    },
  };
}
