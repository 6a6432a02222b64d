import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table account_limits (
      id uuid primary key,
      seq bigint generated always as identity,
      tenant_id uuid not null references tenants on delete cascade,
      account_id uuid not null references accounts on delete cascade,
      reason text not null,
      message text not null,
      since timestamptz not null,
      until timestamptz not null,
      unique (account_id, reason)
    );
    create index on account_limits (tenant_id);
    comment on table account_limits is
      'The limits of LinkedIn that have been reported and have not ended. The gate goes by accounts.rests, and not by these.';

    insert into account_limits (id, tenant_id, account_id, reason, message, since, until)
      select gen_random_uuid(), tenant_id, id, reason,
        format(words, name, to_char(until at time zone 'UTC', 'Dy FMDD Mon, HH24:MI "(UTC)"')), now(), until
      from accounts,
        (values
          ('invitation', 'invitation_limit', 'LinkedIn takes no more invitations from %s for now. They go on after %s.'),
          ('search', 'search_limit', 'The monthly search allowance of %s is used up. Searches go on after %s.'),
          ('all', 'rate_limited', 'LinkedIn asked %s to slow down. All its work goes on after %s.')
        ) as kinds(rest, reason, words),
        lateral to_timestamp((rests->>rest)::float8 / 1000) as until
      where until > now() + interval '30 minutes';

    alter table outreaches add column is_out_of_leads boolean not null default false;
    comment on column outreaches.is_out_of_leads is 'Set when campaign_out_of_leads is emitted, until the campaign has a new lead.';

    create table digests (
      tenant_id uuid primary key references tenants on delete cascade,
      id uuid not null unique,
      seq bigint generated always as identity,
      hour integer not null,
      time_zone text,
      due_at timestamptz,
      last_sent_on text,
      reported_through bigint
    );
    comment on column digests.id is 'Names the workflow that waits for due_at. A change of the settings gives it a new one.';
    comment on column digests.time_zone is 'Null for that of the first account.';
    comment on column digests.due_at is 'Null while the digest is turned off.';
    comment on column digests.last_sent_on is 'The local date of the last digest, which is also the first day whose results it did not have.';
    comment on column digests.reported_through is
      'The seq of the last event that the last digest saw. Null if there has been none since it was turned on.';
  `.execute(db);
}
