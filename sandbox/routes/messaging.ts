import { Entity } from '../http/render.js';
import { BadRequest, valueAt } from '../http/restli.js';
import type { Route, Visit } from '../http/route.js';
import { lastActivity, type Mailbox, type Message, type Thread } from '../world/mailbox.js';
import { distanceTo, profileUrn } from './entities.js';

const PAGE = 20;
const LOOKUPS = [
  '9c3ab648b616451570c715e4a184465e',
  '44030325d8f59d8cebbb804f16d6b0a3',
  '395d9022591a61de801254af1334a059',
];
const CATEGORIES = {
  plain: ['INBOX', 'PRIMARY_INBOX'],
  group: ['INBOX', 'PRIMARY_INBOX'],
  archived: ['ARCHIVE'],
  inmail: ['INBOX', 'SECONDARY_INBOX', 'INMAIL'],
  sponsored: ['INBOX', 'PRIMARY_INBOX', 'INMAIL'],
};

export const conversationUrn = ({ viewer }: Visit, id: string): string =>
  `urn:li:msg_conversation:(${profileUrn(viewer)},${id})`;
export const messageUrn = ({ viewer }: Visit, id: string): string =>
  `urn:li:msg_message:(${profileUrn(viewer)},${id})`;
const mailboxOf = ({ state, viewer }: Visit): Mailbox => state.activityOf(viewer).mailbox;
const answer = (field: string, elements: unknown[], metadata = {}): unknown => ({
  data: { [field]: { elements, metadata } },
});

function participant(visit: Visit, index: number, named = true): unknown {
  const person = visit.state.world.at(index);
  const member = {
    firstName: { text: person.firstName },
    lastName: { text: person.lastName },
    headline: { text: person.headline },
    distance: distanceTo(visit, person),
    profileUrl: `https://www.linkedin.com/in/${person.memberId}`,
  };
  return {
    hostIdentityUrn: profileUrn(person),
    ...(named && { participantType: { organization: null, member } }),
  };
}

function messageEntity(visit: Visit, thread: Thread, message: Message, named = true): Entity {
  const [file, ...moreFiles] = (
    message.files ?? (message.file ? [{ name: message.file, mediaType: 'application/pdf', size: 2048 }] : [])
  ).map(({ name, mediaType, size }) => ({
    name,
    mediaType,
    byteSize: size,
    url: 'https://media.example/file',
  }));
  const awayMessage = message.automatic
    ? { text: { text: message.text }, footerText: { text: 'Automatic reply' } }
    : null;
  const advert = thread.kind === 'sponsored' ? { status: 'ACTIVE' } : null;
  return new Entity('com.linkedin.messenger.Message', messageUrn(visit, message.id), {
    deliveredAt: message.at,
    sender: participant(visit, message.from, named),
    // On the owner's invitation note, this names the other person.
    actor: message.originToken ? null : participant(visit, thread.others[0] ?? 0, named),
    subject: message.subject ?? (thread.kind === 'inmail' && !message.originToken ? 'An opening' : null),
    body: { text: message.format === 'RECALLED' ? '' : message.text, attributes: [] },
    originToken: message.originToken ?? null,
    messageBodyRenderFormat: message.format ?? 'DEFAULT',
    renderContent:
      file || advert || awayMessage
        ? [
            {
              _type: 'RenderContent',
              file: file ?? null,
              vectorImage: null,
              messageAdRenderContent: advert,
              awayMessage,
            },
            ...moreFiles.map((more) => ({ _type: 'RenderContent', file: more })),
          ]
        : [],
    reactionSummaries: message.reaction ? [{ emoji: message.reaction, count: 1, viewerReacted: false }] : [],
  });
}

function conversationEntity(visit: Visit, thread: Thread): Entity {
  return new Entity('com.linkedin.messenger.Conversation', conversationUrn(visit, thread.id), {
    categories: CATEGORIES[thread.kind],
    groupChat: thread.kind === 'group',
    title: thread.kind === 'group' ? 'Introductions' : null,
    read: thread.unread === 0,
    unreadCount: thread.unread,
    lastActivityAt: lastActivity(thread) + 7,
    disabledFeatures: [{ disabledFeature: thread.kind === 'sponsored' ? 'REPLY' : 'ADD_PARTICIPANT' }],
    conversationParticipants: [...thread.others, visit.viewer.index]
      .sort()
      .map((index) => participant(visit, index)),
    messages: {
      elements: thread.messages.slice(-1).map((message) => messageEntity(visit, thread, message, false)),
    },
  });
}

export function threadAt(visit: Visit, path: string): Thread {
  const urn = visit.asked.needs(path);
  const thread = mailboxOf(visit).threads.get(/,([^,]+)\)$/.exec(urn)?.[1] ?? '');
  if (!thread || conversationUrn(visit, thread.id) !== urn) throw new BadRequest('No such conversation');
  return thread;
}

function conversations(
  operation: string,
  hashes: string[],
  list: (visit: Visit, entities: (threads: Thread[]) => Entity[]) => unknown,
): Route {
  return {
    operation,
    matches: (asked) => asked.isQuery('messengerConversations', ...hashes),
    about: (asked) => String(valueAt(asked.input, 'variables.recipients.0') ?? ''),
    // A query that lacks a variable is answered 200, with no collection.
    answer: (visit) =>
      visit.asked.text('variables.mailboxUrn') === profileUrn(visit.viewer)
        ? list(visit, (threads) => threads.map((thread) => conversationEntity(visit, thread)))
        : { data: {} },
  };
}

function changedSince(
  visit: Visit,
  token: string | undefined,
  entities: (threads: Thread[]) => Entity[],
): unknown {
  const mailbox = mailboxOf(visit);
  const changed = mailbox.newestFirst().filter(({ version }) => version > Number(token?.slice(1) ?? 0));
  return answer('messengerConversationsBySyncToken', entities(changed.slice(0, PAGE)), {
    newSyncToken: `v${mailbox.version}`,
  });
}

export const messagingRoutes: Route[] = [
  conversations(
    'conversation_changes',
    ['05bbed349f58585b3270fc478e2fc81c', '0d5e6781bbee71c3e51c8843c6519f48'],
    (visit, entities) => changedSince(visit, undefined, entities),
  ),
  conversations('conversation_changes', ['74c17e85611b60b7ba2700481151a316'], (visit, entities) =>
    changedSince(visit, visit.asked.needs('variables.syncToken'), entities),
  ),
  conversations(
    'conversation_page',
    ['9501074288a12f3ae9e3c7ea243bccbf', 'cee0648f17e09c88a360194008a806c5'],
    (visit, entities) => {
      const category = visit.asked.needs(
        'variables.query.predicateUnions.0.conversationCategoryPredicate.category',
      );
      const listed = mailboxOf(visit)
        .newestFirst()
        .filter(({ kind }) => CATEGORIES[kind].includes(category));
      const [before = Infinity, lastId] = visit.asked.text('variables.nextCursor')?.split(' ') ?? [];
      const older = listed.filter((thread) => lastActivity(thread) <= Number(before));
      const rest = older.slice(older.findIndex(({ id }) => id === lastId) + 1);
      const last = rest.length > PAGE ? rest[PAGE - 1] : undefined;
      return answer('messengerConversationsByCategoryQuery', entities(rest.slice(0, PAGE)), {
        nextCursor: last ? `${lastActivity(last)} ${last.id}` : null,
      });
    },
  ),
  conversations('conversation_lookup', LOOKUPS, (visit, entities) =>
    answer(
      'messengerConversationsByRecipients',
      entities(
        mailboxOf(visit)
          .newestFirst()
          .filter(({ others }) => others.includes(visit.subject?.index ?? -1)),
      ),
    ),
  ),
  {
    operation: 'messages',
    matches: (asked) =>
      asked.isQuery(
        'messengerMessages',
        'b88ffdf26effae7a346a4df9ee0e764c',
        '5846eeb71c981f11e0134cb6626cc314',
      ),
    answer(visit) {
      const thread = threadAt(visit, 'variables.conversationUrn');
      const since = Number(visit.asked.text('variables.syncToken')?.slice(1) ?? 0);
      const newestFirst = thread.messages
        .filter(({ version }) => version > since)
        .slice(-PAGE)
        .reverse();
      return answer(
        'messengerMessagesBySyncToken',
        newestFirst.map((message) => messageEntity(visit, thread, message)),
        { newSyncToken: `v${thread.version}` },
      );
    },
  },
  {
    operation: 'messages',
    matches: (asked) =>
      asked.isQuery(
        'messengerMessages',
        'd8ea76885a52fd5dc5c317078ab7c977',
        '4088d03bc70c91c3fa68965cb42336de',
      ),
    answer(visit) {
      const thread = threadAt(visit, 'variables.conversationUrn');
      const [anchor, count] = [
        Number(visit.asked.needs('variables.deliveredAt')),
        Number(visit.asked.needs('variables.countBefore')),
      ];
      const oldestFirst = thread.messages.filter(({ at }) => at < anchor).slice(-count);
      return answer(
        'messengerMessagesByAnchorTimestamp',
        oldestFirst.map((message) => messageEntity(visit, thread, message)),
      );
    },
  },
  {
    operation: 'seen_receipts',
    matches: (asked) => asked.isQuery('messengerSeenReceipts', 'dc29d9bcecad524b9dd264acbbde3b5c'),
    answer(visit) {
      const { seen, others } = threadAt(visit, 'variables.conversationUrn');
      const receipt = seen && {
        seenAt: seen.at,
        message: { entityUrn: messageUrn(visit, seen.messageId) },
        seenByParticipant: participant(visit, others[0] ?? 0),
      };
      return answer('messengerSeenReceiptsByConversation', receipt ? [receipt] : []);
    },
  },
  {
    operation: 'mark_read',
    method: 'POST',
    matches: (asked) => asked.path === 'voyagerMessagingDashMessengerConversations',
    answer(visit) {
      visit.state.act(visit.viewer, { type: 'read', threadId: threadAt(visit, 'ids.0').id });
      return { results: {}, errors: {} };
    },
  },
];
