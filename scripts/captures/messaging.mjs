import { deepStrictEqual as same, throws } from 'node:assert';
import { parseCreatedInvitation, parseInvitations } from '../../dist/linkedin/resources/invitations.js';
import { parseMessages, parseThreads } from '../../dist/linkedin/resources/messaging.js';
import { parseSentMessage } from '../../dist/linkedin/resources/messaging-writes.js';
import { parseNotifications } from '../../dist/linkedin/resources/notifications.js';
import { Node } from '../../dist/linkedin/wire/node.js';
import { writeResult } from '../../dist/linkedin/wire/write.js';

const memberIn = (urn) => /fsd_profile:([\w-]+)/.exec(urn)[1];
const lastPart = (urn) => urn.slice(urn.lastIndexOf(',') + 1, -1);
const written = (body, { status }) => writeResult({ status, headers: {}, body: JSON.stringify(body) }, '/');

function sameMessage(read, expected) {
  if (!expected) return same(read, null);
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
      read.reactions,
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

function conversations(body, expected) {
  const { threads, syncToken, nextCursor } = parseThreads(Node.of(body), memberIn(expected.mailboxUrn));
  same([threads.length, syncToken, nextCursor], [expected.count, expected.newSyncToken, expected.nextCursor]);
  for (const [index, one] of expected.conversations.entries()) {
    const read = threads[index];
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

function messages(body, expected) {
  const page = parseMessages(Node.of(body), memberIn(expected.conversationUrn));
  same([page.messages.length, page.syncToken], [expected.count, expected.newSyncToken]);
  for (const one of expected.messages)
    sameMessage(
      page.messages.find(({ id }) => id === lastPart(one.messageUrn)),
      one,
    );
}

function sentMessage(body, expected, entry) {
  same(parseSentMessage(written(body, entry)), {
    id: lastPart(expected.messageUrn),
    threadId: expected.threadId,
    sentAt: expected.deliveredAt,
  });
}

function invitation(body, expected, entry) {
  if (expected.sent)
    same(`urn:li:fsd_invitation:${parseCreatedInvitation(written(body, entry))}`, expected.invitationUrn);
  else throws(() => written(body, entry), { kind: 'refused', details: { code: expected.code } });
}

const invitations = (direction) => (body, expected) =>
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

function notifications(body, expected) {
  const { notifications: cards, nextStart } = parseNotifications(Node.of(body));
  const count = (name) => cards.filter(({ event }) => event === name).length;
  same(
    cards.map(({ type, publishedAt }) => [type, publishedAt]),
    expected.cards.map(({ type, publishedAt }) => [type, publishedAt]),
  );
  same(
    [nextStart, count('post_liked'), count('post_commented'), count('comment_replied')],
    [expected.nextStart, expected.postLiked, expected.postCommented, expected.commentReplied],
  );
}

export const MESSAGING = [
  { request: /queryId=messengerConversations/, verify: conversations },
  { request: /queryId=messengerMessages/, verify: messages },
  { request: /action=createMessage/, verify: sentMessage },
  { request: /verifyQuotaAndCreate/, verify: invitation },
  { request: /sentInvitationViews/, verify: invitations('out') },
  { request: /receivedInvitation/, verify: invitations('in') },
  { request: /NotificationCards/, verify: notifications },
];
