import type { WorkflowCommand } from '../jobs/job.js';
import type { Db } from './database.js';

export interface OutboxEntry {
  seq: number;
  command: WorkflowCommand;
}

export async function addToOutbox(db: Db, commands: readonly WorkflowCommand[]): Promise<OutboxEntry[]> {
  if (commands.length === 0) return [];
  const rows = commands.map((command) => ({ command: JSON.stringify(command) }));
  return db.insertInto('outbox').values(rows).returningAll().execute();
}

export function readOutbox(
  db: Db,
  { after, limit }: { after: number; limit: number },
): Promise<OutboxEntry[]> {
  return db.selectFrom('outbox').selectAll().where('seq', '>', after).orderBy('seq').limit(limit).execute();
}

export async function removeFromOutbox(db: Db, entries: readonly OutboxEntry[]): Promise<void> {
  if (entries.length === 0) return;
  const seqs = entries.map((entry) => entry.seq);
  await db.deleteFrom('outbox').where('seq', 'in', seqs).execute();
}
