import { type Kysely, sql } from 'kysely';
import { CAMPAIGN_VIEWS } from './0044-reporting/campaigns.js';

/** Defines a view again, with some parts of its query replaced. Its grants and comments stay. */
function replacedView(name: keyof typeof CAMPAIGN_VIEWS, changes: Record<string, string>): string {
  const { columns, from } = CAMPAIGN_VIEWS[name];
  const selected = Object.entries(columns).map(([column, [expression]]) => `${expression} as ${column}`);
  let query = `select ${selected.join(', ')} from ${from}`;
  for (const [before, after] of Object.entries(changes)) query = query.replace(before, after);
  return `create or replace view reporting.${name} with (security_barrier) as ${query};`;
}

const CAMPAIGN_LEADS = replacedView('campaign_leads', {
  'min(actions.ended_at)': 'min(actions.performed_at)',
  // Postgres drops a left join from a query that reads none of its columns.
  'people.id as person_id': 'leads.person_id as person_id',
  'join people on': 'left join people on',
});
const ACTIONS = replacedView('actions', { first_sent_at: 'performed_at' });

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table actions add performed_at timestamptz;
    comment on column actions.performed_at is 'When it reached LinkedIn: LinkedIn''s own time if that is known, or else when its last request left. Null unless it arrived or may have.';

    update actions set performed_at = coalesce((result->>'sentAt')::timestamptz, first_sent_at, ended_at)
    where status = 'completed' or sends > 0 and ended_at is null;

    alter table campaign_leads add invitation_found_at timestamptz;
    comment on column campaign_leads.invitation_found_at is 'When the campaign found an invitation that it had not sent itself. It waits for an acceptance from then.';

    update campaign_leads set invitation_found_at = invited_at where invitation = 'found';

    ${sql.raw(CAMPAIGN_LEADS)}
    ${sql.raw(ACTIONS)}
    comment on column reporting.campaign_leads.accepted_at is 'When they accepted the invitation.';
    comment on column reporting.campaign_leads.replied_at is 'When they sent their first reply.';
  `.execute(db);
}
