import ipaddr from 'ipaddr.js';
import { AndanteError } from './errors.js';
import { percentDecode } from './text.js';

export type Network = ReturnType<typeof ipaddr.parseCIDR>;

const LONGEST_URL = 2000;

export function parseNetworks(text: string): Network[] {
  const entries = text.split(',').map((entry) => entry.trim());
  return entries.filter(Boolean).map((entry) => {
    const cidr = entry.includes('/') ? entry : `${entry}/${entry.includes(':') ? 128 : 32}`;
    if (!ipaddr.isValidCIDR(cidr)) throw new Error(`"${entry}" is not a network such as 10.0.0.0/8`);
    return ipaddr.parseCIDR(cidr);
  });
}

/** Public addresses are allowed, and others only inside the operator's networks. */
export function isAddressAllowed(ip: string, allowed: readonly Network[]): boolean {
  if (!ipaddr.isValid(ip)) return false;
  const address = ipaddr.process(ip);
  if (allowed.some(([base, bits]) => base.kind() === address.kind() && address.match(base, bits)))
    return true;
  return (
    address.range() === 'unicast' &&
    (address.kind() === 'ipv4' || address.match(ipaddr.parseCIDR('2000::/3')))
  );
}

/** An early answer for the user. What counts is the check at connect time, which sees where a name leads. */
export function checkOutboundUrl(text: string, allowed: readonly Network[], what: 'webhook' | 'proxy'): URL {
  const field = what === 'proxy' ? 'proxyUrl' : 'url';
  const url = text.length <= LONGEST_URL && URL.canParse(text.trim()) ? new URL(text.trim()) : undefined;
  if (
    !url ||
    !['http:', 'https:'].includes(url.protocol) ||
    percentDecode(url.username + url.password) === null
  ) {
    throw new AndanteError(
      'invalid_request',
      `The ${what} URL is not an http or https address of at most ${LONGEST_URL} characters.`,
      'Give the whole address, with any special character in a password percent-encoded.',
    ).at(field, 'Enter the whole address, beginning with https:// or http://.');
  }
  const host = url.hostname.replace(/^\[|\]$|\.$/g, '');
  const addresses = /(^|\.)localhost$/.test(host) ? ['127.0.0.1', '::1'] : ipaddr.isValid(host) ? [host] : [];
  if (addresses.length > 0 && !addresses.some((address) => isAddressAllowed(address, allowed))) {
    throw new AndanteError(
      'address_not_allowed',
      `The ${what} URL points at a private address.`,
      'Use a public one, or have the operator add its network to ANDANTE_ALLOW_NETWORKS, such as 127.0.0.0/8.',
    ).at(field);
  }
  return url;
}

/** The header for a URL's credentials, of which either half may be empty. */
export function basicAuthorization({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64')}`;
}
