// Each type of schedule takes the body of its one-off request, and creates the same job with the same function.
import { z } from 'zod';
import type { Account } from '../accounts/store/accounts.js';
import { parseCompanyRef } from '../companies/company.js';
import { createCrawl } from '../crawl/create.js';
import { checkCrawl, newCrawlSchema } from '../crawl/request.js';
import { createDossiers, dossierRequestSchema, MOST_COMPANIES } from '../dossiers/create.js';
import { durationMs } from '../duration.js';
import { assertExactlyOne } from '../errors.js';
import type { Job } from '../jobs/store/jobs.js';
import { parseAuthor } from '../lists/author.js';
import { checkSource, type SourceSettings } from '../lists/check-source.js';
import { COLLECT_SCHEMAS } from '../lists/collect.js';
import { createSourceJob } from '../lists/start-source.js';
import { assertHoursMeet } from '../pacing/hours-meet.js';
import { type PersonRef, profileUrl } from '../people/person.js';
import type { Tx } from '../store/store.js';
import { NEW_LIST, type ScheduleType, type Settings } from './schedule.js';
import type { Schedule } from './store/schedules.js';

interface Checked {
  /** As they are stored. People are given by their full URL, which is how an erasure finds them. A list may be `NEW_LIST`. */
  settings: Settings;
  /** For a list that the schedule has to make. */
  listName?: string;
  people?: readonly PersonRef[];
}

interface NewRun {
  id: string;
  account: Account;
  schedule: Schedule;
}

interface Rules<Body> {
  /** The default. It is shown in Temporal, so it says nothing of what the schedule looks for. */
  name: string;
  body: z.ZodType<Body>;
  /** The settings that name the list which it adds to, and the list which it works through. */
  fills?: 'listId' | 'changedListId';
  reads?: 'listId';
  check(body: Body, account: Account, now: number): Checked;
  /** Gives the ids of the run's jobs. */
  start(tx: Tx, body: Body, run: NewRun): Promise<string[]>;
  addedBy(job: Job): number;
}

const crawlBody = newCrawlSchema.omit({ type: true, name: true });

const profilesBody = COLLECT_SCHEMAS.profiles.omit({ profiles: true, reuseProfilesForDays: true }).extend({
  listId: z.guid().describe('The list to read again.'),
  changedListId: z
    .union([z.guid(), z.literal(NEW_LIST)])
    .optional()
    .describe(`A second list for people whose job has changed. "${NEW_LIST}" creates one.`),
});

const dossierBody = dossierRequestSchema.extend({
  companies: z
    .array(z.string().max(2000))
    .min(1)
    .max(MOST_COMPANIES)
    .optional()
    .describe('Several companies, instead of `company`.'),
});

export const SCHEDULE_BODIES = {
  search: COLLECT_SCHEMAS.people_search,
  sales_navigator: COLLECT_SCHEMAS.sales_search,
  crawl: crawlBody,
  post: COLLECT_SCHEMAS.post_responders,
  invitations: COLLECT_SCHEMAS.inviters,
  profiles: profilesBody,
  dossier: dossierBody,
} satisfies Record<ScheduleType, z.ZodObject>;

type BodyOf<Type extends ScheduleType> = z.infer<(typeof SCHEDULE_BODIES)[Type]>;

const addedIn = ({ result }: Job): number | undefined => (result as { added?: number } | null)?.added;

type SourceKind = 'people_search' | 'sales_search' | 'post_responders' | 'inviters';

function sourceRules<Kind extends SourceKind>(kind: Kind, name: string): Rules<SourceSettings<Kind>> {
  return {
    name,
    body: COLLECT_SCHEMAS[kind] as z.ZodType as z.ZodType<SourceSettings<Kind>>,
    fills: 'listId',
    check(body, account, now) {
      assertHoursMeet(account, body.pace, now);
      const { settings, name: listName } = checkSource(kind, body);
      const author = 'author' in settings && settings.author ? parseAuthor(settings.author) : undefined;
      return {
        settings: { ...settings, listId: body.listId ?? NEW_LIST },
        listName,
        people: author?.kind === 'person' ? [author.person] : [],
      };
    },
    async start(tx, body, { id, account, schedule }) {
      const { name, needsApproval } = schedule;
      await createSourceJob(tx, account, { ...checkSource(kind, body), id, name, needsApproval });
      return [id];
    },
    addedBy: (job) => addedIn(job) ?? job.done,
  };
}

const CRAWL: Rules<BodyOf<'crawl'>> = {
  name: 'Scheduled crawl',
  body: crawlBody,
  fills: 'listId',
  check(body, account, now) {
    const { name, seeds, settings } = checkCrawl(account, { ...body, name: this.name }, now);
    return {
      settings: {
        ...body,
        seeds: seeds.map(profileUrl),
        search: settings.search,
        listId: body.listId ?? NEW_LIST,
      },
      listName: name,
      people: seeds,
    };
  },
  async start(tx, body, { id, account, schedule: { name, needsApproval } }) {
    const plan = checkCrawl(account, { ...body, name }, tx.now.getTime());
    await createCrawl(tx, account, { ...plan, id, needsApproval });
    return [id];
  },
  addedBy: (job) => addedIn(job) ?? 0,
};

const BATCH_DEFAULTS = COLLECT_SCHEMAS.profiles.parse({});

const PROFILES: Rules<BodyOf<'profiles'>> = {
  name: 'Job change watch',
  body: profilesBody,
  fills: 'changedListId',
  reads: 'listId',
  check(body, account, now) {
    assertHoursMeet(account, body.pace, now);
    checkSource('profiles', { ...BATCH_DEFAULTS, ...body });
    return { settings: body, listName: 'Changed jobs' };
  },
  async start(tx, body, { id, account, schedule: { name, needsApproval, every, createdAt } }) {
    const source = checkSource('profiles', { ...BATCH_DEFAULTS, ...body });
    const watch = { everyMs: durationMs(every), since: createdAt };
    await createSourceJob(tx, account, { ...source, id, name, needsApproval, watch });
    return [id];
  },
  addedBy: (job) => addedIn(job) ?? 0,
};

const DOSSIER: Rules<BodyOf<'dossier'>> = {
  name: 'Scheduled dossier',
  body: dossierBody,
  check(body, account, now) {
    const { company, companies } = body;
    assertExactlyOne([company, companies], '`company` or `companies`', {
      field: 'companies',
      text: 'Enter at least one company.',
    });
    // A one-off request lets a bad value fail as a job of its own. Here it would fail on every run.
    for (const one of companiesIn(body)) parseCompanyRef(one);
    assertHoursMeet(account, body.pace, now);
    return { settings: body };
  },
  async start(tx, body, { id, account }) {
    const { company: _company, companies: _companies, ...settings } = body;
    return [...new Set(await createDossiers(tx, account, { id, companies: companiesIn(body), settings }))];
  },
  addedBy: ({ status }) => Number(status === 'completed'),
};

export function companiesIn({ company, companies }: Settings): string[] {
  return [(companies ?? company ?? []) as string | string[]].flat();
}

const RULES: { [Type in ScheduleType]: Rules<BodyOf<Type>> } = {
  search: sourceRules('people_search', 'Scheduled search'),
  sales_navigator: sourceRules('sales_search', 'Scheduled Sales Navigator search'),
  crawl: CRAWL,
  post: sourceRules('post_responders', 'Scheduled post responders'),
  invitations: sourceRules('inviters', 'Scheduled invitations'),
  profiles: PROFILES,
  dossier: DOSSIER,
};

/** The settings that these rules are given must have passed their own `body`. */
export function rulesOf(type: ScheduleType): Rules<Settings> {
  return RULES[type];
}

export function listsOf({
  type,
  settings,
}: Pick<Schedule, 'type' | 'settings'>): Pick<Schedule, 'fillsListId' | 'readsListId'> {
  const { fills, reads } = RULES[type];
  const idIn = (setting?: string): string | null =>
    (setting && (settings[setting] as string | undefined)) ?? null;
  return { fillsListId: idIn(fills), readsListId: idIn(reads) };
}
