import { lookup } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import { buildConnector } from 'undici';
import { isAddressAllowed, type Network } from './network.js';

class AddressNotAllowedError extends Error {
  override readonly name = 'AddressNotAllowedError';
  readonly code = 'ADDRESS_NOT_ALLOWED';

  constructor() {
    super('The address is private, and ANDANTE_ALLOW_NETWORKS does not include it.');
  }
}

/** Judges the very addresses that the socket will use, so a name cannot be pointed elsewhere after a check. */
export function guardedConnector(allowed: readonly Network[]): buildConnector.connector {
  const guardedLookup: LookupFunction = (hostname, options, callback) => {
    lookup(hostname, { ...options, all: true }, (error, found) => {
      const usable = error ? [] : found.filter(({ address }) => isAddressAllowed(address, allowed));
      const [first] = usable;
      if (!first) callback(error ?? new AddressNotAllowedError(), []);
      else if (options.all) callback(null, usable);
      else callback(null, first.address, first.family);
    });
  };
  const connect = buildConnector({ lookup: guardedLookup });
  return (options, callback): void => {
    // Node does not look a literal address up.
    const host = options.hostname.replace(/^\[|\]$/g, '');
    if (isIP(host) && !isAddressAllowed(host, allowed))
      queueMicrotask(() => callback(new AddressNotAllowedError(), null));
    else connect(options, callback);
  };
}
