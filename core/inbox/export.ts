import type { Download } from '../files/download.js';
import { columnsNamed, type Format, pagesOf, tabular } from '../files/tabular.js';
import { profileUrl } from '../people/person.js';
import { timePageQuery } from '../schemas.js';
import type { Db } from '../store/database.js';
import { fullName } from '../wording/full-name.js';
import { findParticipants } from './store/conversations.js';
import { listMessages, type MessageFilter } from './store/messages.js';

export function messagesTable(db: Db, filter: MessageFilter, format: Format): Download {
  const pages = pagesOf(async ({ limit, after }) => {
    const { rows, nextCursor } = await listMessages(
      db,
      filter,
      timePageQuery.parse({ limit, cursor: after }),
      'asc',
    );
    const people = await findParticipants(
      db,
      rows.map((message) => message.conversationId),
    );
    const messages = rows.map((message) => {
      const others = people.filter(({ conversationId }) => conversationId === message.conversationId);
      const sender = others.find(({ personId }) => personId === message.senderId);
      const only = others.length === 1 ? others[0] : undefined;
      return {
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
    return { rows: messages, nextCursor };
  });
  return tabular(
    'conversations',
    format,
    columnsNamed(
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
    ),
    pages,
  );
}
