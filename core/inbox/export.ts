import type { Download } from '../files/download.js';
import { type Columns, columnsNamed, type Format, pagesOf, tabular } from '../files/tabular.js';
import { profileUrl } from '../people/person.js';
import type { Remarks } from '../people/remarks.js';
import { timePageQuery } from '../schemas.js';
import type { Db } from '../store/database.js';
import { fullName } from '../wording/full-name.js';
import { attachmentNames } from './messaging.js';
import { findAccountsOf } from './store/conversations.js';
import { listMessages, type MessageFilter, type StoredMessage } from './store/messages.js';
import { findParticipants } from './store/participants.js';

type OwnColumn = 'id' | 'conversationId' | 'direction' | 'sentAt' | 'subject' | 'text' | 'form' | 'sponsored';

interface Row
  extends Pick<StoredMessage, OwnColumn | 'attachments' | 'reactions'>,
    Partial<Pick<Remarks, 'tags' | 'note' | 'outcome'>> {
  accountId?: string;
  userId?: string;
  participants: string;
  sender?: string;
  senderUrl?: string;
}

/** New columns go at the end, because programs may read the others by position. */
const COLUMNS: Columns<Row> = [
  ...columnsNamed<Row>(
    'conversationId',
    'participants',
    'direction',
    'sender',
    'senderUrl',
    'sentAt',
    'subject',
    'text',
    'form',
    'sponsored',
    'tags',
    'note',
    'outcome',
    'id',
    'accountId',
    'userId',
  ),
  ['attachments', attachmentNames],
];

async function rowsOf(db: Db, messages: readonly StoredMessage[]): Promise<Row[]> {
  const conversationIds = messages.map((message) => message.conversationId);
  const people = await findParticipants(db, conversationIds);
  const accounts = await findAccountsOf(db, conversationIds);
  return messages.map((message) => {
    const others = people.filter(({ conversationId }) => conversationId === message.conversationId);
    const sender = others.find(({ personId }) => personId === message.senderId);
    const only = others.length === 1 ? others[0] : undefined;
    return {
      id: message.id,
      ...accounts.get(message.conversationId),
      conversationId: message.conversationId,
      participants: others.map(fullName).join('; '),
      direction: message.direction,
      sender: sender && fullName(sender),
      senderUrl: sender && profileUrl(sender),
      sentAt: message.sentAt,
      subject: message.subject,
      text: message.text,
      form: message.form,
      sponsored: message.sponsored,
      attachments: message.attachments,
      reactions: message.reactions,
      tags: only?.tags,
      note: only?.note,
      outcome: only?.outcome,
    };
  });
}

export function messagesTable(db: Db, filter: MessageFilter, format: Format): Download {
  const pages = pagesOf(async ({ limit, after }) => {
    const page = await listMessages(db, filter, timePageQuery.parse({ limit, cursor: after }), 'asc');
    return { ...page, rows: await rowsOf(db, page.rows) };
  });
  return tabular('conversations', format, COLUMNS, pages);
}
