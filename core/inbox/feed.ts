import { z } from 'zod';
import { AndanteError } from '../errors.js';
import type { Db } from '../store/database.js';
import type { Reach } from '../tenants/store/reach.js';
import { versionFrom } from '../version.js';
import { type FeedPlace, findBatch, findLastBatch, findMessages, listChanges } from './store/feed.js';
import type { StoredMessage } from './store/messages.js';

/** Stands for the batch in the cursor of a feed that is still empty. */
const NO_BATCH = '0'.repeat(32);
/** Higher than any message's `seq`. */
const END_OF_BATCH = 10 ** 15;

export const feedCursorSchema = z
  .string()
  .regex(
    /^[\da-f]{32}-\d{1,16}-[\da-f]{16}$/,
    'Expected the pollCursor of an earlier response from this route',
  );

const OF_ANOTHER_FEED = new AndanteError(
  'invalid_request',
  'query.cursor: This cursor was changed, or belongs to another tenant or to other accounts.',
  'Keep a separate cursor for each choice of accounts. Leave `cursor` out to start from the beginning.',
);

const LOST_IN_RESTORE = new AndanteError(
  'gone',
  'This cursor is newer than the backup that the data was restored from, so your copy may have messages that no longer exist.',
  'Empty your copy, and read the feed again without `cursor`.',
);

export type FeedEntry = { accountId: string } & (
  | (StoredMessage & { deleted: false })
  | { id: string; conversationId: string; deleted: true }
);

export interface FeedPage {
  messages: FeedEntry[];
  nextCursor: string | null;
  pollCursor: string;
}

/** It ends in a checksum that includes the accounts, because a reader of other accounts would skip their changes with it. */
function cursorAt({ tenantId, accountIds }: Reach, batchId: string, messageSeq: number): string {
  const place = `${batchId.replaceAll('-', '')}-${messageSeq}`;
  return `${place}-${versionFrom(tenantId, accountIds?.toSorted(), place)}`;
}

async function placeOf(db: Db, reach: Reach, cursor: string): Promise<FeedPlace | undefined> {
  const [batchId = '', seq] = cursor.split('-');
  const messageSeq = Number(seq);
  if (cursor !== cursorAt(reach, batchId, messageSeq)) throw OF_ANOTHER_FEED;
  if (batchId === NO_BATCH) return undefined;
  const batch = await findBatch(db, reach.tenantId, batchId);
  if (!batch) throw LOST_IN_RESTORE;
  return { batch, messageSeq };
}

/** Reads the messages that have changed since a cursor, in the order in which the changes were committed. */
export async function readFeed(
  db: Db,
  reach: Reach,
  { cursor, limit }: { cursor?: string; limit: number },
): Promise<FeedPage> {
  const after = cursor === undefined ? undefined : await placeOf(db, reach, cursor);
  // The end is fixed first, so that the last page's cursor can move past the changes of other accounts.
  const through = await findLastBatch(db, reach.tenantId);
  const found = through ? await listChanges(db, reach, { after, through, limit: limit + 1 }) : [];
  const changes = found.slice(0, limit);
  const stored = await findMessages(
    db,
    changes.map(({ messageId }) => messageId),
  );
  const byId = new Map(stored.map((message) => [message.id, message]));
  const messages = changes.map(({ messageId: id, accountId, conversationId }): FeedEntry => {
    const message = byId.get(id);
    return message
      ? { ...message, accountId, deleted: false }
      : { id, accountId, conversationId, deleted: true };
  });
  const last = found.length > limit ? changes.at(-1) : undefined;
  const nextCursor = last ? cursorAt(reach, last.batchId, last.messageSeq) : null;
  return {
    messages,
    nextCursor,
    pollCursor: nextCursor ?? cursorAt(reach, through?.id ?? NO_BATCH, END_OF_BATCH),
  };
}
