import { type Column, nameOf, PERSON, PROFILE_URL, TENANT, USER_ID, type View } from './view.js';

/** `contact_marks` keeps the times of contacts whose own rows retention or the deletion of an account has removed. */
const CONTACTS = `
  select person_id, max(at) as at from (
    select person_id, sent_at as at from invitations join accounts on accounts.id = account_id
    where accounts.tenant_id = ${TENANT} and direction = 'out'
    union all
    select person_id, sent_at from messages
    join conversations on conversations.id = messages.conversation_id and not is_group
    join participants on participants.conversation_id = conversations.id
    where messages.tenant_id = ${TENANT} and direction = 'out' and form <> 'system'
    union all
    select person_id, first_sent_at from actions
    where tenant_id = ${TENANT} and type in ('send', 'connect') and (status = 'completed' or sends > 0 and ended_at is null)
    union all
    select person_id, at from contact_marks where kind = 'approached'
  ) contacts group by person_id`;

/** The note of their invitation shows as a message once it is accepted. */
const IS_THEIR_NOTE = `exists (
  select from invitations theirs
  where theirs.person_id = messages.sender_id and theirs.account_id = conversations.account_id and theirs.direction = 'in'
    and regexp_replace(theirs.note, '\\s', '', 'g') = regexp_replace(messages.text, '\\s', '', 'g') and theirs.note <> ''
    and not exists (
      select from messages written
      where written.conversation_id = conversations.id and written.direction = 'out'
        and written.sent_at >= theirs.sent_at and written.sent_at < messages.sent_at))`;

export const IS_REPLY = `(
  sender_id is not null and not is_group and not messages.sponsored and form <> 'system' and not automatic and not ${IS_THEIR_NOTE})`;

const REPLIES = `
  select person_id, max(at) as at from (
    select sender_id as person_id, sent_at as at from messages join conversations on conversations.id = conversation_id
    where messages.tenant_id = ${TENANT} and ${IS_REPLY}
    union all
    select person_id, at from contact_marks where kind = 'replied'
  ) replies group by person_id`;

const FIRST_JOB = `jsonb_path_query_first(profile, '$.positions[*] ? (@.current == true)')`;

const people: View = {
  comment:
    'Everyone whom Andante has stored. The columns from title to followers are null until the profile is read.',
  columns: {
    id: [
      'people.id',
      'The personId of the API. When two rows turn out to be one person, one of their ids goes.',
    ],
    member_id: [
      'member_id',
      "LinkedIn's permanent id, which starts with ACoA. Null until LinkedIn has shown it.",
    ],
    public_id: ['public_id', 'The part of the profile URL after /in/. A member can change it.'],
    sales_nav_id: ['sales_nav_id', 'Their Sales Navigator id, which starts with ACwA.'],
    profile_url: PROFILE_URL,
    name: [nameOf('people'), 'Their full name.'],
    first_name: ['first_name', 'From LinkedIn, or else from an imported file.'],
    last_name: ['last_name', 'From LinkedIn, or else from an imported file.'],
    headline: ['headline', 'The line under their name.'],
    location: ['location', 'As LinkedIn words it.'],
    title: [`${FIRST_JOB}->>'title'`, 'Of the first current position on their profile.'],
    company: [`${FIRST_JOB}->>'companyName'`, 'Of the first current position on their profile.'],
    company_id: [
      `${FIRST_JOB}->>'companyId'`,
      'Of the first current position on their profile. Refers to companies.id.',
    ],
    industry: [`profile->>'industry'`, 'From their profile.'],
    summary: [`profile->>'summary'`, 'The About section of their profile.'],
    email: [`profile->'contact'->>'email'`, 'From their contact details, if those were read.'],
    followers: [`(profile->>'followers')::numeric::bigint`, 'How many members follow them.'],
    profile_read_at: ['read_at', 'When their profile was last read.'],
    tags: ['array(select jsonb_array_elements_text(tags))', 'Your tags.'],
    note: ['note', 'Your note.'],
    outcome: ['outcome', 'The outcome that you gave them, such as interested or not_interested.'],
    last_contacted_at: [
      'contacts.at',
      'The last invitation or direct message to them from any of your accounts, also one sent by hand or one that may have arrived.',
    ],
    last_replied_at: [
      'replies.at',
      'Their last direct message to any of your accounts. Away messages, adverts and invitation notes do not count.',
    ],
    created_at: ['created_at', 'When Andante first stored them.'],
  },
  from: `people
    left join profiles on profiles.person_id = people.id
    left join (${CONTACTS}) contacts on contacts.person_id = people.id
    left join (${REPLIES}) replies on replies.person_id = people.id
    where people.tenant_id = ${TENANT}`,
};

function entriesOf(section: string): string {
  return `people
    join profiles on profiles.person_id = people.id,
    jsonb_array_elements(profile->'${section}') with ordinality entries(entry, ordinal)
    where people.tenant_id = ${TENANT}`;
}

const ENTRY: Record<string, Column> = {
  person_id: ['people.id', 'Refers to people.id.'],
  ordinal: ['ordinal::integer', 'Its place on the profile, from 1.'],
};

const PERIOD: Record<string, Column> = {
  start_year: [`(entry->'start'->>'year')::integer`, 'Null if the profile does not say.'],
  start_month: [
    `(entry->'start'->>'month')::integer`,
    'From 1 to 12. Null if the profile gives only the year.',
  ],
  end_year: [`(entry->'end'->>'year')::integer`, 'Null if it has not ended, or the profile does not say.'],
  end_month: [`(entry->'end'->>'month')::integer`, 'From 1 to 12. Null if the profile gives only the year.'],
};

const positions: View = {
  comment: 'One row for each job on a stored profile.',
  columns: {
    ...ENTRY,
    title: [`entry->>'title'`, 'The job title.'],
    company: [`entry->>'companyName'`, "The employer's name."],
    company_id: [
      `entry->>'companyId'`,
      "LinkedIn's id of the employer, if it has a page. Refers to companies.id.",
    ],
    is_current: [`(entry->>'current')::boolean`, 'A person can have several current positions.'],
    ...PERIOD,
    employment_type: [`entry->>'employmentType'`, 'Such as Full-time.'],
    location: [`entry->>'location'`, 'Where the job is.'],
    description: [`entry->>'description'`, 'Their own account of the job.'],
  },
  from: entriesOf('positions'),
};

const educations: View = {
  comment: 'One row for each school on a stored profile.',
  columns: {
    ...ENTRY,
    school: [`entry->>'schoolName'`, "The school's name."],
    degree: [`entry->>'degreeName'`, 'Such as MSc.'],
    field_of_study: [`entry->>'fieldOfStudy'`, 'Such as Physics.'],
    ...PERIOD,
  },
  from: entriesOf('educations'),
};

const skills: View = {
  comment: 'One row for each skill on a stored profile.',
  columns: {
    ...ENTRY,
    skill: [`entry->>'name'`, 'As they wrote it. Compare it without regard to case.'],
    endorsements: [`(entry->>'endorsements')::integer`, 'Null if LinkedIn did not give the number.'],
  },
  from: entriesOf('skills'),
};

const connections: View = {
  comment:
    "One row for each known first-degree connection of each account. To learn them all, make a list of the account's connections.",
  columns: {
    user_id: USER_ID,
    ...PERSON,
    headline: ['people.headline', 'The line under their name.'],
  },
  from: `relationships
    join accounts on accounts.id = account_id
    join people on people.id = person_id
    where accounts.tenant_id = ${TENANT} and degree = 1`,
};

const company = (field: string): string => `company->>'${field}'`;
const companyList = (field: string): string => `array(select jsonb_array_elements_text(company->'${field}'))`;

const companies: View = {
  comment: 'One row for each company that has a completed dossier, as its latest one shows it.',
  columns: {
    id: ['company_id', "LinkedIn's id of the company."],
    name: [company('name'), 'Its name on LinkedIn.'],
    slug: [company('slug'), 'The part of its URL after /company/.'],
    website: [company('website'), 'As its page gives it.'],
    tagline: [company('tagline'), 'The line under its name.'],
    description: [company('description'), 'The About section of its page.'],
    industries: [companyList('industries'), "In LinkedIn's words."],
    specialities: [companyList('specialities'), "In the company's own words."],
    headquarters: [company('headquarters'), 'Where it is based.'],
    type: [company('type'), 'Such as Privately Held.'],
    founded_year: [`(${company('foundedYear')})::integer`, 'Null if its page does not say.'],
    staff_count: [`(${company('staffCount')})::integer`, 'How many members say that they work there.'],
    staff_range: [company('staffRange'), "The company's own statement of its size."],
    followers: [`(${company('followers')})::integer`, 'How many members follow it.'],
    open_jobs: ['open_jobs', 'How many openings LinkedIn counts. Null if they could not be read.'],
    dossier_id: ['job_id', 'The dossier that this row comes from.'],
    read_at: ['status_changed_at', 'When that dossier was completed.'],
  },
  from: `(
    select distinct on (company_id) company_id, job_id, status_changed_at,
      findings->'company' as company, (findings->'openings'->>'total')::integer as open_jobs
    from dossiers join jobs on jobs.id = job_id
    where dossiers.tenant_id = ${TENANT} and status = 'completed' and company_id is not null
    order by company_id, status_changed_at desc, seq desc
  ) latest`,
};

export const PEOPLE_VIEWS = { people, positions, educations, skills, connections, companies };
