import { sql } from 'kysely';
import type { Db } from '../../store/database.js';

export interface SentText {
  text: string | null;
  subject: string | null;
}

/** Of those actions that went out, by their ids. */
export async function findSentTexts(db: Db, actionIds: readonly string[]): Promise<Map<string, SentText>> {
  if (actionIds.length === 0) return new Map();
  const { rows } = await sql<SentText & { id: string }>`
    select id, text, options->'inmail'->>'subject' as subject from actions
    where id = any(${actionIds}) and status = 'completed'`.execute(db);
  return new Map(rows.map(({ id, ...sent }) => [id, sent]));
}
