import { sql } from 'kysely';
import type { SignalName, WorkflowCommand } from '../jobs/job.js';
import type { Db } from './database.js';

export interface OutboxEntry {
  seq: number;
  command: WorkflowCommand;
}

/** How many calls are made at once. A transaction's caller waits for no more than these. */
export const OUTBOX_BATCH = 20;
/** A claim outlasts the deadline of a call. It grows by a second with each attempt, so an entry that always fails costs little. */
const CLAIM_SECONDS = { least: 4, most: 300 };

function isWake(command: WorkflowCommand): boolean {
  return command.type === 'signal' && command.signal === 'wake';
}

/** A pause or a resume also does what a wake does, and a wake also does what a turn does. So one signal is enough. */
function withoutNeedlessSignals(commands: readonly WorkflowCommand[]): WorkflowCommand[] {
  const signals = commands.filter((command) => command.type === 'signal');
  const named = (...names: SignalName[]): WorkflowCommand[] =>
    signals.filter(({ signal }) => names.includes(signal));
  const told = new Set(named('pause', 'resume').map(({ workflowId }) => workflowId));
  const needless = new Set<WorkflowCommand>();
  for (const command of [...named('wake'), ...named('turn')]) {
    if (told.has(command.workflowId)) needless.add(command);
    told.add(command.workflowId);
  }
  return commands.filter((command) => !needless.has(command));
}

/** Stores the commands, with the wakes last. The first batch is claimed for the caller, and any process may send the rest. */
export async function addToOutbox(db: Db, commands: readonly WorkflowCommand[]): Promise<OutboxEntry[]> {
  if (commands.length === 0) return [];
  const ordered = withoutNeedlessSignals(commands).sort(
    (first, second) => Number(isWake(first)) - Number(isWake(second)),
  );
  const { rows } = await sql<OutboxEntry>`
    insert into outbox (command, due_at)
    select command, clock_timestamp() + make_interval(secs => case when place <= ${OUTBOX_BATCH} then ${CLAIM_SECONDS.least}::int else 0 end)
    from jsonb_array_elements(${JSON.stringify(ordered)}::jsonb) with ordinality as given(command, place)
    order by place
    returning seq, command`.execute(db);
  return rows;
}

/**
 * Claims a batch of the entries that nobody is sending. Those with the fewest attempts come first, so entries that always fail
 * block no others. Claims go by the database's clock, since they limit real calls and are no rule of the product.
 */
export async function claimFromOutbox(db: Db): Promise<OutboxEntry[]> {
  const { least, most } = CLAIM_SECONDS;
  const { rows } = await sql<OutboxEntry>`
    with claimed as materialized (
      select seq from outbox where due_at <= now()
      order by attempts, seq limit ${OUTBOX_BATCH}
      for update skip locked)
    update outbox
    set attempts = attempts + 1, due_at = now() + make_interval(secs => least(greatest(attempts, ${least}), ${most}))
    where seq in (select seq from claimed)
    returning seq, command`.execute(db);
  return rows;
}

export async function removeFromOutbox(db: Db, entries: readonly OutboxEntry[]): Promise<void> {
  if (entries.length === 0) return;
  const seqs = entries.map((entry) => entry.seq);
  await db.deleteFrom('outbox').where('seq', 'in', seqs).execute();
}
