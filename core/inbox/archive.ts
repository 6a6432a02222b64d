import { DateTime } from 'luxon';
import { z } from 'zod';
import type { Account } from '../accounts/store/accounts.js';
import { AndanteError, forPrograms } from '../errors.js';
import { encodingSchema } from '../files/encoding.js';
import { personAt } from '../people/address.js';
import type { PersonRef } from '../people/person.js';
import { DAY } from '../time.js';

export const archiveQuery = z.strictObject({
  encoding: encodingSchema,
  owner: z
    .string()
    .optional()
    .describe("The account's profile URL at the time of the archive, if it has changed since."),
});

export const keyOf = (person: PersonRef | undefined): string | undefined =>
  person?.publicId ?? person?.memberId ?? person?.salesNavId ?? undefined;

/** The ids under which the account's owner may appear in their archive. */
export function ownerTest(
  account: Account,
  formerAddress: string | undefined,
): (person: PersonRef | undefined) => boolean {
  const keys = [account.publicId, account.memberId, keyOf(personAt(formerAddress ?? ''))].filter(Boolean);
  return (person) => keys.includes(keyOf(person));
}

export function notTheOwners({ userId }: Account): AndanteError {
  return new AndanteError(
    'invalid_file',
    `The account "${userId}" is not in this file, so it seems to be someone else's archive.`,
    forPrograms(
      'Name the right account in X-User-Id. If its profile URL has changed, give the old one in ?owner=.',
      'Choose the account whose archive this is.',
    ),
  );
}

/** LinkedIn writes the month first. */
const DATE_FORMATS = ['M/d/yy, h:mm a', 'M/d/yyyy, h:mm a', 'M/d/yy h:mm a', 'M/d/yyyy h:mm a'];
const SPREADSHEET_DAYS_TO_1970 = 25_569;

function timeIn(text: string, zone: string): DateTime | undefined {
  if (/^\d{5}(\.\d+)?$/.test(text)) {
    const asIfUtc = Math.round((Number(text) - SPREADSHEET_DAYS_TO_1970) * DAY);
    return DateTime.fromMillis(asIfUtc, { zone: 'utc' }).setZone(zone, { keepLocalTime: true });
  }
  // ISO 8601 also allows a bare time or year, which would give a date that the file never stated.
  if (/^\d{4}-\d\d-\d\d/.test(text))
    return DateTime.fromISO(text.replace(/ UTC$/i, 'Z').replace(' ', 'T'), { zone });
  return DATE_FORMATS.map((format) => DateTime.fromFormat(text, format, { zone, locale: 'en-US' })).find(
    ({ isValid }) => isValid,
  );
}

export function parseArchiveTime(text: string, zone: string): number | undefined {
  const time = timeIn(text.replace(/\s+/g, ' '), zone);
  return time?.isValid && time.year >= 2003 && time.year < 2200 ? time.toMillis() : undefined;
}
