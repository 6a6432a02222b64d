import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table campaign_leads add questions jsonb not null default '{}';
    comment on column campaign_leads.questions is 'What its ask steps have asked, by step id, and how each question ended.';
    create index campaign_leads_asked on campaign_leads (campaign_id, seq) where ended_at is null and questions <> '{}';

    alter table outreaches add timeouts_since_answer integer not null default 0;
    comment on column outreaches.timeouts_since_answer is 'The questions that have timed out since the last answer.';
  `.execute(db);
}
