// The encoding of IPP messages: RFC 8010, section 3.

/** Value tags. */
export const TAG = {
  integer: 0x21,
  boolean: 0x22,
  enum: 0x23,
  textWithLanguage: 0x35,
  nameWithLanguage: 0x36,
  name: 0x42,
  keyword: 0x44,
  uri: 0x45,
  charset: 0x47,
  language: 0x48,
  mimeType: 0x49,
};
const OPERATION_GROUP = 0x01;
const END_OF_ATTRIBUTES = 0x03;
const FIRST_VALUE_TAG = 0x10;

type Value = string | number | boolean;
export type Attribute = [tag: number, name: string, ...values: Value[]];
/** The values of each attribute in one group. */
export type Group = Map<string, Value[]>;

export interface IppResponse {
  status: number;
  /** The operation's own group, then one for each job or printer. */
  groups: Group[];
}

function counted(bytes: Buffer): Buffer {
  return Buffer.concat([Buffer.of(bytes.length >> 8, bytes.length & 0xff), bytes]);
}

function valueBytes(value: Value): Buffer {
  if (typeof value === "string") return Buffer.from(value);
  if (typeof value === "boolean") return Buffer.of(Number(value));
  return Buffer.of(value >> 24, value >> 16, value >> 8, value);
}

/** An IPP/1.1 request, which every server takes. */
export function encodeRequest(operation: number, attributes: Attribute[]): Buffer {
  const all: Attribute[] = [
    [TAG.charset, "attributes-charset", "utf-8"],
    [TAG.language, "attributes-natural-language", "en"],
    ...attributes,
  ];
  return Buffer.concat([
    Buffer.of(1, 1, operation >> 8, operation & 0xff, 0, 0, 0, 1, OPERATION_GROUP),
    ...all.flatMap(([tag, name, ...values]) =>
      values.flatMap((value, i) => [
        Buffer.of(tag),
        counted(Buffer.from(i ? "" : name)),
        counted(valueBytes(value)),
      ]),
    ),
    Buffer.of(END_OF_ATTRIBUTES),
  ]);
}

function decodeValue(tag: number, bytes: Buffer): Value {
  if (tag === TAG.integer || tag === TAG.enum) return bytes.readInt32BE();
  if (tag === TAG.boolean) return bytes.readUInt8() !== 0;
  const hasLanguage = tag === TAG.textWithLanguage || tag === TAG.nameWithLanguage;
  return bytes.toString("utf8", hasLanguage ? bytes.readUInt16BE() + 4 : 0);
}

/** Throws a RangeError if the message is cut short. */
export function decodeResponse(bytes: Buffer): IppResponse {
  const groups: Group[] = [];
  let at = 8;
  const next = () => bytes.subarray(at + 2, (at += 2 + bytes.readUInt16BE(at)));
  let values: Value[] = [];
  for (let tag; (tag = bytes.readUInt8(at++)) !== END_OF_ATTRIBUTES;) {
    if (tag < FIRST_VALUE_TAG) {
      groups.push(new Map());
      continue;
    }
    const name = next().toString();
    if (name) groups.at(-1)?.set(name, (values = []));
    values.push(decodeValue(tag, next()));
  }
  return { status: bytes.readUInt16BE(2), groups };
}
