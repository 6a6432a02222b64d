import { type Account, lockAccount } from '../accounts/store/accounts.js';
import { groupedRows } from '../files/grouped-rows.js';
import { ImportReport } from '../files/import-report.js';
import { type NamedRow, namedRows } from '../files/named-rows.js';
import type { OpenedFile } from '../files/spool.js';
import { savePeople } from '../people/identity.js';
import { findPerson, type Sighting } from '../people/store/people.js';
import type { Store, Tx } from '../store/store.js';
import { keyOf, notTheOwners, ownerTest } from './archive.js';
import { type Line, lineOf, MESSAGE_COLUMNS, peopleOf, threadIdOf } from './archive-lines.js';
import { sameParticipant } from './participants.js';
import { saveMessages } from './save-messages.js';
import { findConversation, saveConversation, updateConversation } from './store/conversations.js';
import { findParticipants } from './store/participants.js';

const BATCH = 500;
/** This is far more than LinkedIn allows in a group. */
const MOST_PARTICIPANTS = 1000;
/** The owner's own archive names them in nearly every row. */
const OWNERS_SHARE = 0.8;

function othersIn(lines: readonly Line[]): Sighting[] {
  const others = new Map<string | undefined, Sighting>();
  for (const person of lines.flatMap((line) => line.others))
    others.set(keyOf(person), { ...person, ...others.get(keyOf(person)) });
  return [...others.values()];
}

/** Stores lines of one conversation, and returns how many of them were new. */
async function saveLines(
  tx: Tx,
  account: Account,
  lines: readonly Line[],
  others: readonly Sighting[],
): Promise<number> {
  await lockAccount(tx, account.id);
  const { threadId, title, archived } = lines.reduce((newest, line) =>
    line.message.sentAt > newest.message.sentAt ? line : newest,
  );
  const stored = await findConversation(tx.db, { accountId: account.id, threadId });
  const known = stored ? await findParticipants(tx.db, [stored.id]) : [];
  const sightings: Sighting[] = [];
  for (const person of others) {
    const sameAs = sameParticipant(
      known.filter(({ publicId }) => !publicId),
      person,
      others.length === 1 && known.length === 1,
    );
    // A stored name stays, because the archive's is split by a guess and may be years old.
    const isNamed = sameAs !== undefined || (await findPerson(tx.db, account.tenantId, person))?.firstName;
    sightings.push({ ...person, sameAs, ...(isNamed && { firstName: null, lastName: null }) });
  }
  const people = await savePeople(tx, account.tenantId, sightings);
  const isKept = ({ sender, message }: Line): boolean =>
    message.direction === 'out' || !sender || people.some(({ seen }) => keyOf(seen) === keyOf(sender));
  // Whoever is missing from `people` was erased.
  if ((others.length === 1 && people.length === 0) || !lines.some(isKept)) return 0;
  const messages = lines.filter(isKept).map(({ message, sender }) => ({
    ...message,
    senderId: people.find(({ seen }) => keyOf(seen) === keyOf(sender))?.person.id ?? null,
  }));
  const sponsored = messages.every((message) => message.sponsored);
  const facts = {
    threadId,
    title,
    group: others.length > 1,
    inmail: false,
    sponsored,
    archived: archived ?? false,
    canReply: !sponsored,
    unreadCount: 0,
    lastActivityAt: Math.max(...messages.map(({ sentAt }) => sentAt)),
  };
  const conversation = await saveConversation(
    tx,
    account,
    facts,
    stored?.changes ? [] : people.map(({ person }) => person.id),
    'never',
  );
  // A later export may show it in another folder. Once LinkedIn itself has listed it, that listing counts.
  const isLatestWord =
    conversation.changes === 0 && conversation.lastActivityAt.getTime() === facts.lastActivityAt;
  if (isLatestWord && archived !== undefined && conversation.archived !== archived)
    await updateConversation(tx, conversation.id, { archived });
  const { fresh } = await saveMessages(tx, conversation, messages);
  if (fresh.length > 0) tx.announce({ type: 'people', personIds: people.map(({ person }) => person.id) });
  return fresh.length;
}

async function isOwnersArchive(
  rows: AsyncIterable<NamedRow>,
  isOwner: ReturnType<typeof ownerTest>,
): Promise<boolean> {
  let withPeople = 0;
  let withOwner = 0;
  for await (const row of rows) {
    const { sender, recipients } = peopleOf(row);
    if (sender || recipients.length > 0) withPeople++;
    if ([sender, ...recipients].some(isOwner)) withOwner++;
  }
  return withOwner >= withPeople * OWNERS_SHARE;
}

/** Imports an archive's messages.csv. It emits no events, and importing it again changes nothing. */
export async function importMessages(
  store: Store,
  account: Account,
  file: OpenedFile,
  formerAddress: string | undefined,
): Promise<ImportReport & { alreadyStored: number }> {
  const isOwner = ownerTest(account, formerAddress);
  const rows = await namedRows(file, MESSAGE_COLUMNS, 'messages.csv');
  if (!(await isOwnersArchive(rows, isOwner))) throw notTheOwners(account);

  const report = Object.assign(new ImportReport(file.warnings), { alreadyStored: 0 });
  // Most of the cost is per conversation, so its rows are stored together however the file is sorted.
  const grouping = { characters: file.characters, largestGroup: BATCH, keyOf: threadIdOf };
  for await (const group of groupedRows(rows, grouping)) {
    const lines: Line[] = [];
    for (const row of group) {
      const line = lineOf(row, isOwner);
      if ('reason' in line) report.skip(row, line.reason, line.message);
      else lines.push(line);
    }
    const others = othersIn(lines);
    if (others.length > MOST_PARTICIPANTS) {
      const message = `Its conversation has more than ${MOST_PARTICIPANTS.toLocaleString('en')} people.`;
      for (const { place } of lines) report.skip(place, 'too_many_people', message);
    } else if (lines.length > 0) {
      const added = await store.transact((tx) => saveLines(tx, account, lines, others));
      report.imported += added;
      report.alreadyStored += lines.length - added;
    }
  }
  report.sortSkipped(file);
  return report;
}
