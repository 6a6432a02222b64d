import { type Category, MESSAGING_PAGE, type Message, type Thread } from '../../core/inbox/messaging.js';
import type { MessagesPage, SeenReceipt, ThreadChanges, ThreadsPage } from '../provider.js';
import type { Strategy, Wire } from '../strategies.js';
import type { Node } from '../wire/node.js';
import type { RestliValue } from '../wire/restli.js';
import { profileUrn } from './identity.js';
import { parseMessages, parseSeenReceipts, parseThreads } from './messaging-answers.js';

export function conversationUrn(ownerId: string, threadId: string): string {
  return `urn:li:msg_conversation:(${profileUrn(ownerId)},${threadId})`;
}

function queries<T>(ids: readonly string[], variables: RestliValue, parse: (root: Node) => T): Strategy<T>[] {
  return ids.map((queryId) => ({
    name: queryId,
    request: { path: 'voyagerMessagingGraphQL/graphql', query: { queryId, variables }, inline: true },
    parse,
  }));
}

function categoryPage(
  { ids, ownerId }: Wire,
  category: Category,
  cursor: string | null,
): Strategy<ThreadsPage>[] {
  const page = { count: MESSAGING_PAGE, mailboxUrn: profileUrn(ownerId), nextCursor: cursor ?? undefined };
  const parse = (root: Node): ThreadsPage => parseThreads(root, ownerId);
  return [
    ...queries(
      ids.conversationPages,
      { query: { predicateUnions: [{ conversationCategoryPredicate: { category } }] }, ...page },
      parse,
    ),
    ...ids.conversationPagesOfApp.map((queryId) => ({
      name: queryId,
      request: { path: 'graphql', query: { queryId, variables: { category, ...page } }, inline: true },
      parse,
    })),
  ];
}

export function readThreadsPage(wire: Wire, category: Category, cursor: string | null): Promise<ThreadsPage> {
  return wire.firstOf('conversations', categoryPage(wire, category, cursor));
}

export function readThreadChanges(wire: Wire, syncToken: string | null): Promise<ThreadChanges> {
  const { ids, ownerId } = wire;
  const mailboxUrn = profileUrn(ownerId);
  const snapshot = (root: Node): ThreadChanges => ({ ...parseThreads(root, ownerId), isDelta: false });
  return wire.firstOf('inbox_changes', [
    ...(syncToken
      ? queries(ids.conversationChanges, { mailboxUrn, syncToken }, (root) => parseThreads(root, ownerId))
      : []),
    ...queries(ids.conversationsNewest, { mailboxUrn }, snapshot),
    ...categoryPage(wire, 'PRIMARY_INBOX', null).map((strategy) => ({ ...strategy, parse: snapshot })),
  ]);
}

export function readThreadsWith(wire: Wire, memberId: string): Promise<Thread[]> {
  const variables = { mailboxUrn: profileUrn(wire.ownerId), recipients: [profileUrn(memberId)] };
  return wire.firstOf(
    'thread_lookup',
    queries(wire.ids.conversationsWith, variables, (root) => parseThreads(root, wire.ownerId).threads),
    { subject: memberId },
  );
}

/** Later than any message, and still a time that LinkedIn can hold. */
const END_OF_TIME = Date.UTC(2100, 0, 1);

function before(
  { ids, ownerId }: Wire,
  threadId: string,
  deliveredAt: number,
  countBefore: number,
): Strategy<MessagesPage>[] {
  const variables = {
    deliveredAt,
    conversationUrn: conversationUrn(ownerId, threadId),
    countBefore,
    countAfter: 0,
  };
  return queries(ids.messagesBefore, variables, (root) => parseMessages(root, ownerId));
}

export function readNewestMessages(
  wire: Wire,
  threadId: string,
  syncToken: string | null,
): Promise<MessagesPage> {
  const variables = {
    conversationUrn: conversationUrn(wire.ownerId, threadId),
    syncToken: syncToken ?? undefined,
  };
  return wire.firstOf(
    'messages',
    [
      ...queries(wire.ids.messagesNewest, variables, (root) => parseMessages(root, wire.ownerId)),
      ...before(wire, threadId, END_OF_TIME, MESSAGING_PAGE),
    ],
    { subject: threadId },
  );
}

export async function readMessagesUpTo(
  wire: Wire,
  threadId: string,
  sentAt: number,
  count: number,
): Promise<Message[]> {
  // Whether the anchor is inclusive is unknown, and two messages can share a millisecond.
  const strategies = before(wire, threadId, sentAt + 1, Math.min(count, 100));
  return (await wire.firstOf('older_messages', strategies, { subject: threadId })).messages;
}

export function readSeenReceipts(wire: Wire, threadId: string): Promise<SeenReceipt[]> {
  const variables = { conversationUrn: conversationUrn(wire.ownerId, threadId) };
  const strategies = queries(wire.ids.seenReceipts, variables, (root) =>
    parseSeenReceipts(root, wire.ownerId),
  );
  return wire.firstOf('seen_receipts', strategies, { subject: threadId });
}
