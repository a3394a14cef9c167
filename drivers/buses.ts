// What the drivers need from the system. The optional packages stand behind these types, and so do the mock ports.

export interface UsbInterface {
  number: number;
  alternate: number;
  /** 7 is a printer and 255 is the vendor's own. */
  classCode: number;
  protocol: number;
  /** Addresses of its bulk endpoints. */
  bulkOut?: number;
  bulkIn?: number;
}

export interface UsbDevice {
  vendorId: number;
  productId: number;
  /** Its device node on Linux. */
  node: string;
  /** Every alternate setting of every interface. */
  interfaces: UsbInterface[];
  open(): UsbHandle;
}

/** A failure's message is libusb's name for it, such as LIBUSB_ERROR_ACCESS. */
export interface UsbHandle {
  strings(): Promise<{ maker?: string; product?: string; serial?: string }>;
  /** Says whether a kernel driver held the interface. */
  detachKernelDriver(face: UsbInterface): boolean;
  attachKernelDriver(face: UsbInterface): void;
  claim(face: UsbInterface): Promise<void>;
  release(face: UsbInterface): Promise<void>;
  /** A class request to an interface that reads up to `length` bytes. */
  classRequest(request: number, index: number, length: number): Promise<Uint8Array>;
  /** Resolves with how many bytes the device accepted, which is all of them unless `signal` aborted. */
  bulkOut(endpoint: number, bytes: Uint8Array, signal: AbortSignal): Promise<number>;
  /** Resolves with the device's next reply, or with no bytes if `signal` aborted. */
  bulkIn(endpoint: number, signal: AbortSignal): Promise<Uint8Array>;
  close(): Promise<void>;
}

export interface UsbBus {
  list(): Promise<UsbDevice[]>;
}

export type SerialFlow = "soft" | "hard" | "dtrdsr" | "none";

export interface SerialSettings {
  path: string;
  baud: number;
  bits: 7 | 8;
  parity: "none" | "even" | "odd";
  stopBits: 1 | 2;
  /** The system heeds `soft` and `hard`; `dtrdsr` is the driver's work. */
  flow: SerialFlow;
}

export interface SerialLine {
  /** The most that can still be on the way once `drain` has resolved, as in an adapter's own buffer. */
  hiddenBytes: number;
  /** Takes what fits in the system's queue now, and says how many bytes that was. */
  write(bytes: Uint8Array): number;
  /** Resolves once the system's queue is empty. */
  drain(): Promise<void>;
  /** Empties the system's queue, which also ends a `drain`. */
  discard(): Promise<void>;
  dataSetReady(): Promise<boolean>;
  close(): Promise<void>;
}

export interface SerialBus {
  list(): Promise<{ path: string; description: string }[]>;
  /** A failure has the system's `code`, such as EBUSY. */
  open(
    settings: SerialSettings,
    events: { received(bytes: Uint8Array): void; lost(cause: unknown): void },
  ): Promise<SerialLine>;
}

export interface BleDevice {
  /** Its address in upper case, or on macOS a UUID. */
  id: string;
  name?: string;
  services: string[];
}

export interface BlePeer {
  /** For messages. */
  name: string;
  id: string;
  connectMs: number;
}

/** UUIDs are in lower case with no dashes, and have four digits where they can. */
export interface BleCharacteristic {
  service: string;
  uuid: string;
  /** The kinds of write that it takes. */
  acknowledged: boolean;
  unacknowledged: boolean;
  notifies: boolean;
  /** An unacknowledged write resolves once the system has queued it. */
  write(bytes: Uint8Array, acknowledged: boolean): Promise<void>;
  subscribe(listener: (bytes: Uint8Array) => void): Promise<void>;
}

export interface BleLink {
  /** The size of its largest packet. */
  mtu: number;
  characteristics: BleCharacteristic[];
  /** Resolves once all earlier writes have reached the device. Absent where nothing can show that. */
  flush?(): Promise<void>;
  close(): Promise<void>;
}

/** Both reject with a PlatenError. */
export interface BleBus {
  /** Reports devices, each perhaps many times, for `ms` or until a signal aborts. */
  scan(signals: AbortSignal[], ms: number, seen: (device: BleDevice) => void): Promise<void>;
  connect(peer: BlePeer, signal: AbortSignal, lost: (cause: unknown) => void): Promise<BleLink>;
}

/** No call waits. A failure has the system's `code`. */
export interface RfcommSocket {
  /** False while it is still connecting. */
  connected(): boolean;
  /** Says how many of the bytes it took. */
  write(bytes: Uint8Array): number;
  /** What has arrived, which may be nothing. */
  read(): Uint8Array;
  isEmpty(): boolean;
  close(): void;
}

export interface RfcommBus {
  dial(address: string, channel: number): Promise<RfcommSocket>;
}

/** An open queue of the Windows spooler. A failure has the system's number as `errno`. */
export interface WindowsQueue {
  /** Begins a job, and gives its id. */
  start(title: string, dataType: string): number;
  write(bytes: Uint8Array): number;
  end(): void;
  abort(): void;
  facts(): { status: number; attributes: number; jobs: number };
  /** Undefined for a job that has left the queue. */
  job(id: number): { status: number; text: string | null } | undefined;
  cancel(id: number): void;
  close(): void;
}

export interface WindowsSpooler {
  list(): string[];
  open(name: string): WindowsQueue;
}

/** Stand-ins for this machine's buses. */
export interface Buses {
  usb?: UsbBus;
  serial?: SerialBus;
  ble?: BleBus;
  rfcomm?: RfcommBus;
  windows?: WindowsSpooler;
}
