import { ok, deepStrictEqual as same, throws } from 'node:assert';
import { parseCreatedInvitation, parseInvitations } from '../../linkedin/resources/invitations.js';
import { parseMessages, parseThreads } from '../../linkedin/resources/messaging-answers.js';
import { parseSentMessage } from '../../linkedin/resources/messaging-writes.js';
import { parseNotifications } from '../../linkedin/resources/notifications.js';
import { Node } from '../../linkedin/wire/node.js';
import { writeResult } from '../../linkedin/wire/write.js';
import type { Check, Fields, Recording } from './check.js';

type Message = ReturnType<typeof parseMessages>['messages'][number];

interface ExpectedMessage extends Fields {
  messageUrn: string;
  senderUrn: string;
  renderContentKinds: string[];
}

interface ExpectedConversation extends Fields {
  categories: string[];
  others: Record<'urn' | 'firstName' | 'lastName', string>[];
  lastMessage: ExpectedMessage | null;
}

function memberIn(urn: unknown): string {
  const [, id] = /fsd_profile:([\w-]+)/.exec(String(urn)) ?? [];
  ok(id, `${urn} names no member.`);
  return id;
}
const lastPart = (urn: string): string => urn.slice(urn.lastIndexOf(',') + 1, -1);
const written = (body: unknown, { status }: Recording): ReturnType<typeof writeResult> =>
  writeResult({ status, headers: {}, body: JSON.stringify(body) }, '/');

function sameMessage(read: Message | null | undefined, expected: ExpectedMessage | null): void {
  if (!expected) {
    same(read, null);
    return;
  }
  ok(read, `${expected.messageUrn} was not read.`);
  const adverts = expected.renderContentKinds.filter((kind) => /Ads?[A-Z]/.test(kind));
  same(
    [
      read.id,
      read.senderId,
      read.direction === 'out',
      read.sentAt,
      read.text,
      read.subject,
      read.originToken,
      read.reactions.map(({ emoji, count }) => ({ emoji, count })),
    ],
    [
      lastPart(expected.messageUrn),
      memberIn(expected.senderUrn),
      expected.outbound,
      expected.deliveredAt,
      expected.text,
      expected.subject,
      expected.originToken,
      expected.reactions,
    ],
  );
  same(
    [read.sponsored, read.attachments.length],
    [adverts.length > 0, expected.renderContentKinds.length - adverts.length],
  );
}

function conversations(
  body: unknown,
  expected: Fields & { mailboxUrn: string; conversations: ExpectedConversation[] },
): void {
  const { threads, syncToken, nextCursor } = parseThreads(Node.of(body), memberIn(expected.mailboxUrn));
  same([threads.length, syncToken, nextCursor], [expected.count, expected.newSyncToken, expected.nextCursor]);
  for (const [index, one] of expected.conversations.entries()) {
    const read = threads[index];
    ok(read);
    same(
      [
        read.threadId,
        read.group,
        read.unreadCount,
        read.lastActivityAt,
        read.sponsored,
        !read.canReply,
        read.inmail,
      ],
      [
        one.threadId,
        one.groupChat,
        one.unreadCount,
        one.lastActivityAt,
        one.sponsored,
        one.replyDisabled,
        one.categories.includes('INMAIL'),
      ],
    );
    same(
      read.participants.map(({ memberId, firstName, lastName }) => [memberId, firstName, lastName]),
      one.others.map(({ urn, firstName, lastName }) => [memberIn(urn), firstName, lastName]),
    );
    sameMessage(read.lastMessage, one.lastMessage);
  }
}

function messages(
  body: unknown,
  expected: Fields & { conversationUrn: string; messages: ExpectedMessage[] },
): void {
  const page = parseMessages(Node.of(body), memberIn(expected.conversationUrn));
  same([page.messages.length, page.syncToken], [expected.count, expected.newSyncToken]);
  for (const one of expected.messages)
    sameMessage(
      page.messages.find(({ id }) => id === lastPart(one.messageUrn)),
      one,
    );
}

function sentMessage(body: unknown, expected: Fields & { messageUrn: string }, entry: Recording): void {
  same(parseSentMessage(written(body, entry)), {
    id: lastPart(expected.messageUrn),
    threadId: expected.threadId,
    sentAt: expected.deliveredAt,
  });
}

function invitation(body: unknown, expected: Fields, entry: Recording): void {
  if (expected.sent)
    same(`urn:li:fsd_invitation:${parseCreatedInvitation(written(body, entry))}`, expected.invitationUrn);
  else throws(() => written(body, entry), { kind: 'refused', details: { code: expected.code } });
}

const invitations =
  (direction: 'in' | 'out') =>
  (body: unknown, expected: { invitations: Fields[] }): void =>
    same(
      parseInvitations(Node.of(body), direction, { start: 0, count: 10 }).invitations.map(
        ({ id, person, sentAt, note }) => [
          id,
          person.memberId,
          person.publicId,
          person.firstName,
          person.lastName,
          sentAt,
          note,
        ],
      ),
      expected.invitations.map((one) => [
        one.invitationId,
        memberIn(one.inviteeUrn ?? one.inviterUrn),
        one.publicIdentifier,
        one.firstName,
        one.lastName,
        one.sentTime,
        one.note,
      ]),
    );

function notifications(body: unknown, expected: Fields & { cards: Fields[] }): void {
  const { notifications: cards, nextStart } = parseNotifications(Node.of(body));
  const count = (name: string): number => cards.filter(({ event }) => event === name).length;
  same(
    cards.map(({ type, publishedAt }) => [type, publishedAt]),
    expected.cards.map(({ type, publishedAt }) => [type, publishedAt]),
  );
  same(
    [nextStart, count('post_liked'), count('post_commented'), count('comment_replied')],
    [expected.nextStart, expected.postLiked, expected.postCommented, expected.commentReplied],
  );
}

export const MESSAGING: Check[] = [
  { request: /queryId=messengerConversations/, verify: conversations },
  { request: /queryId=messengerMessages/, verify: messages },
  { request: /action=createMessage/, verify: sentMessage },
  { request: /verifyQuotaAndCreate/, verify: invitation },
  { request: /sentInvitationViews/, verify: invitations('out') },
  { request: /receivedInvitation/, verify: invitations('in') },
  { request: /NotificationCards/, verify: notifications },
];
