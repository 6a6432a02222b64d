/** The rows that the loaded ones belong to. The crawl has completed, and the outreach campaign is a draft. */
export type Owners = Record<'tenantId' | 'accountId' | 'crawlId' | 'crawlListId' | 'outreachId', string>;

export const SHARES =
  'Of the people, 10% have a profile and are in one crawl, 5% are leads of a campaign, and 2% each are connections or have a conversation of five messages';

const pick = (words: string[], by: string): string =>
  `(array['${words.join("','")}'])[1 + (${by}) % ${words.length}]`;

const TITLE = pick(
  ['Data Engineer', 'Sales Manager', 'Recruiter', 'Product Designer', 'Supply Planner'],
  'n / 10',
);
const SKILLS = [
  'Python',
  'SQL',
  'Go',
  'Pricing',
  'Research',
  'Writing',
  'Coaching',
  'Security',
  'Testing',
  'Planning',
  'Rust',
];

const position = (back: number): string => `jsonb_build_object(
  'title', title, 'companyName', case when (n / 10 + ${back}) % 499 = 0 then 'Foxglove Systems' else 'Company ' || (n + ${back}) % 4999 end,
  'companyId', null, 'employmentType', null, 'location', null, 'description', null, 'current', ${back === 0},
  'start', '{"year": ${2022 - 3 * back}, "month": 1}'::jsonb, 'end', '${back === 0 ? 'null' : `{"year": ${2025 - 3 * back}, "month": 1}`}'::jsonb)`;

const skill = (place: number): string =>
  `jsonb_build_object('name', ${pick(SKILLS, `n / 10 + ${place}`)}, 'endorsements', 3)`;

const PROFILE = `jsonb_build_object(
  'publicId', 'p-' || n, 'memberId', 'ACoA' || n, 'firstName', 'Lead', 'lastName', n::text, 'headline', title, 'location', 'Porto',
  'positions', jsonb_build_array(${[0, 1, 2].map(position)}),
  'skills', jsonb_build_array(${[0, 1, 2, 3].map(skill)})
) || '{"degree": null, "summary": null, "industry": null, "pictureUrl": null, "followers": null, "connections": null,
  "invitationPending": null, "educations": [], "languages": [], "contact": null, "incomplete": []}'`;

/** SQL that adds the people after number `from` up to number `to`, with their share of every other table. */
export function loadPeople(
  { tenantId, accountId, crawlId, crawlListId, outreachId }: Owners,
  from: number,
  to: number,
): string {
  const tenant = `'${tenantId}'::uuid`;
  const account = `'${accountId}'::uuid`;
  // As a replica, Postgres checks no foreign key and runs no trigger.
  return `
    begin;
    set local session_replication_role = replica;
    set local maintenance_work_mem = '256MB';
    set local gin_pending_list_limit = '64MB';
    create temporary table numbers on commit drop as
      select n, md5('person' || n)::uuid as person, md5('thread' || n)::uuid as thread, ${TITLE} as title,
        now() - interval '1 year' + n * interval '1 second' as at
      from generate_series(${from + 1}, ${to}) n;

    insert into people (id, tenant_id, public_id, first_name, last_name, headline, location, search_text, created_at)
      select person, ${tenant}, 'p-' || n, 'Lead', n, title, 'Porto', lower(concat_ws(' ', 'Lead', n, title, 'Porto', 'p-' || n)), at
      from numbers;
    insert into profiles (person_id, profile, raw, also_viewed, read_at)
      select person, ${PROFILE}, '{}', '[]', at from numbers where n % 10 = 0;

    insert into crawl_entries (job_id, person_id, source, depth, state, is_followed, lead, score, matched, reason)
      select '${crawlId}', person, 'also_viewed', 1, 'visited', true, is_lead, is_lead::integer,
        case when is_lead then '{engineer}'::text[] else '{}' end, case when not is_lead then 'no_match' end
      from numbers, lateral (select title = 'Data Engineer' as is_lead) verdict where n % 10 = 0 order by n;
    insert into list_rows (list_id, person_id, fields, crawl_id)
      select '${crawlListId}', person, '{}', '${crawlId}' from numbers where n % 10 = 0 and title = 'Data Engineer';
    update lists set size = (select count(*) from list_rows where list_id = id) where id = '${crawlListId}';
    update crawls set counts = counts || (
      select jsonb_build_object('visited', count(*) filter (where state = 'visited'), 'leads', count(*) filter (where lead))
      from crawl_entries where job_id = '${crawlId}')
    where job_id = '${crawlId}';

    insert into campaign_leads (
      id, campaign_id, person_id, account_id, row_seq, facts, status, at_gate, step_since, created_at, ended_at,
      contacted_at, invited_at, accepted_at, replied_at)
      select person, '${outreachId}', person, ${account}, 0, '{"details": {}, "fields": {}}', 'completed', false, at, at, at,
        at, at, case when n % 60 = 0 then at end, case when n % 180 = 0 then at end
      from numbers where n % 20 = 0;
    insert into invitations (account_id, person_id, direction, state, sent_at)
      select ${account}, person, 'out', 'closed', at from numbers where n % 20 = 0;
    insert into relationships (account_id, person_id, degree) select ${account}, person, 1 from numbers where n % 50 = 30;

    insert into conversations (
      id, tenant_id, account_id, thread_id, is_group, inmail, sponsored, archived, can_reply, unread_count, last_activity_at, changes, created_at)
      select thread, ${tenant}, ${account}, thread, false, false, false, false, true, 0, at, 0, at from numbers where n % 50 = 30;
    insert into participants (conversation_id, person_id) select thread, person from numbers where n % 50 = 30;
    insert into messages (id, tenant_id, conversation_id, direction, sender_id, sent_at, text, form, sponsored, attachments, reactions, search_text)
      select gen_random_uuid(), ${tenant}, thread, case when is_theirs then 'in' else 'out' end, case when is_theirs then person end,
        at + place * interval '1 minute', 'Message ' || place, 'plain', false, '[]', '[]', ''
      from numbers, generate_series(1, 5) place, lateral (select place = 2 or place = 5 and n % 500 = 30 as is_theirs) side
      where n % 50 = 30;
    commit`;
}
