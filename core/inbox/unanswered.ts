import { findBanned } from '../people/do-not-contact.js';
import type { Db } from '../store/database.js';
import { findDueSnoozes, findLastWords, type LastWordFilter } from './store/unanswered.js';

/**
 * The ids of the conversations that wait for a reply, or with `dismissed`, of those that would wait had they not been dismissed.
 * Someone who may not be written to waits for nothing.
 */
export async function findUnanswered(db: Db, filter: LastWordFilter): Promise<string[]> {
  const lastWords = await findLastWords(db, filter);
  const due = filter.dismissed ? [] : await findDueSnoozes(db, filter);
  if (lastWords.length === 0) return due;
  const banned = await findBanned(
    db,
    filter.tenantId,
    lastWords.map(({ senderId }) => senderId),
  );
  return [...lastWords.filter(({ senderId }) => !banned.has(senderId)).map(({ id }) => id), ...due];
}
