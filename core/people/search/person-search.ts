import { z } from 'zod';
import { patternOf, searchTermsIn } from '../../search-terms.js';
import { foldText } from '../../text.js';
import { parseAddress } from '../address.js';
import { externalIdIn } from '../external-ids.js';
import type { PersonRef } from '../person.js';
import { type Named, nameSpellingsOf } from './name-spellings.js';

export const personSearchSchema = z
  .string()
  .max(2000)
  .optional()
  .describe(
    'A name in any usual spelling, or a profile URL, id, email or external id. Every word must occur.',
  );

/** What a search asks for. A person is found if they have any one of the ids, or all the words. */
export interface PersonSearch extends PersonRef {
  personId?: string;
  externalId?: string;
  memberNumber?: number;
  /** In lower case. */
  email?: string;
  /** Left out if the search can only be an id, such as a URL. */
  words?: string;
}

const EMAIL = /(?<![^\s<:(])[^\s<>:(),;@]+@[^\s<>(),;@?]+\.\p{L}+/u;
const MEMBER_URN = /^urn:li:member:(\d{1,12})$/;

/** Reads a text in every way that it could be meant, since `ada-7` can be a word, a public id or an external id. */
export function readPersonSearch(typed: string): PersonSearch {
  const text = typed.trim();
  const externalId = externalIdIn(text);
  if (externalId !== undefined) return { externalId };
  const memberNumber = MEMBER_URN.exec(text)?.[1];
  if (memberNumber) return { memberNumber: Number(memberNumber) };

  const address = parseAddress(text);
  const { publicId, memberId, salesNavId }: PersonRef = address.kind === 'person' ? address : {};
  const ids = { publicId, memberId, salesNavId, externalId: text };
  if (address.kind === 'company') return { ...ids, words: address.companySlug ?? address.companyId };
  if (address.kind === 'person' && /[/:]|%2F/i.test(text)) return ids;
  const email = EMAIL.exec(text)?.[0].toLowerCase();
  return { ...ids, personId: z.guid().safeParse(text).data, email, words: text };
}

/** The test of `words` for rows that are already in memory. `texts` are searched besides the names. */
export function wordsTestOf({ words }: PersonSearch): (names: Named[], texts: (string | null)[]) => boolean {
  if (words === undefined) return () => false;
  const patterns = searchTermsIn(words).map((term) => new RegExp(patternOf(term)));
  return (names, texts) => {
    const spelled = names.flatMap((name) => [name.firstName, name.lastName, nameSpellingsOf(name)]);
    const text = foldText([...spelled, ...texts].join(' '));
    return patterns.every((pattern) => pattern.test(text));
  };
}
