import { BlockList, isIPv4 } from "node:net";

function blockList(ranges: string): BlockList {
  const list = new BlockList();
  for (const range of ranges.split(/\s+/)) {
    const [network = "", bits] = range.split("/");
    list.addSubnet(network, Number(bits), isIPv4(network) ? "ipv4" : "ipv6");
  }
  return list;
}

/** What IANA's registries of special-purpose addresses do not mark as globally reachable, and multicast. */
const SPECIAL_IPV4 =
  blockList(`0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24
  192.0.2.0/24 192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3`);
const SPECIAL_IPV6 = blockList("2001::/23 2001:db8::/32 2002::/16 3fff::/20");
const GLOBAL_IPV6 = blockList("2000::/3");
/** A network without IPv4 reaches an IPv4 address by putting it after this prefix (RFC 6052). */
const TRANSLATED = /^\[64:ff9b::(?:([\da-f]{1,4}):)?([\da-f]{1,4})?\]$/;

/** Whether an IP address belongs to this machine or to a network behind it, rather than to the public web. */
export function isPrivateAddress(address: string): boolean {
  if (isIPv4(address)) return SPECIAL_IPV4.check(address, "ipv4");
  if (!URL.canParse(`http://[${address}]`)) return true;
  const translated = TRANSLATED.exec(new URL(`http://[${address}]`).hostname);
  if (!translated) return !GLOBAL_IPV6.check(address, "ipv6") || SPECIAL_IPV6.check(address, "ipv6");
  const halves = translated.slice(1).map((half) => parseInt(half ?? "0", 16));
  return isPrivateAddress(halves.flatMap((half) => [half >> 8, half & 0xff]).join("."));
}
