import pg from 'pg';
import type { Secret } from '../../secret.js';

/** The URL by which a role reaches Andante's database. It has none of Andante's own credentials, and `psql` accepts it. */
export function urlOfRole(ownUrl: Secret, owner: string, role: string, password?: Secret): string {
  // The driver fills in what the URL leaves to the environment. Nothing is connected here.
  const { host, port, database = '', user = '' } = new pg.Client({ connectionString: ownUrl.reveal() });
  // Some poolers route by a suffix of the user's name, as in `postgres.project`.
  const suffix = user.startsWith(owner) ? user.slice(owner.length) : '';
  const login = encodeURIComponent(role + suffix) + (password ? `:${password.reveal()}` : '');
  const isIpV6 = host.includes(':');
  const address = isIpV6 ? `[${host.replace(/[[\]]/g, '')}]` : encodeURIComponent(host);

  const given = new URLSearchParams(/\?(.*)$/.exec(ownUrl.reveal())?.[1]);
  const tls = ['sslmode', 'sslrootcert'].flatMap((name) => {
    const value = given.get(name);
    return value ? `${name}=${encodeURIComponent(value === 'no-verify' ? 'require' : value)}` : [];
  });
  const query = tls.length > 0 ? `?${tls.join('&')}` : '';
  return `postgres://${login}@${address}:${port}/${encodeURIComponent(database)}${query}`;
}
