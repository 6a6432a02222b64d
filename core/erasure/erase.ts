import { type Account, findAccount, lockAccountsOf } from '../accounts/store/accounts.js';
import { AndanteError, forPrograms } from '../errors.js';
import { cancelJobs } from '../jobs/ending.js';
import { deleteRow } from '../lists/store/rows.js';
import { reportDeletionOfLeads } from '../outreach/lead-reports.js';
import { keepAsErasedColleague } from '../outreach/store/colleagues.js';
import { keepCountingPending } from '../people/invitations.js';
import type { PersonRef } from '../people/person.js';
import { markErased } from '../people/store/erased.js';
import { combine, findByIds, type Person, type Sighting } from '../people/store/people.js';
import type { Tx } from '../store/store.js';
import { forgetSubject } from '../tenants/store/changes.js';
import { findEmails } from './emails.js';
import { holdChangedWork, holdCrawl } from './holds.js';
import type { Identifiers } from './id-mentions.js';
import { redactLabels } from './labels.js';
import { type Names, searchForLastName, uniqueName, wholeName } from './name-mentions.js';
import { Redactor } from './redactor.js';
import { findByMemberNumber, findOtherNames, findSoleUses, type SoleUses } from './store/known-facts.js';
import {
  MENTION_TABLES,
  preferIndexes,
  type RedactedRow,
  redactTable,
  type TableName,
} from './store/mentions.js';
import {
  deleteOwnConversations,
  deleteOwnJobs,
  deletePerson,
  findListRows,
  findOwnJobs,
  leaveCrawls,
  type Subject,
} from './store/own-records.js';

/** A public id can pass from one member to another, so a row with another member id is someone else. */
function isSameMember({ memberId }: PersonRef, row: Person): boolean {
  return !memberId || !row.memberId || memberId === row.memberId;
}

async function findRowsOf(tx: Tx, tenantId: string, person: Sighting): Promise<Person[]> {
  const byId = (await findByIds(tx.db, tenantId, [person])).filter((row) => isSameMember(person, row));
  const known = combine([person, ...byId]);
  const byNumber = (await findByMemberNumber(tx.db, tenantId, known)).filter((row) =>
    isSameMember(known, row),
  );
  return [...new Map([...byId, ...byNumber].map((row) => [row.id, row])).values()];
}

function assertIsNoSender(accounts: readonly Account[], { memberId, publicId }: PersonRef): void {
  const own = accounts.find((account) =>
    memberId ? account.memberId === memberId : publicId && account.publicId === publicId,
  );
  if (own)
    throw new AndanteError(
      'conflict',
      `This is the owner of the account "${own.userId}".`,
      forPrograms(
        `Delete the account first, with DELETE /api/accounts/${own.userId}.`,
        'Delete the account first.',
        'accounts',
      ),
    );
}

/** Gives the crawls that were still to start from the person. */
async function deleteRows(tx: Tx, accounts: readonly Account[], subject: Subject): Promise<string[]> {
  await deleteOwnConversations(tx, subject);
  const crawlIds: string[] = [];
  for (const personId of subject.personIds) {
    crawlIds.push(...(await leaveCrawls(tx, personId)));
    for (const { listId, seq } of await findListRows(tx.db, personId)) {
      await deleteRow(tx, listId, { personId, seq });
      tx.announce({ type: 'list', listId });
    }
    await keepAsErasedColleague(tx, personId);
    await forgetSubject(tx.db, personId);
    await deletePerson(
      tx,
      accounts.map(({ id }) => id),
      personId,
    );
  }
  return crawlIds;
}

/** The person's own rows must be gone by now, or they would count as a namesake's. */
async function redactMentions(
  tx: Tx,
  tenantId: string,
  person: Identifiers & Names,
  soleUses: SoleUses,
): Promise<RedactedRow[]> {
  const name = wholeName(person);
  const unique = name && uniqueName(name, await findOtherNames(tx.db, tenantId, searchForLastName(name)));
  const anywhere = new Redactor(person, unique);
  const inLabel = new Redactor(person, name && { ...name, longer: [], isCertain: true });
  const changes = await redactLabels(tx, tenantId, soleUses, { anywhere, inLabel });
  for (const table of Object.keys(MENTION_TABLES) as TableName[])
    for (const change of await redactTable(tx, tenantId, table, anywhere)) changes.push(change);
  return changes;
}

/**
 * Deletes a person's records, takes them out of everyone else's, and holds the work that this changes. Only hashes of their ids
 * remain. The person need not be stored at all.
 */
export async function erasePerson(tx: Tx, tenantId: string, given: Sighting): Promise<void> {
  await tx.giveWayToPauses(tenantId);
  const accounts = await lockAccountsOf(tx, tenantId);
  await preferIndexes(tx);
  const rows = await findRowsOf(tx, tenantId, given);
  const person = combine([given, ...rows]);
  assertIsNoSender(accounts, person);
  for (const ids of [person, ...rows]) await markErased(tx, tenantId, ids);

  const subject = { ...person, tenantId, personIds: rows.map(({ id }) => id) };
  const emails = await findEmails(tx.db, subject);
  const jobIds = await findOwnJobs(tx.db, subject);
  await cancelJobs(tx, jobIds);
  for (const personId of subject.personIds) await keepCountingPending(tx, accounts, personId);

  // Ending those jobs records events about the person, which are written last. So the rest comes after them.
  tx.beforeCommit(async () => {
    for (const personId of subject.personIds) await reportDeletionOfLeads(tx, personId);
    await deleteOwnJobs(tx, tenantId, jobIds);
    const soleUses = await findSoleUses(tx.db, subject.personIds);
    const crawlIds = await deleteRows(tx, accounts, subject);
    await holdChangedWork(tx, await redactMentions(tx, tenantId, { ...subject, emails }, soleUses));
    for (const crawlId of crawlIds) await holdCrawl(tx, crawlId);
  });
}

/** LinkedIn has told who an erased id belongs to. A sender is never erased. */
export async function completeErasure(tx: Tx, tenantId: string, person: Sighting): Promise<void> {
  if (!(await isSender(tx, tenantId, person))) await erasePerson(tx, tenantId, person);
}

/** An erased person was seen again, as happens at every poll of an inbox. That is news only with a new id or a stored row. */
export async function extendErasure(tx: Tx, tenantId: string, seen: Sighting): Promise<void> {
  if (await isSender(tx, tenantId, seen)) return;
  const hasNewId = await markErased(tx, tenantId, seen);
  const rows = await findByIds(tx.db, tenantId, [seen]);
  if (hasNewId || rows.some((row) => isSameMember(seen, row))) await erasePerson(tx, tenantId, seen);
}

async function isSender(tx: Tx, tenantId: string, { memberId }: PersonRef): Promise<boolean> {
  return Boolean(memberId && (await findAccount(tx.db, tenantId, { memberId })));
}
