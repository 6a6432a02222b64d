export interface Cookie {
  name: string;
  /** As a browser would send it, with any quotes. */
  value: string;
  /** Epoch milliseconds; absent for a cookie with no date. */
  expiresAt?: number;
}

/** What one `Set-Cookie` header asks for. */
export type CookieChange = Cookie | { name: string; deleted: true };

export function applyCookieChanges(cookies: readonly Cookie[], changes: readonly CookieChange[]): Cookie[] {
  const byName = new Map(cookies.map((cookie) => [cookie.name, cookie]));
  for (const change of changes) {
    if ('deleted' in change) byName.delete(change.name);
    else byName.set(change.name, change);
  }
  return [...byName.values()];
}
