import { AndanteError } from '../errors.js';
import { percentDecode } from '../text.js';
import { normalizeSlug } from './address.js';
import { pageIn, parametersOf, unwrapped } from './pasted-url.js';

// Each function takes a URL, a URN or a bare id. People and companies are read by `parseAddress`.

export function parsePostAddress(pasted: string): { postUrn: string; authorSlug?: string } {
  const bare = unwrapped(pasted);
  if (/^\d{10,20}$/.test(bare)) return { postUrn: `urn:li:activity:${bare}` };
  const text = percentDecode(bare) ?? percentDecode(bare.replace(/\?.*/s, '')) ?? '';
  const [, type, id] = /(?:^|urn:li:|[-_/])(activity|ugcPost)[:-](\d{10,20})(?!\d)/.exec(text) ?? [];
  const slug = /\/posts\/([^/?#_\p{Cc}\p{Cs}]+)_/u.exec(text)?.[1];
  if (id) return { postUrn: `urn:li:${type}:${id}`, authorSlug: slug && normalizeSlug(slug) };
  throw new AndanteError(
    'invalid_address',
    /share[:-]\d/.test(text)
      ? "This link has a share id, which differs from the post's activity id."
      : 'This is not the URL, URN or id of a post.',
    'Use a link to the post that has "activity" or "ugcPost" in it, or a URN such as urn:li:activity:7100000000000000001.',
  );
}

export function parseJobId(pasted: string): string {
  const page = pageIn(pasted);
  const id = page
    ? (/^jobs\/view\/(?:[^/]*-)?(\d+)(?:\/|$)/.exec(page.path)?.[1] ?? parametersOf(page).get('currentJobId'))
    : unwrapped(pasted).replace(/^urn:li:\w*jobPosting:/i, '');
  if (id && /^\d{1,20}$/.test(id)) return id;
  throw new AndanteError(
    'invalid_address',
    'This is not the URL, URN or id of a job posting.',
    'Open the posting and copy its URL, which has /jobs/view/ or currentJobId in it.',
  );
}

/** Anything that is not a thread's URL or URN is taken as its id, and then matches no conversation. */
export function threadIdIn(pasted: string): string {
  const inPath = /^messaging\/thread\/([^/]+)/.exec(pageIn(pasted)?.path ?? '')?.[1];
  const text = inPath ?? unwrapped(pasted);
  // Base64 padding is the only part of an id that a URL escapes.
  return /([^,:()]+)\)?$/.exec(text.replace(/%3D/gi, '='))?.[1] ?? '';
}
