import { sql } from 'kysely';
import type { Account } from '../../core/accounts/store/accounts.js';
import { settleShownMessages } from '../../core/actions/settle.js';
import { noteLastMessage } from '../../core/inbox/last-message.js';
import { reportNewMessage, reportRevision, reportSeen } from '../../core/inbox/message-events.js';
import type { Message } from '../../core/inbox/messaging.js';
import { sameParticipant } from '../../core/inbox/participants.js';
import { saveMessages } from '../../core/inbox/save-messages.js';
import {
  type Conversation,
  saveConversation,
  updateConversation,
} from '../../core/inbox/store/conversations.js';
import { getInbox } from '../../core/inbox/store/inboxes.js';
import { markSeen } from '../../core/inbox/store/messages.js';
import { findUnidentified, removeParticipant } from '../../core/inbox/store/participants.js';
import { tellLeadsOfMessages } from '../../core/outreach/lead-news.js';
import { savePeople } from '../../core/people/identity.js';
import { saveCards } from '../../core/people/save-profile.js';
import { forgetMessages } from '../../core/retention/store/unused.js';
import type { Tx } from '../../core/store/store.js';
import { getTenant } from '../../core/tenants/store/tenants.js';
import { DAY } from '../../core/time.js';
import type { SeenReceipt } from '../../linkedin/provider.js';
import type { ThreadWithMessages } from './first-replies.js';

/** A transaction that holds the account's lock, which orders all writes to its inbox. */
export interface InboxContext {
  tx: Tx;
  account: Account;
}

async function isNews({ tx, account }: InboxContext, at: number): Promise<boolean> {
  const { baselineAt } = await getInbox(tx.db, account.id);
  return baselineAt !== null && at > baselineAt.getTime();
}

/** What is older than the retention time leaves only its mark, and is never news. */
async function keptFrom({ tx, account }: InboxContext): Promise<number> {
  const { retentionDays } = await getTenant(tx.db, account.tenantId);
  return retentionDays ? tx.now.getTime() - retentionDays * DAY : 0;
}

/** The one way in for messages from LinkedIn, whoever read them, so each is announced exactly once. */
export async function takeInMessages(
  context: InboxContext,
  conversation: Conversation,
  messages: readonly Message[],
): Promise<void> {
  const { tx, account } = context;
  const memberIds = new Set(
    messages.flatMap(({ direction, senderId }) =>
      direction === 'in' && senderId && senderId !== 'UNKNOWN' ? senderId : [],
    ),
  );
  const senders = await savePeople(
    tx,
    account.tenantId,
    [...memberIds].map((memberId) => ({ memberId })),
  );
  const personIdOf = (memberId: string | null): string | null =>
    senders.find(({ seen }) => seen.memberId === memberId)?.person.id ?? null;
  const isErased = ({ senderId }: Message): boolean => memberIds.has(senderId ?? '') && !personIdOf(senderId);
  const { fresh, revised } = await saveMessages(
    tx,
    conversation,
    messages
      .filter((message) => !isErased(message))
      .map((message) => ({ ...message, senderId: personIdOf(message.senderId) })),
  );
  if (fresh.some(({ direction }) => direction === 'out')) await settleShownMessages(tx, conversation);
  const from = await keptFrom(context);
  const tooOld = fresh.filter(({ sentAt }) => sentAt.getTime() < from);
  if (tooOld.length > 0) {
    await forgetMessages(tx, sql`id = any(${tooOld.map(({ id }) => id)})`);
    tx.announce({ type: 'people', personIds: tooOld.flatMap(({ senderId }) => senderId ?? []) });
  }
  const written = fresh
    .filter((message) => !tooOld.includes(message))
    .filter(({ sponsored, form }) => !sponsored && form !== 'system');
  // An away message that is edited into something else has become a reply.
  const edited = revised.flatMap(({ before, message }) =>
    before.automatic && !message.automatic ? message : [],
  );
  await tellLeadsOfMessages(tx, conversation.id, [...edited, ...written]);
  await noteLastMessage(tx, account, written);
  for (const message of written)
    if (await isNews(context, message.sentAt.getTime())) await reportNewMessage(tx, conversation, message);
  for (const revision of revised) await reportRevision(tx, conversation, revision);
}

export async function takeInThreads(
  context: InboxContext,
  threads: readonly ThreadWithMessages[],
  reread: 'always' | 'if_newer' = 'if_newer',
): Promise<void> {
  const unidentified =
    threads.length > 0
      ? await findUnidentified(
          context.tx.db,
          context.account.id,
          threads.map(({ threadId }) => threadId),
        )
      : [];
  for (const thread of threads) {
    const imported = unidentified.filter(({ threadId }) => threadId === thread.threadId);
    for (const participant of imported) await removeParticipant(context.tx, participant);
    const cards = thread.participants.map((card) => ({
      ...card,
      sameAs: sameParticipant(imported, card, !thread.group),
    }));
    const people = await saveCards(context.tx, context.account, cards);
    const isWithErased = !thread.group && people.length < cards.length;
    if (isWithErased) continue;
    const conversation = await saveConversation(
      context.tx,
      context.account,
      thread,
      people.map(({ person }) => person.id),
      reread,
    );
    if (people.length < cards.length)
      await updateConversation(context.tx, conversation.id, { hasErased: true });
    if (thread.recentMessages) await takeInMessages(context, conversation, thread.recentMessages);
    if (thread.lastMessage) await takeInMessages(context, conversation, [thread.lastMessage]);
  }
}

export async function takeInReceipts(
  context: InboxContext,
  conversation: Conversation,
  receipts: readonly SeenReceipt[],
): Promise<void> {
  for (const receipt of receipts) {
    const message = await markSeen(context.tx, conversation.id, receipt);
    // The first read of an old thread finds receipts that are no news.
    if (
      !message ||
      !(await isNews(context, conversation.readThrough ? receipt.seenAt : message.sentAt.getTime()))
    )
      continue;
    await reportSeen(context.tx, conversation, message, receipt.seenAt);
  }
}
