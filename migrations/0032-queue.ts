import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  // No booking is carried over. An upgrade restarts each unfinished job, which then asks for its turn and so enters the queue.
  await sql`
    alter table accounts drop bookings;

    create table queue_entries (
      job_id uuid primary key references jobs on delete cascade,
      account_id uuid not null references accounts on delete cascade,
      line text not null,
      class text not null,
      turn jsonb not null,
      due_since timestamptz,
      follows_job_id uuid,
      line_served_at timestamptz,
      asked_at timestamptz not null,
      called_at timestamptz
    );
    create index on queue_entries (account_id, line);
    create index on queue_entries (follows_job_id) where follows_job_id is not null;
    comment on table queue_entries is 'The jobs that have asked their account for a turn.';
    comment on column queue_entries.line is 'The entries of one line are held by the same rules, and only the first can go next.';
    comment on column queue_entries.due_since is 'Null for a job that is due since its last turn.';
    comment on column queue_entries.follows_job_id is 'A job that must finish first.';
    comment on column queue_entries.line_served_at is 'When the entry before it in its line had its turn.';
    comment on column queue_entries.called_at is 'Set from a signal until the job asks again.';

    create table read_claims (
      campaign_id uuid not null references jobs on delete cascade,
      account_id uuid not null references accounts on delete cascade,
      claim jsonb not null,
      primary key (campaign_id, account_id)
    );
    create index on read_claims (account_id);
    comment on table read_claims is 'The profile reads that campaigns expect to need, which background work must leave them.';
  `.execute(db);
}
