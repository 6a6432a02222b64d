import { type Account, lockAccount } from '../accounts/store/accounts.js';
import { ImportReport } from '../files/import-report.js';
import { type NamedRow, namedRows } from '../files/named-rows.js';
import type { OpenedFile } from '../files/spool.js';
import { personAt } from '../people/address.js';
import { savePeople } from '../people/identity.js';
import { type PersonRef, splitName } from '../people/person.js';
import { findPerson, type Sighting } from '../people/store/people.js';
import type { Store, Tx } from '../store/store.js';
import { keyOf, notTheOwners, ownerTest, parseArchiveTime } from './archive.js';
import { sameParticipant } from './participants.js';
import type { NewMessage } from './save-messages.js';
import { saveMessages } from './save-messages.js';
import {
  findConversation,
  findParticipants,
  saveConversation,
  updateConversation,
} from './store/conversations.js';

const COLUMNS = ['CONVERSATION ID', 'SENDER PROFILE URL', 'RECIPIENT PROFILE URLS', 'DATE', 'CONTENT'];
const BATCH = 500;

interface Line {
  threadId: string;
  title: string | null;
  /** Its folder is the archive or spam, so nobody waits for an answer to it. */
  archived: boolean;
  sender: PersonRef | undefined;
  /** Everyone but the owner. */
  others: Sighting[];
  message: NewMessage;
}

/** Names hold commas, so recipients are told apart by their addresses. */
function peopleOf({ get }: NamedRow): { sender: Sighting | undefined; recipients: Sighting[] } {
  const sender = personAt(get('SENDER PROFILE URL'));
  const recipients = get('RECIPIENT PROFILE URLS')
    .split(/[,;\s]+/)
    .flatMap((address) => personAt(address) ?? []);
  return {
    sender: sender && { ...sender, ...splitName(get('FROM')) },
    recipients: recipients.map((person) => ({
      ...person,
      ...(recipients.length === 1 && splitName(get('TO'))),
    })),
  };
}

function lineOf(row: NamedRow, sentAt: number, isOwner: (person: PersonRef | undefined) => boolean): Line {
  const { get } = row;
  const { sender, recipients } = peopleOf(row);
  const attachments = get('ATTACHMENTS')
    .split(/[,\s]+(?=http)/)
    .filter(Boolean);
  return {
    threadId: get('CONVERSATION ID'),
    title: get('CONVERSATION TITLE') || null,
    archived: /^(archive|spam)/i.test(get('FOLDER')),
    sender,
    others: [...(sender ? [sender] : []), ...recipients].filter((person) => !isOwner(person)),
    message: {
      id: null,
      direction: isOwner(sender) ? 'out' : 'in',
      senderId: null,
      sentAt,
      text: get('CONTENT'),
      subject: get('SUBJECT') || null,
      form: 'plain',
      // The archive has no mark for an advert, but only adverts are written in HTML.
      sponsored: !isOwner(sender) && /^<(p|div)[ >]/.test(get('CONTENT')),
      automatic: false,
      originToken: null,
      attachments: attachments.map((reference) => ({ kind: 'file', name: null, mediaType: null, reference })),
      reactions: [],
    },
  };
}

/** Stores lines of one conversation, and counts those that were not there. */
async function saveLines(tx: Tx, account: Account, lines: readonly Line[]): Promise<number> {
  await lockAccount(tx, account.id);
  const { threadId, title, archived } = lines[0] as Line;
  const stored = await findConversation(tx.db, { accountId: account.id, threadId });
  const known = stored ? await findParticipants(tx.db, [stored.id]) : [];
  const others = new Map<string | undefined, Sighting>();
  for (const person of lines.flatMap((line) => line.others))
    others.set(keyOf(person), { ...person, ...others.get(keyOf(person)) });
  const sightings: Sighting[] = [];
  for (const person of others.values()) {
    const sameAs = sameParticipant(
      known.filter(({ publicId }) => !publicId),
      person,
      others.size === 1 && known.length === 1,
    );
    // A name in the archive is a guess at its parts, and may be years old.
    const isNamed = sameAs !== undefined || (await findPerson(tx.db, account.tenantId, person))?.firstName;
    sightings.push({ ...person, sameAs, ...(isNamed && { firstName: null, lastName: null }) });
  }
  const people = await savePeople(tx, account.tenantId, sightings);
  const isKept = ({ sender, message }: Line): boolean =>
    message.direction === 'out' || !sender || people.some(({ seen }) => keyOf(seen) === keyOf(sender));
  // Whoever is missing from `people` was erased.
  if ((others.size === 1 && people.length === 0) || !lines.some(isKept)) return 0;
  const messages = lines.filter(isKept).map(({ message, sender }) => ({
    ...message,
    senderId: people.find(({ seen }) => keyOf(seen) === keyOf(sender))?.person.id ?? null,
  }));
  const sponsored = messages.every((message) => message.sponsored);
  const facts = {
    threadId,
    title,
    group: others.size > 1,
    inmail: false,
    sponsored,
    archived,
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
  if (isLatestWord && conversation.archived !== archived)
    await updateConversation(tx, conversation.id, { archived });
  const { fresh } = await saveMessages(tx, conversation, messages);
  if (fresh.length > 0) tx.announce({ type: 'people', personIds: people.map(({ person }) => person.id) });
  return fresh.length;
}

/** Imports an archive's messages.csv. It emits no events, and importing it again changes nothing. */
export async function importMessages(
  store: Store,
  account: Account,
  file: OpenedFile,
  formerAddress: string | undefined,
): Promise<ImportReport & { alreadyStored: number }> {
  const isOwner = ownerTest(account, formerAddress);
  const fileRows = await namedRows(file, COLUMNS, 'messages.csv');
  let [rows, owned] = [0, 0];
  for await (const row of fileRows) {
    const { sender, recipients } = peopleOf(row);
    rows += Number(Boolean(sender) || recipients.length > 0);
    owned += Number([sender, ...recipients].some(isOwner));
  }
  if (owned < rows * 0.8) throw notTheOwners(account);

  const report = Object.assign(new ImportReport(file.warnings), { alreadyStored: 0 });
  const batch: Line[] = [];
  const flush = async (): Promise<void> => {
    const lines = batch.splice(0);
    const added = lines.length > 0 ? await store.transact((tx) => saveLines(tx, account, lines)) : 0;
    report.imported += added;
    report.alreadyStored += lines.length - added;
  };
  for await (const row of fileRows) {
    const sentAt = parseArchiveTime(row.get('DATE'), 'utc');
    if (/^(yes|true|1)$/i.test(row.get('IS MESSAGE DRAFT')))
      report.skip(row, 'draft', 'A draft was never sent.');
    else if (!/^[\w=+/-]{1,200}$/.test(row.get('CONVERSATION ID')))
      report.skip(row, 'no_conversation', 'It has no conversation id.');
    else if (sentAt === undefined)
      report.skip(row, 'bad_date', 'Its date is not like 2026-03-04 09:12:45 UTC.');
    else {
      if (batch.length === BATCH || batch[0]?.threadId !== row.get('CONVERSATION ID')) await flush();
      batch.push(lineOf(row, sentAt, isOwner));
    }
  }
  await flush();
  return report;
}
