import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table people add external_ids text[] not null default '{}';
    create index on people using gin (external_ids) where external_ids <> '{}';
    comment on column people.external_ids is
      'Their ids in the programs of the tenant, the latest last. No two people of a tenant share one.';

    alter table lists add takes_any_field boolean not null default false;
    comment on column lists.takes_any_field is
      'It was made for a campaign whose leads come one by one, so its fields are not known in advance.';

    alter table campaign_leads
      add revision bigint not null default 0, add reported_stage text, add reported_digest text, add withdraw_at timestamptz;
    create index on campaign_leads (seq) where withdraw_at is not null;
    comment on column campaign_leads.revision is 'That of the last event that reported its state.';
    comment on column campaign_leads.reported_stage is 'Its status and reason in that event.';
    comment on column campaign_leads.reported_digest is 'A digest of its whole state in that event.';
    comment on column campaign_leads.withdraw_at is 'Set if it ended early and may have left a pending invitation.';

    update campaign_leads set reported_stage = concat_ws(' ', status, reason);

    update campaign_leads set withdraw_at = date_trunc('milliseconds', invited_at + (
      select sum(part[1]::float * case part[2] when 's' then 1 when 'm' then 60 when 'h' then 3600 when 'd' then 86400 else 604800 end)
      from jobs, regexp_matches(lower(input->>'withdrawAfter'), '([0-9.]+) *([smhdw])', 'g') as part
      where jobs.id = campaign_id) * interval '1 second')
    where status in ('stopped', 'skipped', 'failed') and invitation = 'sent' and accepted_at is null and exists (
      select from invitations
      where person_id = campaign_leads.person_id and account_id = campaign_leads.account_id and direction = 'out' and state = 'pending');
  `.execute(db);
}
