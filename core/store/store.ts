import type { Selectable } from 'kysely';
import type pg from 'pg';
import type { ZodType } from 'zod';
import type { Change } from '../jobs/changes.js';
import type { JobKind, WorkflowCommand } from '../jobs/job.js';
import type { Waiting } from '../jobs/waiting.js';
import type { PersonRef, Profile } from '../people/person.js';
import type { Clock } from '../time.js';
import type { AboutLead, EventSubject } from '../webhooks/lead-events.js';
import type { Cipher } from './cipher.js';
import { type ConnectionSource, type Db, databaseOver } from './database.js';
import { addToOutbox, type OutboxEntry } from './outbox.js';
import type { PendingUpdates } from './pending-updates.js';
import { type Holder, PoolShares, sharedSource } from './pool-shares.js';
import { type Preemption, preempt } from './preemption.js';
import { LOCK_WAIT_MS, withRetries } from './retries.js';
import type { Tables } from './schema.js';
import { inTransaction } from './transaction.js';

type Row<Table extends keyof Tables> = Selectable<Tables[Table]>;

/** One transaction, with the one moment at which everything in it happens. */
export interface Tx {
  db: Db;
  cipher: Cipher;
  now: Date;
  hooks: Hooks;
  /** For `updateJob` and `updateAccount`. */
  updates: PendingUpdates;
  /** Says that a fact has changed. Whoever waits for it is woken after the commit. */
  announce(change: Change): void;
  /** Leaves work until the end, for a lock that must be the last one taken. */
  beforeCommit(work: () => Promise<void>): void;
  /** Owes Temporal a call, which is made if and only if this transaction commits. */
  afterCommit(command: WorkflowCommand): void;
  /** For work that holds its locks for long. A pause of the tenant's that is blocked then makes the transaction begin again. */
  giveWayToPauses(tenantId: string): Promise<void>;
}

/**
 * What the lower levels of `core/` tell the higher ones, which they may not import. Each hook runs in the caller's transaction.
 * `core/process/hooks.ts` fills in the table.
 */
export interface Hooks {
  /** Runs when a transaction's work is done, while it still holds its locks. */
  changesAnnounced(tx: Tx, changes: readonly Change[]): Promise<void>;
  inputSchemaOf(kind: JobKind): ZodType;
  /** Runs however the job ended. The job's row is locked, here and in the next two. */
  jobEnded(tx: Tx, job: Row<'jobs'>): Promise<void>;
  jobStatusChanged(tx: Tx, job: Row<'jobs'>, waitedFor: Waiting | null): Promise<void>;
  /** `isForTurn` says that only its account keeps the job from a request. */
  waitStored(tx: Tx, job: Row<'jobs'>, waitedFor: Waiting | null, isForTurn: boolean): Promise<void>;
  /** Runs while the list's row still exists. */
  listDeleted(tx: Tx, listId: string): Promise<void>;
  outcomeChanged(tx: Tx, personId: string, outcome: Row<'people'>['outcome']): Promise<void>;
  erasedPersonSeen(tx: Tx, tenantId: string, seen: PersonRef & { sameAs?: string }): Promise<void>;
  /** Other rows have been folded into this person's. */
  peopleMerged(tx: Tx, personId: string): Promise<void>;
  /** A fresh profile has just replaced a stored one, whose row is now locked. */
  profileReplaced(
    tx: Tx,
    account: Row<'accounts'>,
    personId: string,
    old: Profile,
    fresh: Profile,
  ): Promise<void>;
  invitationAccepted(tx: Tx, accountId: string, personId: string, at: Date): Promise<void>;
  /** `listed` has LinkedIn's id of the invitation to each person. */
  sentInvitationsListed(tx: Tx, accountId: string, listed: ReadonlyMap<string, string>): Promise<void>;
  /** These messages are new, or their texts have changed. */
  messagesStored(tx: Tx, messageIds: readonly string[]): Promise<void>;
  actionEnded(tx: Tx, action: Row<'actions'>): Promise<void>;
  /** Every statement that may change what a lead's events say of it must be followed by this. Their rows are locked. */
  leadsChanged(tx: Tx, leadIds: readonly string[]): void;
  /** What an event about a person says of their lead, if it concerns one. */
  leadOfEvent(tx: Tx, subject: EventSubject): Promise<Partial<AboutLead>>;
}

export interface RequestOptions {
  /** The id of the tenant whose work the request stops. That tenant's deletions give way to it. */
  stopsWorkOf?: string;
}

export interface Store {
  db: Db;
  cipher: Cipher;
  clock: Clock;
  /** `work` may run more than once, so it must touch nothing but the database. */
  transact<T>(work: (tx: Tx) => Promise<T>): Promise<T>;
  /** The same store for one request, which takes its connections from the holder's share of the pool. */
  within(holder: Holder, options?: RequestOptions): Store;
}

export interface StoreParts extends Omit<Store, 'transact' | 'within'> {
  pool: pg.Pool;
  lockWaitMs?: number;
  hooks: Hooks;
  /** Must not reject: what it fails to send stays in the outbox for the sweep. */
  dispatch(entries: OutboxEntry[]): Promise<void>;
}

export function createStore({
  dispatch,
  hooks,
  pool,
  lockWaitMs = LOCK_WAIT_MS,
  ...parts
}: StoreParts): Store {
  const shares = new PoolShares(pool.options.max);

  async function run<T>(
    work: (tx: Tx) => Promise<T>,
    db: Db,
    updates: PendingUpdates,
    preemption: Preemption,
  ): Promise<{ result: T; entries: OutboxEntry[] }> {
    const commands: WorkflowCommand[] = [];
    const lastWork: (() => Promise<void>)[] = [];
    const changes: Change[] = [];
    const tx: Tx = {
      hooks,
      db,
      updates,
      cipher: parts.cipher,
      now: new Date(parts.clock.now()),
      beforeCommit: (last) => void lastWork.push(last),
      afterCommit: (command) => void commands.push(command),
      announce: (change) => void changes.push(change),
      giveWayToPauses: (tenantId) => preemption.allow(db, tenantId),
    };
    const result = await work(tx);
    // Listeners may take locks, so they come before the work that takes the last ones. Either may announce more.
    while (changes.length > 0 || lastWork.length > 0) {
      if (changes.length === 0) await lastWork.shift()?.();
      else await hooks.changesAnnounced({ ...tx, now: new Date(parts.clock.now()) }, changes.splice(0));
    }
    return { result, entries: await addToOutbox(db, commands) };
  }

  async function transactOn<T>(
    source: ConnectionSource,
    work: (tx: Tx) => Promise<T>,
    { stopsWorkOf }: RequestOptions = {},
  ): Promise<T> {
    const { result, entries } = await withRetries(source, lockWaitMs, (connection, attempt) =>
      inTransaction(
        connection,
        async (db, updates) => {
          if (stopsWorkOf && attempt.wasBlocked) await preempt(db, stopsWorkOf);
          return run(work, db, updates, attempt.preemption);
        },
        attempt.lockWaitMs,
      ),
    );
    await dispatch(entries);
    return result;
  }

  function within(holder: Holder, options?: RequestOptions): Store {
    const share = sharedSource(pool, shares, holder);
    let openTransactions = 0;
    return {
      ...parts,
      within,
      // A query that is made beside the request's own transaction must not wait for that transaction's share.
      db: databaseOver({ connect: () => (openTransactions > 0 ? pool : share).connect() }),
      transact(work) {
        openTransactions++;
        return transactOn(share, work, options).finally(() => openTransactions--);
      },
    };
  }

  return { ...parts, within, transact: (work) => transactOn(pool, work) };
}
