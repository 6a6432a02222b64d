import { roleNamedBy } from '../lists/import/roles.js';
import type { Db } from '../store/database.js';
import { isOrdinaryWord } from './ordinary-words.js';
import { findContactDetails, findSharedEmails } from './store/known-facts.js';
import type { Subject } from './store/own-records.js';

const EMAIL = /[\p{L}\p{N}_][\p{L}\p{N}._%+'-]{0,63}@[\p{L}\p{N}-]+(?:\.[\p{L}\p{N}-]+)+/gu;

/** The person's own emails. A mailbox such as `sales@` is not theirs if a list gives it for someone else too. */
export async function findEmails(db: Db, { tenantId, personIds }: Subject): Promise<string[]> {
  const cells = (await findContactDetails(db, personIds)).flatMap(({ details, fields }) => [
    details.email,
    ...Object.entries(fields).flatMap(([column, cell]) => (roleNamedBy(column) === 'email' ? cell : [])),
  ]);
  const emails = [...new Set(cells.flatMap((cell) => cell?.toLowerCase().match(EMAIL) ?? []))];
  const generic = emails.filter((email) => isOrdinaryWord(email.slice(0, email.indexOf('@'))));
  const shared = await findSharedEmails(db, tenantId, personIds, generic);
  return emails.filter((email) => !shared.includes(email));
}
