import type { RowPlace } from '../files/import-report.js';
import type { NamedRow } from '../files/named-rows.js';
import { personAt } from '../people/address.js';
import { type PersonRef, splitName } from '../people/person.js';
import type { Sighting } from '../people/store/people.js';
import { parseArchiveTime } from './archive.js';
import type { NewMessage } from './save-messages.js';

export const MESSAGE_COLUMNS = [
  'CONVERSATION ID',
  'SENDER PROFILE URL',
  'RECIPIENT PROFILE URLS',
  'DATE',
  'CONTENT',
];

/** What one row of messages.csv says. */
export interface Line {
  place: RowPlace;
  threadId: string;
  title: string | null;
  /** True in the folders for archived conversations and spam. Undefined if the row names no folder. */
  archived: boolean | undefined;
  sender: PersonRef | undefined;
  /** Everyone but the owner. */
  others: Sighting[];
  message: NewMessage;
}

interface Skip {
  reason: string;
  message: string;
}

export const threadIdOf = ({ get }: NamedRow): string => get('CONVERSATION ID');

/** Names can contain commas, so recipients are told apart by their URLs. */
export function peopleOf({ get }: NamedRow): { sender: Sighting | undefined; recipients: Sighting[] } {
  const sender = personAt(get('SENDER PROFILE URL'));
  const recipients = get('RECIPIENT PROFILE URLS')
    .split(/[,;\s]+/)
    .flatMap((url) => personAt(url) ?? []);
  return {
    sender: sender && { ...sender, ...splitName(get('FROM')) },
    recipients: recipients.map((person) => ({
      ...person,
      ...(recipients.length === 1 && splitName(get('TO'))),
    })),
  };
}

/** Returns the row's message, or the reason why it has none. */
export function lineOf(row: NamedRow, isOwner: (person: PersonRef | undefined) => boolean): Line | Skip {
  const { get } = row;
  const threadId = threadIdOf(row);
  const sentAt = parseArchiveTime(get('DATE'), 'utc');
  if (/^(yes|true|1)$/i.test(get('IS MESSAGE DRAFT')))
    return { reason: 'draft', message: 'The message is a draft that was never sent.' };
  if (!/^[\w=+/-]{1,200}$/.test(threadId))
    return { reason: 'no_conversation', message: 'The row has no valid conversation id.' };
  if (sentAt === undefined)
    return { reason: 'bad_date', message: 'The date is not in a form such as 2026-03-04 09:12:45 UTC.' };

  const { sender, recipients } = peopleOf(row);
  // The look-behind keeps a long run of separators from being searched again at each of its characters.
  const attachments = get('ATTACHMENTS')
    .split(/(?<![,\s])[,\s]+(?=http)/)
    .filter(Boolean);
  return {
    place: row,
    threadId,
    title: get('CONVERSATION TITLE') || null,
    archived: get('FOLDER') ? /^(archive|spam)/i.test(get('FOLDER')) : undefined,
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
      // The archive does not mark adverts, but only they begin with a block of HTML.
      sponsored: !isOwner(sender) && /^<(p|div)[ >]/.test(get('CONTENT')),
      automatic: false,
      originToken: null,
      attachments: attachments.map((reference) => ({ kind: 'file', name: null, mediaType: null, reference })),
      reactions: [],
    },
  };
}
