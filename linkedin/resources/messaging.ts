import {
  type Attachment,
  type Category,
  type KnownCard,
  MESSAGING_PAGE,
  type Message,
  type MessageForm,
  type Thread,
} from '../../core/inbox/messaging.js';
import type { MessagesPage, SeenReceipt, ThreadChanges, ThreadsPage } from '../provider.js';
import type { Strategy, Wire } from '../strategies.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import type { RestliValue } from '../wire/restli.js';
import { degreeOf, memberIdIn, profileUrn } from './identity.js';

const ADVERTS = ['messageAdRenderContent', 'conversationAdsMessageContent'];
const FORMS: Record<string, MessageForm> = { EDITED: 'edited', RECALLED: 'recalled', SYSTEM: 'system' };

export function conversationUrn(ownerId: string, threadId: string): string {
  return `urn:li:msg_conversation:(${profileUrn(ownerId)},${threadId})`;
}

/** The thread or message id that ends a URN, after the mailbox. */
export function idAfterMailbox(urn: Node): string | null {
  return /,([^,()]+)\)$/.exec(urn.text ?? '')?.[1] ?? null;
}

function attachmentOf(kind: string, content: Node): Attachment {
  const artifact = content.get('artifacts').list.at(-1)?.get('fileIdentifyingUrlPathSegment').text ?? '';
  const places = [
    content.get('url'),
    content.get('media', 'url'),
    content.get('hostUrn'),
    content.get('originalMessage', 'entityUrn'),
    content.get('progressiveStreams').list[0]?.get('streamingLocations').list[0]?.get('url'),
  ];
  return {
    kind,
    name: content.get('name').text ?? content.get('title').text,
    mediaType: content.get('mediaType').text,
    reference:
      places.find((place) => place?.text)?.text ??
      (`${content.get('rootUrl').text ?? ''}${artifact}` || null),
  };
}

function messageOf(node: Node, ownerId: string): Message {
  const [id, sentAt] = [idAfterMailbox(node.get('entityUrn')), node.get('deliveredAt').number];
  // Never `actor`: on the owner's invitation note it names the other person.
  const sender = node.get('sender', 'hostIdentityUrn').text ?? node.pointer('sender');
  if (!id || sentAt === null || !sender) throw unexpectedShape("a message's id, time or sender");
  const contents = node
    .get('renderContent')
    .list.flatMap((item) => item.keys.map((kind) => attachmentOf(kind, item.get(kind))));
  const senderId = memberIdIn(sender);
  const away = node
    .get('renderContent')
    .list.map((item) => item.get('awayMessage'))
    .find(({ exists }) => exists);
  return {
    id,
    direction: senderId === ownerId ? 'out' : 'in',
    senderId,
    sentAt,
    text: node.get('body', 'text').text || (away?.get('text').text ?? away?.get('text', 'text').text ?? ''),
    subject: node.get('subject').text,
    form: FORMS[node.get('messageBodyRenderFormat').text ?? ''] ?? 'plain',
    sponsored: contents.some(({ kind }) => ADVERTS.includes(kind)),
    automatic: away !== undefined,
    originToken: node.get('originToken').text,
    attachments: contents.filter(({ kind }) => !ADVERTS.includes(kind) && kind !== 'awayMessage'),
    reactions: node.get('reactionSummaries').list.map((one) => ({
      emoji: one.get('emoji').text ?? '',
      count: one.get('count').number ?? 1,
      byOwner: one.get('viewerReacted').isTrue,
    })),
  };
}

function participantOf(node: Node): KnownCard[] {
  const memberId = memberIdIn(node.get('hostIdentityUrn').text);
  const member = node.get('participantType', 'member');
  const text = (field: string): string | null => member.get(field, 'text').text;
  // All closed accounts share one id.
  if (!memberId || memberId === 'UNKNOWN') return [];
  return [
    {
      memberId,
      publicId: null,
      firstName: text('firstName'),
      lastName: text('lastName'),
      headline: text('headline'),
      location: null,
      degree: degreeOf(member.get('distance').text),
    },
  ];
}

function threadOf(node: Node, ownerId: string): Thread {
  const [threadId, lastActivityAt] = [
    idAfterMailbox(node.get('entityUrn')),
    node.get('lastActivityAt').number,
  ];
  if (!threadId || lastActivityAt === null) throw unexpectedShape("a conversation's id or time");
  const everyone = node.get('conversationParticipants').list;
  const categories = node.get('categories').list.map((category) => category.text);
  const last = node.get('messages', 'elements').list.find((message) => message.exists);
  const lastMessage = last ? messageOf(last, ownerId) : null;
  const company = everyone
    .map((one) => one.get('participantType', 'organization', 'name', 'text').text)
    .find(Boolean);
  return {
    threadId,
    title: node.get('title').text ?? company ?? null,
    participants: everyone.flatMap(participantOf).filter(({ memberId }) => memberId !== ownerId),
    group: node.get('groupChat').isTrue || everyone.length > 2,
    inmail: categories.includes('INMAIL'),
    sponsored: lastMessage?.sponsored ?? false,
    archived: categories.includes('ARCHIVE'),
    canReply: !node.get('disabledFeatures').list.some((one) => one.get('disabledFeature').text === 'REPLY'),
    unreadCount: node.get('unreadCount').number ?? 0,
    lastActivityAt,
    lastMessage,
  };
}

/** Each query names its collection differently, and has only the one. */
function collectionIn(root: Node, prefix: string): Node {
  const data = root.get('data');
  return data.get(data.keys.find((key) => key.startsWith(prefix)) ?? '');
}

export function parseThreads(
  root: Node,
  ownerId: string,
): ThreadsPage & Pick<ThreadChanges, 'syncToken' | 'isDelta'> {
  const collection = collectionIn(root, 'messengerConversations');
  return {
    threads: collection
      .elements('the conversations')
      .filter((node) => node.exists)
      .map((node) => threadOf(node, ownerId)),
    nextCursor: collection.get('metadata', 'nextCursor').text,
    syncToken: collection.get('metadata', 'newSyncToken').text,
    isDelta: !collection.get('metadata', 'shouldClearCache').isTrue,
  };
}

export function parseMessages(root: Node, ownerId: string): MessagesPage {
  const collection = collectionIn(root, 'messengerMessages');
  const messages = collection
    .elements('the messages')
    .filter((node) => node.exists)
    .map((node) => messageOf(node, ownerId));
  return {
    messages: [...new Map(messages.map((message) => [message.id, message])).values()].sort(
      (first, second) => first.sentAt - second.sentAt,
    ),
    syncToken: collection.get('metadata', 'newSyncToken').text,
  };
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
  return wire.firstOf("the inbox's changes", [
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
    'the thread with a person',
    queries(wire.ids.conversationsWith, variables, (root) => parseThreads(root, wire.ownerId).threads),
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
  return wire.firstOf('messages', [
    ...queries(wire.ids.messagesNewest, variables, (root) => parseMessages(root, wire.ownerId)),
    ...before(wire, threadId, END_OF_TIME, MESSAGING_PAGE),
  ]);
}

export async function readMessagesUpTo(
  wire: Wire,
  threadId: string,
  sentAt: number,
  count: number,
): Promise<Message[]> {
  // Whether the anchor is inclusive is unknown, and two messages can share a millisecond.
  return (await wire.firstOf('older messages', before(wire, threadId, sentAt + 1, Math.min(count, 100))))
    .messages;
}

export function readSeenReceipts(wire: Wire, threadId: string): Promise<SeenReceipt[]> {
  const parse = (root: Node): SeenReceipt[] =>
    collectionIn(root, 'messengerSeenReceipts')
      .elements('the receipts')
      .flatMap((receipt) => {
        const [messageId, seenAt] = [
          idAfterMailbox(receipt.get('message', 'entityUrn')),
          receipt.get('seenAt').number,
        ];
        const isOwn = memberIdIn(receipt.get('seenByParticipant', 'hostIdentityUrn').text) === wire.ownerId;
        return messageId && seenAt && !isOwn ? { messageId, seenAt } : [];
      });
  return wire.firstOf(
    'seen receipts',
    queries(wire.ids.seenReceipts, { conversationUrn: conversationUrn(wire.ownerId, threadId) }, parse),
  );
}
