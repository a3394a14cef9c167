// The GATT services that printers use, and how each wants to be written to. The facts come from the open-source
// drivers that docs/connections.md names. UUIDs are in lower case with no dashes, and short where they can be.

/** What a printer's protocol asks of the sender, beyond a stream of bytes. One is made for each connection. */
export interface Manners {
  /** Takes a notification, and says whether it is also a reply for the job. Throws if the printer refuses the job. */
  heard(bytes: Uint8Array, from: string): boolean;
  /** How many of these bytes may go in the next write, which is none while the printer says stop. */
  next(rest: Uint8Array): { bytes: number; bytesPerSecond: number; to?: string };
  sent(piece: Uint8Array): void;
  /** Whether the printer is waiting for nothing and has asked for no pause, so that the link may close. */
  settled(): boolean;
}

export interface PrinterService {
  /** The characteristic that takes the job, and those that send replies. */
  write: string;
  replies: string[];
  manners(): Manners;
}

/** Without acknowledgements or a stop message, text must go no faster than the slowest printers print it. */
export const TEXT_BYTES_PER_SECOND = 400;
/** The makers' apps send rows of dots at about these speeds. */
const RASTER_BYTES_PER_SECOND = 6000;
const CAT_BYTES_PER_SECOND = 10_000;
const MXW01_BYTES_PER_SECOND = 4000;
/** A printer that has granted no further write in this time does not count them after all. */
const FIRST_CREDIT_MS = 3000;

const latin1 = (bytes: Uint8Array) => Buffer.from(bytes).toString("latin1");

export function plainManners(): Manners {
  return {
    heard: () => true,
    next: (rest) => ({ bytes: rest.length, bytesPerSecond: TEXT_BYTES_PER_SECOND }),
    sent() {},
    settled: () => true,
  };
}

/** Phomemo and PeriPage, and some ESC/POS printers. `01 n` on ff03 grants n more writes. */
function creditManners(): Manners {
  let credits: number | undefined;
  let [grants, lastSentAt, isRaster] = [0, 0, false];
  return {
    heard(bytes, from) {
      if (from !== "ff03" || bytes.length !== 2 || bytes[0] !== 1) return true;
      credits = (credits ?? 0) + bytes[1]!;
      grants++;
      return false;
    },
    next(rest) {
      // GS v 0 starts a band of dots.
      isRaster ||= latin1(rest.subarray(0, 256)).includes("\x1dv0");
      const counts = grants > 1 || performance.now() - lastSentAt < FIRST_CREDIT_MS;
      const mustWait = credits !== undefined && credits <= 0 && counts;
      return {
        bytes: mustWait ? 0 : rest.length,
        bytesPerSecond: isRaster || grants > 1 ? RASTER_BYTES_PER_SECOND : TEXT_BYTES_PER_SECOND,
      };
    },
    sent() {
      if (credits === undefined || credits <= 0) return;
      credits--;
      lastSentAt = performance.now();
    },
    settled: () => true,
  };
}

// A cat printer's frame: a mark of two bytes, a command, a direction, a length of two bytes, the payload, a CRC and FF.
const FRAME = { head: 6, tail: 2 };
const STOP_OR_GO = /(?:\x51\x78|\x22\x21)\xae.\x01\0([\x10\0])/gs;
const MXW01 = { mark: "\x22\x21", start: "\xa9", flush: "\xad", printed: "\xaa", rowsTo: "ae03", grey: 2 };
const ROW_BYTES = { plain: 48, grey: 192 };

/**
 * Cat printers say stop and go. An MXW01's job is one stream like any other, but the rows that follow a start frame
 * go to a characteristic of their own, once the printer has agreed to take them.
 */
function catManners(): Manners {
  let [stopped, isMxw01, frame, rowBytes] = [false, undefined as boolean | undefined, "", 0];
  /** The command of the reply that the printer owes. */
  let owed: string | undefined;
  const frameBytes = (text: string) =>
    text.length < FRAME.head
      ? FRAME.head
      : FRAME.head + text.charCodeAt(4) + 256 * text.charCodeAt(5) + FRAME.tail;
  return {
    heard(bytes) {
      const text = latin1(bytes);
      for (const [, word] of text.matchAll(STOP_OR_GO)) stopped = word !== "\0";
      const at = owed === undefined ? -1 : text.indexOf(MXW01.mark + owed);
      if (at >= 0 && owed === MXW01.start && bytes[at + FRAME.head]) throw new Error("it refused to print");
      if (at >= 0) owed = undefined;
      return true;
    },
    next(rest) {
      isMxw01 ??= rest[0] === MXW01.mark.charCodeAt(0);
      if (!isMxw01) return { bytes: stopped ? 0 : rest.length, bytesPerSecond: CAT_BYTES_PER_SECOND };
      const ahead = frame + latin1(rest.subarray(0, FRAME.head));
      const mustWait = stopped || owed === MXW01.start || (owed !== undefined && ahead[2] === MXW01.start);
      const bytes = mustWait ? 0 : rowBytes || frameBytes(ahead) - frame.length;
      return { bytes, bytesPerSecond: MXW01_BYTES_PER_SECOND, to: rowBytes ? MXW01.rowsTo : undefined };
    },
    sent(piece) {
      if (!isMxw01) return;
      if (rowBytes > 0) return void (rowBytes -= piece.length);
      frame += latin1(piece);
      if (frame.length < frameBytes(frame)) return;
      const [low = 0, high = 0, , mode] = Buffer.from(frame.slice(FRAME.head, -FRAME.tail), "latin1");
      if (frame[2] === MXW01.start) {
        owed = MXW01.start;
        rowBytes = (low + 256 * high) * (mode === MXW01.grey ? ROW_BYTES.grey : ROW_BYTES.plain);
      }
      if (frame[2] === MXW01.flush) owed = MXW01.printed;
      frame = "";
    },
    settled: () => !stopped && owed === undefined,
  };
}

/** In order of preference, since a printer may have several. */
export const SERVICES: [uuid: string, PrinterService][] = [
  ["ae30", { write: "ae01", replies: ["ae02"], manners: catManners }],
  ["ff00", { write: "ff02", replies: ["ff01", "ff03"], manners: creditManners }],
  ["18f0", { write: "2af1", replies: ["2af0"], manners: plainManners }],
  [
    "49535343fe7d4ae58fa99fafd205e455",
    {
      write: "49535343884143f4a8d4ecbe34729bb3",
      replies: ["495353431e4d4bd9ba6123c647249616"],
      manners: plainManners,
    },
  ],
  [
    "e7810a7173ae499d8c15faa9aef0c3f2",
    { write: "bef8d6c99c214c9eb632bd58c1009f9f", replies: [], manners: plainManners },
  ],
];
