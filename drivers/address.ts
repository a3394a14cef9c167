import { isIPv6 } from "node:net";
import { resolve } from "node:path";
import { hasControl } from "../src/text/controls.js";
import { inputError, type PlatenError } from "../src/model/errors.js";
import { nearest } from "../src/text/nearest.js";

/** A device URI. CUPS's are not URLs: options are joined by `+` as well as `&`, and a USB maker is no host name. */
export interface Address {
  /** As it was typed. */
  text: string;
  scheme: string;
  /** What stands between `//` and the path, still escaped. Absent without `//`. */
  authority?: string;
  /** Unescaped. */
  path: string;
  /** By lower-case name. */
  options: Map<string, string>;
}

export interface Endpoint {
  host: string;
  port: number;
}

/** A scheme has two letters or more, so that `C:\out.prn` is a path. */
const URI = /^([a-z][a-z\d+.-]+):(?:\/\/([^/?]*))?([^?]*)(?:\?(.*))?$/i;

export function parseAddress(text: string): Address | undefined {
  const [, scheme, authority, path = "", query = ""] = URI.exec(text) ?? [];
  if (scheme === undefined) return undefined;
  const options = new Map<string, string>();
  for (const option of query.split(/[&+?]/).filter(Boolean)) {
    const [name = "", ...value] = option.split("=");
    options.set(name.toLowerCase(), unescapePart(value.join("=")));
  }
  return { text, scheme: scheme.toLowerCase(), authority, path: unescapePart(path), options };
}

/** A destination as it can be saved, to be used from any folder: a path is made absolute. */
export function lastingDestination(text: string): string {
  return text === "-" || parseAddress(text.trim()) ? text : resolve(text);
}

/** A `%` that starts no escape stands for itself. */
export function unescapePart(part: string): string {
  const plain = part.replace(/(%[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll("%", ""), "hex").toString(),
  );
  if (hasControl(plain)) throw controlInAddress();
  return plain;
}

export function controlInAddress(): PlatenError {
  return inputError("the destination holds a control character. Type it again without one.");
}

export function badAddress(address: Address, fault: string, mend: string): PlatenError {
  return inputError(`${address.text} ${fault}. ${mend}.`);
}

/** Refuses a mistyped option, which would otherwise leave a default in force. `ignored` are CUPS's own. */
export function checkOptions(address: Address, known: string[], ignored: string[] = []): void {
  for (const name of address.options.keys()) {
    if (known.includes(name) || ignored.includes(name)) continue;
    const mend = known.length
      ? `Use ${nearest(name, known)}, if that was meant; the options are ${known.join(", ")}`
      : "It takes none";
    throw badAddress(address, `has an unknown option "${name}"`, mend);
  }
}

export function choiceOption<T extends string>(address: Address, name: string, choices: T[]): T | undefined {
  const value = address.options.get(name);
  if (value === undefined) return undefined;
  const choice = choices.find((choice) => choice === value.toLowerCase());
  if (choice === undefined)
    throw badAddress(address, `has ${name}=${value}`, `Use one of ${choices.join(", ")}`);
  return choice;
}

export function wholeOption(address: Address, name: string, least: number, most: number): number | undefined {
  const value = address.options.get(name);
  if (value === undefined) return undefined;
  if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
  throw badAddress(address, `has ${name}=${value}`, `Use a whole number from ${least} to ${most}`);
}

/** An option given in seconds, in milliseconds. */
export function timeOption(address: Address, name: string): number | undefined {
  const seconds = wholeOption(address, name, 1, 604_800);
  return seconds && seconds * 1000;
}

/** `host`, `host:port`, `[::1]:port`, or CUPS's `[v1.fe80::1+eth0]` for an address with a zone. */
export function parseEndpoint(authority: string, defaultPort: number): Endpoint | undefined {
  const [, bracketed, name, digits] = /^(?:\[(.+)\]|([^\s:[\]@]+))(?::(\d+))?$/.exec(authority) ?? [];
  const host = name ?? bracketed?.replace(/^v1\./, "").replace(/\+|%25/, "%");
  const port = digits === undefined ? defaultPort : Number(digits);
  if (host === undefined || (bracketed && !isIPv6(host)) || port < 1 || port > 65_535) return undefined;
  return { host, port };
}

export function endpointOf(address: Address, defaultPort: number, example: string): Endpoint {
  const authority = address.authority ?? "";
  if (authority.includes("@")) {
    // The address is not repeated, as it may hold a password.
    const message = `${address.scheme}:// takes no user name or password. For a server that needs them, add its queue to CUPS and use cups:QUEUE.`;
    throw inputError(message);
  }
  const endpoint = parseEndpoint(authority, defaultPort);
  if (endpoint) return endpoint;
  const mend = isIPv6(authority)
    ? `Put the IPv6 address in brackets: [${authority}]`
    : `Write it as ${example}`;
  throw badAddress(address, "names no valid host and port", mend);
}

export function endpointText({ host, port }: Endpoint): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}
