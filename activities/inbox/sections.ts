import { createHash } from 'node:crypto';
import { advance, type Dated, type InboxSection, isPast, listingsDownTo } from '../../core/inbox/inbox.js';
import { mayHaveMore, mayHideChanges } from '../../core/inbox/messaging.js';
import { rereadLatest } from '../../core/inbox/store/catch-up.js';
import { getInbox, type Inbox, updateInbox } from '../../core/inbox/store/inboxes.js';
import { settleInvitation } from '../../core/people/invitations.js';
import { saveListedInvitations, sentTimeOf } from '../../core/people/listed-invitations.js';
import { saveCards } from '../../core/people/save-profile.js';
import { aboutPerson } from '../../core/people/store/people.js';
import type { Db } from '../../core/store/database.js';
import { isoTime } from '../../core/time.js';
import { recordEvent } from '../../core/webhooks/record-event.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { withFirstReplies } from './first-replies.js';
import { type InboxContext, takeInThreads } from './news.js';

/** Reads one part of an account's news, and returns a function that stores it. `isSync` says that a user asked for this poll. */
export type Section = (
  linkedin: LinkedIn,
  inbox: Inbox,
  poll: { db: Db; isSync?: boolean },
) => Promise<(context: InboxContext) => Promise<void>>;

const PAGE = 40;
const MOST_PAGES = 25;
/** Reading every conversation behind a full list of changes can take hours, so only a sync does that. Most edits are recent. */
const REREAD_BEHIND_FULL_LIST = 100;

const NOTHING_NEW = async (): Promise<void> => {};

const conversations: Section = async (linkedin, inbox, { db, isSync }) => {
  const { threads, isDelta, syncToken: nextToken } = await linkedin.threadChanges(inbox.syncToken);
  if (inbox.newestAt && threads.length === 0) {
    return nextToken === inbox.syncToken
      ? NOTHING_NEW
      : ({ tx, account }) => updateInbox(tx, account.id, { syncToken: nextToken });
  }
  const withMessages = await withFirstReplies(linkedin, db, inbox.accountId, threads);
  const times = threads.map(({ lastActivityAt }) => lastActivityAt);
  return async (context) => {
    const { newestAt, baselineAt, listings } = await getInbox(context.tx.db, context.account.id);
    if (inbox.syncToken && isDelta && mayHideChanges(threads.length))
      await rereadLatest(
        context.tx,
        context.account.id,
        new Date(Math.min(...times)),
        isSync ? null : REREAD_BEHIND_FULL_LIST,
      );
    await takeInThreads(context, withMessages, isDelta ? 'always' : 'if_newer');
    const downTo = newestAt?.getTime() ?? 0;
    // The response holds only the newest, so if all are new there may be more behind them.
    const mayBeCut = !newestAt || (mayHaveMore(threads.length) && Math.min(...times) >= downTo);
    const newest = new Date(Math.max(downTo, ...times));
    await updateInbox(context.tx, context.account.id, {
      syncToken: nextToken,
      newestAt: newest,
      baselineAt: baselineAt ?? newest,
      listings: JSON.stringify([...(mayBeCut ? listingsDownTo(downTo) : []), ...listings]),
    });
  };
};

/** A section that is a list, newest first: it is read back to where the last poll ended, and the first poll is silent. */
function listSection<Item>(
  name: InboxSection,
  list: {
    read(linkedin: LinkedIn, start: number): Promise<{ items: Item[]; nextStart: number | null }>;
    date(item: Item): Dated;
    store(context: InboxContext, item: Item, isNews: boolean): Promise<void>;
  },
): Section {
  return async (linkedin, { marks }) => {
    const items = new Map<string, Item>();
    const known = marks[name];
    for (let start: number | null = 0, pages = 0; start !== null && pages < MOST_PAGES; pages++) {
      const page = await list.read(linkedin, start);
      for (const item of page.items) items.set(list.date(item).id, item);
      start =
        known && mayHaveMore(page.items.length) && page.items.every((item) => isPast(known, list.date(item)))
          ? page.nextStart
          : null;
    }
    if (known && ![...items.values()].some((item) => isPast(known, list.date(item)))) return NOTHING_NEW;
    return async (context) => {
      // Read again under the lock: a sync may have seen the same items meanwhile.
      const { marks: current } = await getInbox(context.tx.db, context.account.id);
      const mark = current[name];
      const unseen = [...items.values()].filter((item) => !mark || isPast(mark, list.date(item))).reverse();
      for (const item of unseen) await list.store(context, item, mark !== undefined);
      if (mark && unseen.length === 0) return;
      await updateInbox(context.tx, context.account.id, {
        marks: JSON.stringify({ ...current, [name]: advance(mark, unseen.map(list.date)) }),
      });
    };
  };
}

const invitations = listSection('invitations', {
  async read(linkedin, start) {
    const page = await linkedin.invitations('in', { start, count: PAGE });
    return { ...page, items: page.invitations };
  },
  date: (invitation) => ({ id: invitation.id, at: sentTimeOf(invitation) }),
  async store({ tx, account }, invitation, isNews) {
    for (const { person } of await saveListedInvitations(tx, account, 'in', [invitation])) {
      // A lead that waits to invite them need only accept.
      tx.announce({ type: 'people', personIds: [person.id], accountId: account.id });
      if (isNews)
        await recordEvent(tx, sourceOf(account), 'connection_received', {
          invitationId: invitation.id,
          note: invitation.note,
          sentAt: isoTime(sentTimeOf(invitation)),
          person: aboutPerson(person),
        });
    }
  },
});

const connections = listSection('connections', {
  async read(linkedin, start) {
    const page = await linkedin.connections({ start, count: PAGE });
    return { ...page, items: page.connections };
  },
  // Hashed, since the mark outlasts the erasure of a person.
  date: ({ memberId, connectedAt }) => ({
    id: createHash('sha256').update(memberId).digest('base64url'),
    at: connectedAt,
  }),
  async store({ tx, account }, connection, isNews) {
    if (!isNews && account.pendingInvitations === 0) return;
    for (const { person } of await saveCards(tx, account, [connection])) {
      const wasInvited = await settleInvitation(
        tx,
        account,
        { personId: person.id, direction: 'out' },
        'accepted',
        new Date(connection.connectedAt),
      );
      const hadInvited = await settleInvitation(
        tx,
        account,
        { personId: person.id, direction: 'in' },
        'accepted',
        new Date(connection.connectedAt),
      );
      if (!isNews || (hadInvited && !wasInvited)) continue;
      await recordEvent(tx, sourceOf(account), 'connection_accepted', {
        connectedAt: isoTime(connection.connectedAt),
        person: aboutPerson(person),
      });
    }
  },
});

const notifications = listSection('notifications', {
  async read(linkedin, start) {
    const page = await linkedin.notifications(start);
    return { ...page, items: page.notifications };
  },
  date: ({ id, publishedAt }) => ({ id, at: publishedAt }),
  async store({ tx, account }, { event, actor, postUrn, text, likes, comments }, isNews) {
    if (!isNews || !event) return;
    const [saved] = actor?.memberId ? await saveCards(tx, account, [actor]) : [];
    if (actor?.memberId && !saved) return;
    await recordEvent(tx, sourceOf(account), event, {
      postUrn,
      text,
      likes,
      comments,
      person: saved ? aboutPerson(saved.person) : null,
    });
  },
});

function sourceOf({ id, tenantId }: InboxContext['account']): { tenantId: string; accountId: string } {
  return { tenantId, accountId: id };
}

export const SECTIONS: Record<InboxSection, Section> = {
  conversations,
  invitations,
  connections,
  notifications,
};
