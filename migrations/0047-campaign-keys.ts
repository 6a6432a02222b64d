import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table campaign_keys (
      tenant_id uuid not null references tenants on delete cascade,
      key text not null,
      job_id uuid unique references jobs on delete set null,
      step_names text[] not null default '{}',
      step_ids text[] not null default '{}',
      file_digest text,
      row_digests integer[] not null default '{}',
      primary key (tenant_id, key)
    );
    comment on column campaign_keys.job_id is
      'Null once the campaign is deleted. The key stays, so that applying its file does not start it over.';
    comment on column campaign_keys.step_names is 'The ids that the file gives its steps, in the order of step_ids.';
    comment on column campaign_keys.file_digest is 'Of the lead file that was last applied.';
    comment on column campaign_keys.row_digests is 'Of each row of that file. They are too short to identify anyone.';
  `.execute(db);
}
