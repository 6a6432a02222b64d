import { fullName, profileUrl } from '../../domain/person.js';
import { findParticipants } from '../../store/conversations.js';
import type { Db } from '../../store/database.js';
import { listMessages, type MessageFilter } from '../../store/messages.js';
import type { Download } from '../http/route.js';
import { timePageQuery } from '../http/schemas.js';
import { columnsNamed, type Format, pagesOf, tabular } from './tabular.js';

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
    ),
    pages,
  );
}
