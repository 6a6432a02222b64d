import { percentDecode } from '../text.js';

// This file undoes what copying, mail programs and sign-in pages do to a LinkedIn URL.

const LINK = /linkedin\.com(:\d+)?(\/|%2F)|lnkd\.in\/|\burn(:|%3A)li\b/i;

/** Whether a text was meant as a LinkedIn URL or URN, and not as a name. */
export const isLink = (text: string): boolean => LINK.test(text);

export const withoutInvisible = (text: string): string =>
  text.replace(/[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g, '');

/** A caller may percent-encode a whole URL or URN although its client does that too. */
export function withoutExtraEncoding(text: string): string {
  const isEncoded = /^(https?%3A|urn%3A|([a-z-]+\.)*linkedin\.com%2F)/i.test(text);
  return (isEncoded && percentDecode(text)) || text;
}

const REDIRECTS = /^((www\.)?google\.com\/url|[\w-]+\.safelinks\.protection\.outlook\.com\/?)$/i;
const SIGN_IN =
  /^([a-z-]+\.)*linkedin\.com(:\d+)?\/(m\/|mwlite\/|comm\/)?(uas|login|authwall|signup|checkpoint|start|reg)\b/i;

/** Returns the URL that a sign-in page or a mail program's redirect leads to. */
export function redirectTargetOf(text: string): string | undefined {
  const [, page = '', query = ''] = /^(?:https?:\/\/)?([^?]*)\?(.*)$/is.exec(text) ?? [];
  const names = SIGN_IN.test(page)
    ? /^(session_?redirect|redirect(_?ur[il])?)$/i
    : REDIRECTS.test(page)
      ? /^(url|q)$/
      : undefined;
  const target = [...new URLSearchParams(query)].find(([name]) => names?.test(name))?.[1];
  const decoded = /^(https?%3A|%2F)/i.test(target ?? '') ? percentDecode(target ?? '') : target;
  return decoded?.includes('/') ? decoded.replace(/^\/(?!\/)/, 'linkedin.com/') : undefined;
}

/** Only a matching pair is removed, because a search's URL can end in a bracket or a quote of its own. */
const ENCLOSED = /^(?:<([^|]*)(?:\|.*)?>|"(.*)"|'(.*)'|“(.*)”|\((.*)\)|\[[^\]]*\]\((.*)\))$/s;

/** Returns the URL, URN or id itself, without quotes, link markup or redirects. */
export function unwrapped(pasted: string): string {
  const bare = withoutInvisible(pasted).trim();
  const text = withoutExtraEncoding((ENCLOSED.exec(bare)?.slice(1).find(Boolean) ?? bare).trim());
  const target = redirectTargetOf(text);
  return target ? unwrapped(target) : text;
}

export interface LinkedInPage {
  /** It has no leading or trailing slash, and no prefix for mobile or email. */
  path: string;
  /** Everything from the `?` or `#` onwards. */
  rest: string;
}

export function pageIn(pasted: string): LinkedInPage | undefined {
  const [, path, rest = ''] =
    /^(?:https?:\/\/)?(?:[a-z-]+\.)*linkedin\.com(?::443)?\/([^?#]*)(.*)$/is.exec(unwrapped(pasted)) ?? [];
  if (path === undefined) return undefined;
  return { path: path.replace(/^((mwlite|mobile|comm|m)\/)+|\/$/gi, ''), rest };
}

export function parametersOf({ rest }: LinkedInPage): URLSearchParams {
  return new URLSearchParams(rest.replace(/#.*/s, '').replaceAll('&amp;', '&'));
}
