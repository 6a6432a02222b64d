import { type Column, nameOf, PERSON, PROFILE_URL, TENANT, USER_ID, type View } from './view.js';

const CAMPAIGN: Record<string, Column> = {
  campaign_id: ['campaigns.id', 'Refers to campaigns.id.'],
  campaign_name: ['campaigns.name', 'The name of that campaign.'],
};

const campaigns: View = {
  comment: 'Crawls and outreach campaigns, with drafts.',
  columns: {
    id: ['jobs.id', 'The id of the API.'],
    name: ['jobs.name', 'The name that you gave it.'],
    type: ['kind', 'crawl or outreach.'],
    status: ['status', 'draft, running, paused, completed, cancelled or failed.'],
    user_ids: [
      'array(select user_id from accounts where id = any(coalesce(sender_ids, array[jobs.account_id])) order by seq)',
      'The account that crawls, or the present senders.',
    ],
    list_id: [
      'coalesce(crawls.list_id, outreaches.list_id)',
      'The list that a crawl fills, or that outreach works from.',
    ],
    done: ['done', 'Profiles visited by a crawl, or leads that have ended.'],
    total: ['total', 'What done is expected to reach.'],
    error: [`error->>'message'`, 'Why it failed.'],
    created_at: ['created_at', 'When it was created.'],
    ended_at: [
      `case when status in ('completed', 'cancelled', 'failed') then status_changed_at end`,
      'When it was completed, was cancelled or failed.',
    ],
  },
  from: `jobs
    left join crawls on crawls.job_id = jobs.id
    left join outreaches on outreaches.job_id = jobs.id
    where tenant_id = ${TENANT} and kind in ('crawl', 'outreach')`,
};

const crawlPeople: View = {
  comment: 'One row for each person whom a crawl has met, whether or not they became a lead.',
  columns: {
    ...CAMPAIGN,
    ...PERSON,
    headline: ['people.headline', 'The line under their name.'],
    is_lead: ['lead', "Whether the crawl's rules made them a lead."],
    score: ['score', 'Higher is a better match.'],
    matched: ['matched', 'What matched the rules.'],
    unmet: ['unmet', 'The rules that they miss, such as groups.1 or profile.skills.'],
    reason: ['case when not lead then coalesce(reason, crawl_entries.state) end', 'Why they are not a lead.'],
    state: ['crawl_entries.state', 'queued, visited, passed (judged without a read), hidden or failed.'],
    source: ['source', 'seed, search, also_viewed or connection.'],
    depth: ['depth', 'Seeds and search hits are at depth 0.'],
    found_through: ['found_through', 'The person who led to them. Refers to people.id.'],
  },
  from: `crawl_entries
    join jobs campaigns on campaigns.id = job_id
    join people on people.id = person_id
    where campaigns.tenant_id = ${TENANT}`,
};

/** As in the API, a name from the user's file comes before LinkedIn's. */
function ownName(table: string, column: string): string {
  return `case when coalesce(${table}.first_name, ${table}.last_name) is null then people.${column} else ${table}.${column} end`;
}

const listRows: View = {
  comment: 'One row for each person on each lead list, with the values that the list has for them.',
  columns: {
    list_id: ['lists.id', 'The id of the API.'],
    list_name: ['lists.name', 'The name of that list.'],
    ordinal: ['list_rows.seq', 'Sort by it for the order of the list. It has gaps.'],
    person_id: ['people.id', 'Refers to people.id.'],
    profile_url: PROFILE_URL,
    first_name: [ownName('list_rows', 'first_name'), 'From the list, or else from LinkedIn.'],
    last_name: [ownName('list_rows', 'last_name'), 'From the list, or else from LinkedIn.'],
    company: ['company', 'From the list.'],
    title: ['title', 'From the list.'],
    email: [`details->>'email'`, 'From the list.'],
    fields: ['list_rows.fields', "The file's other columns, as in fields->>'Owner'."],
  },
  from: `list_rows
    join lists on lists.id = list_id
    join people on people.id = person_id
    where lists.tenant_id = ${TENANT} and deleted_at is null`,
};

/** A lead has no row of its own until the campaign takes it from its list. */
const LEADS = `
  select campaign_id, person_id, account_id, status, reason, step_id,
    facts->>'firstName' as first_name, facts->>'lastName' as last_name,
    facts->>'company' as company, facts->>'title' as title, facts->'fields' as fields,
    created_at, invited_at, accepted_at, replied_at, interested_at, ended_at
  from campaign_leads
  union all
  select job_id, person_id, null, 'queued', null, null, first_name, last_name, company, title, fields,
    null, null, null, null, null, null
  from outreaches join list_rows on list_rows.list_id = outreaches.list_id and seq > admitted_through
  where not exists (select from campaign_leads where campaign_id = outreaches.job_id and person_id = list_rows.person_id)`;

const FIRST_MESSAGES = `
  select campaign_id, person_id, min(actions.ended_at) as at from actions join jobs on jobs.id = job_id
  where actions.tenant_id = ${TENANT} and type = 'send' and actions.status = 'completed' and campaign_id is not null
  group by campaign_id, person_id`;

const campaignLeads: View = {
  comment: 'One row for each lead of each outreach campaign, also those that have not begun.',
  columns: {
    ...CAMPAIGN,
    ...PERSON,
    name: [`coalesce(${nameOf('leads')}, ${nameOf('people')})`, 'From the list, or else from LinkedIn.'],
    company: ['company', 'From the list.'],
    title: ['title', 'From the list.'],
    fields: ['fields', "The list's other columns."],
    user_id: ['accounts.user_id', 'Its sender. Null until it has one, and after that account is deleted.'],
    status: [
      'leads.status',
      'queued, active, held, paused, completed, replied, not_accepted, stopped, skipped or failed.',
    ],
    reason: ['reason', 'Why it is held, or was skipped or stopped.'],
    next_step_id: ['case when ended_at is null then step_id end', 'The step that it takes next.'],
    began_at: ['leads.created_at', 'When the campaign took it from the list.'],
    invited_at: ['invited_at', 'When they were invited.'],
    accepted_at: ['accepted_at', 'When their acceptance was seen.'],
    messaged_at: ['first_messages.at', "When the campaign's first message went to them."],
    replied_at: ['replied_at', 'When they replied.'],
    interested_at: ['interested_at', 'When their outcome first became interested or meeting.'],
    ended_at: ['ended_at', 'When it left the sequence.'],
  },
  from: `(${LEADS}) leads
    join jobs campaigns on campaigns.id = leads.campaign_id
    join people on people.id = leads.person_id
    left join accounts on accounts.id = leads.account_id
    left join (${FIRST_MESSAGES}) first_messages
      on first_messages.campaign_id = leads.campaign_id and first_messages.person_id = leads.person_id
    where campaigns.tenant_id = ${TENANT}`,
};

/** An action keeps its own copy of a message's text, which must not outlive the message. */
const STANDING_TEXT = `case
  when actions.result->>'messageId' is null then text
  else (select actions.text from messages where id = (actions.result->>'messageId')::uuid and form <> 'recalled')
end`;

const actions: View = {
  comment: 'Everything that Andante has done or is to do on LinkedIn, for a campaign or for a direct call.',
  columns: {
    id: ['actions.id', 'The id of the API.'],
    user_id: USER_ID,
    type: [
      'type',
      'connect (an invitation), send (a message), visit, follow, like, comment, post, withdraw, accept, ignore or read.',
    ],
    status: [
      'actions.status',
      'awaiting_approval, queued, sending, verifying, unconfirmed, completed, skipped, failed or cancelled.',
    ],
    person_id: ['person_id', 'Whom it is for. Refers to people.id.'],
    conversation_id: ['conversation_id', 'Refers to conversations.id.'],
    campaign_id: ['jobs.campaign_id', 'Null for a direct call. Refers to campaigns.id.'],
    step_id: ['step_id', "The campaign's step."],
    variant: ['variant', "The variant of the step's text."],
    text: [
      STANDING_TEXT,
      'The note, message, comment or post. Null once the message is recalled or deleted.',
    ],
    sent_as: ['sent_as', 'For an InMail, whether it was free or paid.'],
    error_code: [`actions.error->>'code'`, 'Why it failed or was skipped.'],
    error: [`actions.error->>'message'`, 'The same in words.'],
    created_at: ['actions.created_at', 'When it was asked for.'],
    send_at: ['send_at', 'For a scheduled message, the time before which it does not go.'],
    sent_at: [
      `case when actions.status = 'completed' or sends > 0 and ended_at is null then first_sent_at end`,
      'When it went to LinkedIn. Null unless it arrived or may have.',
    ],
    ended_at: ['ended_at', 'When its status became final.'],
  },
  from: `actions
    join accounts on accounts.id = actions.account_id
    left join jobs on jobs.id = job_id
    where actions.tenant_id = ${TENANT}`,
};

export const CAMPAIGN_VIEWS = {
  campaigns,
  crawl_people: crawlPeople,
  list_rows: listRows,
  campaign_leads: campaignLeads,
  actions,
};
