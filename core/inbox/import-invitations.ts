import type { Account } from '../accounts/store/accounts.js';
import { ImportReport } from '../files/import-report.js';
import { namedRows } from '../files/named-rows.js';
import type { OpenedFile } from '../files/spool.js';
import { personAt } from '../people/address.js';
import { importPeople } from '../people/import.js';
import { type PersonRef, splitName } from '../people/person.js';
import { saveInvitationHistory } from '../people/store/invitations.js';
import type { Tx } from '../store/store.js';
import { notTheOwners, ownerTest, parseArchiveTime } from './archive.js';
import type { Direction } from './messaging.js';

const COLUMNS = ['Sent At', 'Direction', 'inviterProfileUrl', 'inviteeProfileUrl'];
const BATCH = 500;

/** Imports an archive's Invitations.csv. It names no time zone, so the account's is assumed. */
export async function importInvitations(
  tx: Tx,
  account: Account,
  file: OpenedFile,
  formerAddress: string | undefined,
): Promise<ImportReport> {
  const isOwner = ownerTest(account, formerAddress);
  const report = new ImportReport(file.warnings);
  const batch: { person: PersonRef; direction: Direction; note: string | null; sentAt: Date }[] = [];
  const flush = async (): Promise<void> => {
    const rows = batch.splice(0);
    const personIds = await importPeople(
      tx,
      account.tenantId,
      rows.map(({ person }) => person),
    );
    const invitations = rows.flatMap(({ direction, note, sentAt }, index) => {
      const personId = personIds[index];
      return personId ? { direction, note, sentAt, linkedinId: null, personId } : [];
    });
    await saveInvitationHistory(tx, account, invitations);
    report.imported += invitations.length;
  };
  for await (const row of await namedRows(file, COLUMNS, 'Invitations.csv')) {
    const { get } = row;
    const direction = /^out/i.test(get('Direction')) ? 'out' : 'in';
    const [inviter, invitee] = [personAt(get('inviterProfileUrl')), personAt(get('inviteeProfileUrl'))];
    const [own, other, name] =
      direction === 'out' ? [inviter, invitee, get('To')] : [invitee, inviter, get('From')];
    const sentAt = parseArchiveTime(get('Sent At'), account.timeZone);
    if (own && !isOwner(own)) throw notTheOwners(account);
    if (!other) report.skip(row, 'no_profile', 'The row has no profile URL for the other person.');
    else if (sentAt === undefined)
      report.skip(row, 'bad_date', 'The date is not in a form such as 3/4/26, 12:05 AM.');
    else if (
      batch.push({
        person: { ...other, ...splitName(name) },
        direction,
        note: get('Message') || null,
        sentAt: new Date(sentAt),
      }) === BATCH
    )
      await flush();
  }
  await flush();
  return report;
}
