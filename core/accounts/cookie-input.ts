import { z } from 'zod';
import { AndanteError } from '../errors.js';
import { Secret } from '../secret.js';
import type { Cookie } from './cookie.js';
import { fromPairs, fromPastedText, type Pasted, type RawCookie } from './cookie-forms/pasted-text.js';

export const cookieInputSchema = z
  .union(
    [z.string().max(1_000_000), z.array(z.unknown()).max(10_000), z.record(z.string(), z.unknown())],
    'Expected pasted text, or an array or object of cookies',
  )
  .describe(
    'A Cookie header, a request copied as cURL, cookies.txt, a JSON export, a Playwright storage state, or {li_at, JSESSIONID}.',
  );

const exportedCookie = z.object({
  name: z.string(),
  value: z.string(),
  domain: z.string().nullish(),
  expires: z.number().optional().catch(undefined),
  expirationDate: z.number().optional().catch(undefined),
});

const LONGEST_HEADER = 32_000;
/** In epoch seconds. A larger number is in some other unit, or stands for "never". */
const LATEST_EXPIRY = 1e11;
const HOW_TO_COPY =
  'Sign in to LinkedIn, open the Network tab of the developer tools, and copy a request to www.linkedin.com as cURL.';

function refusal(message: string): AndanteError {
  return new AndanteError('invalid_cookies', message, HOW_TO_COPY).at('cookies');
}

function fromListItem(item: unknown): RawCookie[] {
  if (typeof item === 'string') return fromPairs(item);
  const cookie = exportedCookie.safeParse(item).data;
  if (!cookie) throw refusal('A cookie in the list has no `name` or no `value`.');
  return [
    { ...cookie, domain: cookie.domain ?? undefined, expires: cookie.expirationDate ?? cookie.expires },
  ];
}

function fromJson(value: object): RawCookie[] {
  const list = 'cookies' in value ? value.cookies : value;
  if (Array.isArray(list)) return list.flatMap(fromListItem);
  return Object.entries(value).flatMap(([key, field]) => {
    const name = ['li_at', 'JSESSIONID'].find((known) => known.toLowerCase() === key.toLowerCase()) ?? key;
    return typeof field === 'string'
      ? [{ name, value: field.trim().replace(`${name}=`, '').replace(/;$/, '') }]
      : [];
  });
}

function read(input: z.infer<typeof cookieInputSchema>): Pasted {
  if (typeof input !== 'string') return { cookies: fromJson(input) };
  const text = input.trim();
  if (!/^[[{]/.test(text)) return fromPastedText(text);
  let parsed: object;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw refusal('The cookies begin like JSON but are cut short or malformed.');
  }
  return { cookies: fromJson(parsed) };
}

function clean({ name, value: raw, expires }: RawCookie): Cookie {
  const bare = raw.trim().replace(/^\\?"(.*?)\\?"$/s, '$1');
  const value = name === 'li_at' ? bare : name === 'JSESSIONID' && bare ? `"${bare}"` : raw.trim();
  if (!/^[\w!#$%&'*+.^`|~@:-]+$/.test(name) || /[^\x20-\x7e]|;/.test(value)) {
    const which = ['li_at', 'JSESSIONID'].includes(name) ? name : 'A cookie';
    throw refusal(`${which} holds a line break or another character that no cookie can have.`);
  }
  return expires !== undefined && expires > 0 && expires < LATEST_EXPIRY
    ? { name, value, expiresAt: Math.floor(expires) * 1000 }
    : { name, value };
}

/** Reads LinkedIn's cookies from whatever the owner pasted. Other sites' cookies are dropped. */
export function parseCookieInput(
  input: z.infer<typeof cookieInputSchema>,
  now: number,
): { cookies: Secret<Cookie[]>; userAgent: string | null } {
  const { cookies: raw, userAgent = '' } = read(input);
  const own = raw
    .filter(({ domain }) => !domain || /^\.?(www\.)?linkedin\.com$/i.test(domain.trim()))
    .map(clean);
  const live = own.filter(({ value, expiresAt }) => value !== '' && (expiresAt ?? Infinity) > now);
  const cookies = [...new Map(live.map((cookie) => [cookie.name, cookie])).values()];
  if (!cookies.some(({ name }) => name === 'li_at')) {
    const hasExpired = own.some(({ name, value }) => name === 'li_at' && value !== '');
    throw refusal(
      hasExpired
        ? 'The li_at cookie has expired.'
        : 'There is no li_at cookie for linkedin.com. Scripts cannot read it, so `document.cookie` leaves it out.',
    );
  }
  if (
    cookies.reduce((length, { name, value }) => length + name.length + value.length + 3, 0) > LONGEST_HEADER
  ) {
    throw refusal(`The cookies come to more than ${LONGEST_HEADER} characters.`);
  }
  return {
    cookies: new Secret(cookies),
    userAgent: /^[\x20-\x7e]{1,1000}$/.test(userAgent) ? userAgent : null,
  };
}
