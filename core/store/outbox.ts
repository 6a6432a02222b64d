import type { WorkflowCommand } from '../jobs/job.js';
import type { Db } from './database.js';

export interface OutboxEntry {
  seq: number;
  command: WorkflowCommand;
}

export function isWake(command: WorkflowCommand): boolean {
  return command.type === 'signal' && command.signal === 'wake';
}

/** A pause or a resume also makes a workflow read Postgres again, so one signal is enough for each. */
function withoutNeedlessWakes(commands: readonly WorkflowCommand[]): WorkflowCommand[] {
  const told = new Set<string>();
  for (const command of commands)
    if (command.type === 'signal' && (command.signal === 'pause' || command.signal === 'resume'))
      told.add(command.workflowId);
  return commands.filter((command) => {
    if (!isWake(command)) return true;
    const isFirst = !told.has(command.workflowId);
    told.add(command.workflowId);
    return isFirst;
  });
}

export async function addToOutbox(db: Db, commands: readonly WorkflowCommand[]): Promise<OutboxEntry[]> {
  if (commands.length === 0) return [];
  const rows = withoutNeedlessWakes(commands).map((command) => ({ command: JSON.stringify(command) }));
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
