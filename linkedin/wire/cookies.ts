import { Cookie as SetCookie } from 'tough-cookie';
import type { Cookie, CookieChange } from '../../core/accounts/cookie.js';
import type { WireResponse } from './transport.js';

export function cookieHeaders(cookies: readonly Cookie[]): Record<string, string> {
  const csrfToken = cookies.find(({ name }) => name === 'JSESSIONID')?.value.replaceAll('"', '');
  return {
    cookie: cookies.map(({ name, value }) => `${name}=${value}`).join('; '),
    ...(csrfToken && { 'csrf-token': csrfToken }),
  };
}

export function cookieChangesOf({ headers }: WireResponse): CookieChange[] {
  return [headers['set-cookie'] ?? []].flat().flatMap((header): CookieChange[] => {
    const cookie = SetCookie.parse(header);
    if (!cookie) return [];
    const isDeleted = cookie.TTL() <= 0 || /^"?delete me"?$/.test(cookie.value);
    return [isDeleted ? { name: cookie.key, deleted: true } : { name: cookie.key, value: cookie.value }];
  });
}
