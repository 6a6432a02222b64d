import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  // An action whose text is not its draft was rewritten by its approver. A stored draft may lack the subject, which was then not changed.
  await sql`
    alter table prospects add rewrites jsonb not null default '{}';

    update prospects set rewrites = jsonb_build_object(actions.step_id, jsonb_strip_nulls(jsonb_build_object(
      'text', case when options->'draft'->>'text' <> encode(sha256(convert_to(actions.text, 'UTF8')), 'hex')
        then jsonb_build_object('value', actions.text, 'replaces', options->'draft'->>'text') end,
      'subject', case when options->'draft'->>'subject' <> encode(sha256(convert_to(options->'inmail'->>'subject', 'UTF8')), 'hex')
        then jsonb_build_object('value', options->'inmail'->>'subject', 'replaces', options->'draft'->>'subject') end)))
    from actions
    where actions.id = prospects.action_id and actions.step_id is not null and actions.status <> 'completed' and options ? 'draft';
  `.execute(db);
}
