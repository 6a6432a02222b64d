import { z } from 'zod';
import type { Operation } from '../contract/operations.js';
import { importQuery } from '../lists/routes.js';
import { NEW_SCHEDULE_OUTLINE } from '../schedules/bodies.js';

export interface Tool {
  name: string;
  description: string;
  /** Its arguments are those of this route. With several, the argument `command` picks one. */
  operations: [Operation] | Record<string, Operation>;
  /** Set for it in the body, which picks one option of a union. */
  fixed?: Record<string, string>;
  /** Arguments that are left out, to keep the tool small. */
  without?: string[];
  /** Arguments that are published with this schema, because it is shorter or only some commands take them. */
  abridged?: z.ZodRawShape;
  /** Fields of its result that other tools leave out. */
  shows?: string[];
  effect: 'reads' | 'notes' | 'starts' | 'sends' | 'stops';
  /** Whether it makes requests to LinkedIn, now or later. */
  reachesLinkedIn?: true;
}

const RARE_SETTINGS = [
  'pace',
  'chosen',
  'filters',
  'keepToPlace',
  'maxFrontier',
  'maxConnectionsPerPerson',
  'reuseProfilesForDays',
  'maxIntroducerSearches',
];

const anyText = z.string().optional();

export const TOOLS: Tool[] = [
  {
    name: 'list_accounts',
    operations: ['GET /accounts'],
    effect: 'reads',
    description:
      'List the LinkedIn accounts, with their session state and pace. Pass a userId to other tools when there are several.',
  },
  {
    name: 'get_usage',
    operations: ['GET /usage'],
    effect: 'reads',
    description: "Show what is left of an account's budget today.",
  },
  {
    name: 'get_attention',
    operations: ['GET /attention'],
    effect: 'reads',
    description:
      "List what is stuck or waits for a person, such as LinkedIn's limits and campaigns out of leads.",
  },
  {
    name: 'get_digest',
    operations: ['GET /digest/preview'],
    effect: 'reads',
    description: "Show yesterday's results, waiting replies, changes from watches, and what is stuck.",
  },
  {
    name: 'set_digest',
    operations: ['PATCH /digest'],
    without: ['version'],
    effect: 'notes',
    description: 'Set when webhooks get the daily digest. With no arguments, show that.',
  },
  {
    name: 'preview_crawl',
    operations: ['POST /campaigns/preview'],
    fixed: { type: 'crawl' },
    without: [
      'name',
      'pace',
      'maxFrontier',
      'match',
      'chosen',
      'draft',
      'listId',
      'limit',
      'cursor',
      'order',
      'q',
    ],
    effect: 'reads',
    description:
      "Show when a crawl would end, given the account's pace and its other work. Nothing is read from LinkedIn.",
  },
  {
    name: 'start_crawl',
    operations: ['POST /campaigns'],
    fixed: { type: 'crawl' },
    without: ['pace', 'maxFrontier', 'key'],
    effect: 'starts',
    reachesLinkedIn: true,
    description:
      'Start finding people from seed profiles or a search. It sends nothing, and reads about 80 profiles a day. Follow it with get_job, and read it with get_crawl_results.',
  },
  {
    name: 'get_crawl_results',
    operations: ['GET /campaigns/:id/people'],
    effect: 'reads',
    description: 'List the people that a crawl has met. With lead set to "true", only its leads.',
  },
  {
    name: 'find_stored_people',
    operations: ['GET /people'],
    without: ['hasProfile', 'tag', 'outcome'],
    abridged: {
      q: anyText,
      skill: anyText,
      title: anyText,
      company: anyText,
      school: anyText,
      location: anyText,
    },
    effect: 'reads',
    description: 'Search the people already stored. Spends nothing.',
  },
  {
    name: 'create_list',
    operations: ['POST /lists'],
    without: Object.keys(importQuery.shape),
    effect: 'starts',
    description: 'Make a lead list for outreach. A crawl already has one, under its listId.',
  },
  {
    name: 'collect_leads',
    operations: {
      search: 'POST /lists/search',
      sales_navigator: 'POST /lists/sales-navigator',
      post: 'POST /lists/post',
      invitations: 'POST /lists/invitations',
      employees: 'POST /lists/employees',
      connections: 'POST /lists/connections',
    },
    without: ['pace'],
    abridged: {
      ...Object.fromEntries(['search', 'match'].map((name) => [name, z.object({}).loose().optional()])),
      ...Object.fromEntries(
        ['listId', 'name', 'url', 'post', 'author', 'company'].map((name) => [name, z.string().optional()]),
      ),
    },
    effect: 'starts',
    reachesLinkedIn: true,
    description:
      'Add new people to a new list, or to listId. search takes `search` or `url`, sales_navigator `url`, post `post` or an `author` URL, employees `company`. `search` and `match` are as in start_crawl. Follow it with get_job.',
  },
  {
    name: 'list_job_changes',
    operations: ['GET /job-changes'],
    effect: 'reads',
    description: 'List who has changed jobs, newest first.',
  },
  {
    name: 'list_lists',
    operations: ['GET /lists'],
    effect: 'reads',
    description: 'List the lead lists, each with its size and the fields that templates can use.',
  },
  {
    name: 'get_list_leads',
    operations: ['GET /lists/:id/leads'],
    effect: 'reads',
    description: "List or search a lead list's rows.",
  },
  {
    name: 'preview_enrichment',
    operations: ['GET /lists/:id/enrichment'],
    effect: 'reads',
    description: 'Show how many reads enrich_list would spend, and when it would end.',
  },
  {
    name: 'enrich_list',
    operations: ['POST /profiles/batch'],
    without: ['pace', 'profiles', 'name', 'changedListId'],
    effect: 'starts',
    reachesLinkedIn: true,
    description: 'Read the profiles of the list with this listId. Then call get_list_leads with `with`.',
  },
  {
    name: 'preview_outreach',
    operations: ['POST /campaigns/preview'],
    fixed: { type: 'outreach' },
    without: ['name', 'pace', 'assume', 'acceptanceFloor', 'approval', 'keepOpen'],
    effect: 'reads',
    description:
      "Show each lead's texts, who would be skipped, and when a sequence would end. Nothing is sent. Do this before start_outreach.",
  },
  {
    name: 'start_outreach',
    operations: ['POST /campaigns'],
    fixed: { type: 'outreach' },
    without: ['pace', 'acceptanceFloor', 'key'],
    effect: 'sends',
    reachesLinkedIn: true,
    description:
      'Start sending a sequence of invitations and messages to real people, over days. Texts are Liquid, as in {{firstName}}. A reply stops a lead.',
  },
  {
    name: 'get_outreach_leads',
    operations: ['GET /campaigns/:id/leads'],
    effect: 'reads',
    description: "List an outreach campaign's leads, each with its status and why it waits.",
  },
  {
    name: 'edit_campaign',
    operations: { save: 'PATCH /campaigns/:id', preview: 'POST /campaigns/:id/preview' },
    without: ['pace', 'acceptanceFloor'],
    abridged: { match: z.object({}).loose().nullish().describe("A crawl's new rules, as in start_crawl.") },
    effect: 'stops',
    description:
      'Change a campaign, also while it runs or after it has completed. `steps` replaces the sequence: send each kept step back with its id from get_campaign. For outreach, first use the command preview, which says how many leads the change touches and stores nothing.',
  },
  {
    name: 'control_lead',
    operations: {
      pause: 'POST /campaigns/:id/leads/:person/pause',
      resume: 'POST /campaigns/:id/leads/:person/resume',
      stop: 'POST /campaigns/:id/leads/:person/stop',
    },
    effect: 'stops',
    description: 'Pause, resume or stop one lead of a campaign. Only a pause takes `until`.',
  },
  {
    name: 'put_lead',
    operations: ['PUT /campaigns/:id/leads'],
    effect: 'sends',
    reachesLinkedIn: true,
    description:
      'Add one lead to an outreach campaign, or update its values and fields. The lead has a `reason` if it is skipped. Other tools then take `external:ID` for the person.',
  },
  {
    name: 'get_person_leads',
    operations: ['GET /people/:id/leads'],
    effect: 'reads',
    description: 'Show where one person stands in each campaign.',
  },
  {
    name: 'stop_person',
    operations: ['POST /people/:id/stop'],
    effect: 'stops',
    reachesLinkedIn: true,
    description: 'Stop a person in every campaign that has them now.',
  },
  {
    name: 'list_questions',
    operations: ['GET /questions'],
    effect: 'reads',
    description:
      'List the leads that wait at an ask step, with their profiles and the fields that they lack.',
  },
  {
    name: 'answer_question',
    operations: ['POST /campaigns/:id/leads/:person/answer'],
    effect: 'sends',
    reachesLinkedIn: true,
    description: "Set a waiting lead's fields so that its sequence goes on, or stop it. Check `outcome`.",
  },
  {
    name: 'get_funnel',
    operations: ['GET /campaigns/:id/funnel'],
    effect: 'reads',
    description:
      "Show one campaign's funnel by step, sender and variant, and whether a variant's lead is more than chance.",
  },
  {
    name: 'get_results',
    operations: ['GET /reports/outreach'],
    effect: 'reads',
    description:
      'Count who was invited, accepted, was messaged, replied and is interested, across campaigns, for any dates.',
  },
  {
    name: 'list_do_not_contact',
    operations: ['GET /do-not-contact'],
    effect: 'reads',
    description:
      'List or search the people and companies that are never written to, and how many known people each matches.',
  },
  {
    name: 'add_do_not_contact',
    operations: ['POST /do-not-contact'],
    effect: 'stops',
    description:
      'Never write to these people, given by profile URL, or to anyone at these companies. Their leads stop. Only the owner can undo it. Each entry has `matches`, the number of known people that it blocks.',
  },
  {
    name: 'tag_person',
    operations: ['PATCH /people/:id'],
    without: ['tags'],
    effect: 'notes',
    description:
      "Add or remove a person's tags, or set their note or outcome. They are not told. The outcomes `not_interested` and `meeting` stop their leads, and only the owner can clear `not_interested`.",
  },
  {
    name: 'start_dossier',
    operations: ['POST /dossiers'],
    without: ['pace'],
    effect: 'starts',
    reachesLinkedIn: true,
    description:
      'Start a report on each company: facts, leaders, hiring, posts and who can introduce you. Follow each with get_job. If one fails with `choices`, ask the user which is meant.',
  },
  {
    name: 'get_dossier',
    operations: ['GET /dossiers/:id'],
    effect: 'reads',
    description: 'Read a dossier by its jobId. Each section says what it rests on.',
  },
  {
    name: 'compare_dossiers',
    operations: ['GET /dossiers/comparison'],
    effect: 'reads',
    description: 'Compare companies by their latest dossiers: size, hiring, whom to call and through whom.',
  },
  {
    name: 'list_campaigns',
    operations: ['GET /campaigns'],
    effect: 'reads',
    description: 'List crawls and outreach campaigns with their progress.',
  },
  {
    name: 'get_campaign',
    operations: ['GET /campaigns/:id'],
    effect: 'reads',
    description: "Show a campaign with its senders and its steps, each with the step's id.",
  },
  {
    name: 'get_job',
    operations: ['GET /jobs/:jobId'],
    effect: 'reads',
    description:
      'Show the progress of any campaign or job by its id: why it waits and until when, and at the end its result. Do not poll before `waiting.until`.',
  },
  {
    name: 'control_job',
    operations: {
      pause: 'POST /jobs/:jobId/pause',
      resume: 'POST /jobs/:jobId/resume',
      cancel: 'POST /jobs/:jobId/cancel',
    },
    effect: 'stops',
    description: 'Pause, resume or cancel a campaign, job or scheduled message. A cancellation is final.',
  },
  {
    name: 'start_draft',
    operations: ['POST /campaigns/:id/start'],
    effect: 'sends',
    reachesLinkedIn: true,
    description: 'Start a draft campaign, now or at a time.',
  },
  {
    name: 'create_schedule',
    operations: ['POST /schedules'],
    abridged: Object.fromEntries(
      Object.entries(NEW_SCHEDULE_OUTLINE).filter(([name]) => !RARE_SETTINGS.includes(name)),
    ),
    without: RARE_SETTINGS,
    effect: 'starts',
    reachesLinkedIn: true,
    description:
      'Repeat work, starting now. These add new people to listId, or to a new list, and take `match` as start_crawl does: search (search or url), sales_navigator (url, savedSearch or leadList), crawl (seeds or search), post (post, or author for their new posts), invitations. profiles reads listId again and puts job changers on changedListId, which may be "new". dossier watches companies.',
  },
  {
    name: 'list_schedules',
    operations: ['GET /schedules'],
    shows: ['settings'],
    effect: 'reads',
    description: 'List schedules with their settings, why any is paused, and what their last runs added.',
  },
  {
    name: 'edit_schedule',
    operations: ['PATCH /schedules/:id'],
    without: RARE_SETTINGS,
    effect: 'stops',
    description:
      'Change a schedule. Each given setting of its type replaces the stored one, and null removes it.',
  },
  {
    name: 'control_schedule',
    operations: {
      pause: 'POST /schedules/:id/pause',
      resume: 'POST /schedules/:id/resume',
      run: 'POST /schedules/:id/run',
      delete: 'DELETE /schedules/:id',
    },
    effect: 'stops',
    description: 'Pause, resume or delete a schedule, or run it now. A run that is under way goes on.',
  },
  {
    name: 'search_people',
    operations: ['GET /search/people'],
    effect: 'reads',
    reachesLinkedIn: true,
    description: 'Search LinkedIn for people now. Spends one search page.',
  },
  {
    name: 'read_profile',
    operations: ['GET /profile/:id'],
    effect: 'reads',
    reachesLinkedIn: true,
    description: 'Read one profile from LinkedIn now. Spends one profile read.',
  },
  {
    name: 'read_posts',
    operations: ['GET /profile/:id/posts'],
    effect: 'reads',
    reachesLinkedIn: true,
    description: "Read a person's latest posts from LinkedIn now. Spends one profile read.",
  },
  {
    name: 'sync_inbox',
    operations: ['POST /sync'],
    effect: 'starts',
    reachesLinkedIn: true,
    description: 'Fetch new messages now. The inbox also does so by itself every few minutes.',
  },
  {
    name: 'list_conversations',
    operations: ['GET /conversations'],
    effect: 'reads',
    description: 'List or search conversations, latest first, each with its last message.',
  },
  {
    name: 'read_conversation',
    operations: ['GET /conversations/:id/messages'],
    effect: 'reads',
    description: "Read a conversation's messages, and its pending or scheduled replies.",
  },
  {
    name: 'list_message_changes',
    operations: ['GET /messages/changes'],
    effect: 'reads',
    description: 'List the messages that are new, changed or deleted since an earlier pollCursor.',
  },
  {
    name: 'snooze_conversation',
    operations: ['PATCH /conversations/:id'],
    without: ['dismissed', 'messageId'],
    effect: 'notes',
    description: 'Put a conversation aside until a time, or until they write.',
  },
  {
    name: 'send_message',
    operations: ['POST /send'],
    without: ['profileUrn'],
    effect: 'sends',
    reachesLinkedIn: true,
    description:
      'Send a message to a real person, by profileUrl or conversationId. It cannot be taken back. If its status is not final, it will go by itself: do not send it again.',
  },
  {
    name: 'send_inmail',
    operations: ['POST /inmail'],
    without: ['profileUrn'],
    effect: 'sends',
    reachesLinkedIn: true,
    description:
      'Send an InMail to a real person who is no connection. It is skipped unless it is free, or maxCredits lets it spend a paid credit.',
  },
  {
    name: 'send_invitation',
    operations: ['POST /connect'],
    without: ['profileUrn'],
    effect: 'sends',
    reachesLinkedIn: true,
    description: 'Invite a real person to connect, with an optional note.',
  },
];
