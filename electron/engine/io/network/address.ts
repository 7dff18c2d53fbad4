// Which addresses Pechat may connect to. Certificates name addresses, and a link-local one reaches
// services that trust whoever is on the machine, such as a cloud's metadata service.
import { BlockList, isIP } from 'node:net';
import { failure } from '../../../api/errors.ts';

const FORBIDDEN = new BlockList();
FORBIDDEN.addSubnet('169.254.0.0', 16);
FORBIDDEN.addSubnet('0.0.0.0', 8);
FORBIDDEN.addSubnet('224.0.0.0', 3);
FORBIDDEN.addSubnet('fe80::', 10, 'ipv6');
FORBIDDEN.addSubnet('ff00::', 8, 'ipv6');
FORBIDDEN.addAddress('::', 'ipv6');
// 169.254.0.0/16 as it appears behind NAT64 and 6to4, and in the old compatible form. Mapped addresses match above.
FORBIDDEN.addSubnet('64:ff9b::a9fe:0', 112, 'ipv6');
FORBIDDEN.addSubnet('2002:a9fe::', 32, 'ipv6');
FORBIDDEN.addSubnet('::a9fe:0', 112, 'ipv6');
FORBIDDEN.addSubnet('fd00:ec2::', 32, 'ipv6');

const NOT_PUBLIC = new BlockList();
for (const range of [
  '10.0.0.0/8',
  '100.64.0.0/10',
  '127.0.0.0/8',
  '172.16.0.0/12',
  '192.0.0.0/24',
  '192.168.0.0/16',
  '198.18.0.0/15',
]) {
  const [network = '', bits] = range.split('/');
  NOT_PUBLIC.addSubnet(network, Number(bits));
}
/** Global unicast, without Teredo and 6to4, which may lead to any IPv4 address. */
const PUBLIC_IPV6 = /^(?!2001:0*:|2002:)[23][\da-f]{3}:/i;
/** Names that only a local network answers to. */
const LOCAL_NAME = /^[^.]*\.?$|\.(localhost|local|localdomain|internal|intranet|lan|corp|home|arpa)\.?$/i;

export function isPublicAddress(address: string): boolean {
  if (!isAllowedAddress(address)) return false;
  return isIP(address) === 6 ? PUBLIC_IPV6.test(address) : !NOT_PUBLIC.check(address);
}

/** Through a proxy the name is never resolved here, so this is all that can be known of it. */
export function checkPublicUrl(url: URL): void {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  if (isIP(host) ? !isPublicAddress(host) : LOCAL_NAME.test(host))
    throw failure('network-not-public', { url: shown(url) });
}

/** Loopback and private addresses are allowed: offices run their own authorities. */
export function isAllowedAddress(address: string): boolean {
  const [plain = ''] = address.split('%');
  const family = isIP(plain);
  return family !== 0 && !FORBIDDEN.check(plain, family === 6 ? 'ipv6' : 'ipv4');
}

/** Refuses what can be refused before a name is resolved. */
export function checkUrl(text: string, base?: URL): URL {
  const url = URL.parse(text, base?.href);
  if (!url || !['http:', 'https:'].includes(url.protocol))
    throw failure('network-url', { url: url?.host ? shown(url) : withoutUser(text) });
  const host = url.hostname.replace(/^\[|\]$/g, '');
  if (isIP(host) && !isAllowedAddress(host)) throw failure('network-forbidden', { url: shown(url) });
  return url;
}

/** Without a password or a query, either of which may be a secret. */
export function shown({ protocol, host, pathname }: URL): string {
  return `${protocol}//${host}${pathname === '/' ? '' : pathname}`;
}

/** In an address that cannot be read, all that comes before the last `@` may be a password. */
function withoutUser(text: string): string {
  return text.slice(text.lastIndexOf('@') + 1);
}
