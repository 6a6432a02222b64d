import { setTimeout as delay } from 'node:timers/promises';
import pg from 'pg';
import type { Options } from '../options.js';
import { connect } from '../support/accounts.js';
import { until } from '../support/async.js';
import { type Cluster, startCluster } from '../support/cluster.js';
import { percentile, type Result, timed } from '../support/figures.js';
import { guideQueries } from '../support/guide-queries.js';
import { loadPeople, type Owners, SHARES } from '../support/large-data.js';
import { addSqlUser, type Tenant } from '../support/settings.js';
import { required } from '../support/values.js';

const RUNS = 5;
const MOST_GROWTH = 12;
const LONGEST_REQUEST_MS = 1000;
const PAUSE_BETWEEN_REQUESTS_MS = 100;
const CALLS_AT_REST = 10;

const SOUGHT = [
  'URL,First name,Last name,Email',
  'linkedin.com/in/sought-1,Guðrún,Þórsdóttir,gudrun@example.com',
  'linkedin.com/in/sought-2,Jörg,Müller,',
  'linkedin.com/in/sought-3,Дмитрий,Хохлов,',
  'linkedin.com/in/sought-4,小明,陈,',
].join('\n');
const SEARCHES = [
  'thorsdottir',
  'Jörg Müller',
  'dmitry khokhlov',
  'Дмитрий Хохлов',
  '陈小明',
  'gudrun@example.com',
  'https://www.linkedin.com/in/sought-1',
  'data engineer',
];

const count = (number: number): string => number.toLocaleString('en');

async function createOwners(cluster: Cluster, client: Tenant): Promise<Owners & { userId: string }> {
  const { userId } = await connect(cluster, client, 0, ['fast', { inboxPollSeconds: 3600 }]);
  const { campaign: crawl } = await client.call('POST /campaigns', {
    body: {
      type: 'crawl',
      name: 'Engineers',
      search: { keywords: 'engineer' },
      maxProfiles: 1,
      maxSearchResults: 1,
    },
  });
  const { list } = await client.call('POST /lists', { file: 'linkedin.com/in/a-lead' });
  const { campaign: outreach } = await client.call('POST /campaigns', {
    body: { type: 'outreach', name: 'Spring', listId: list.id, steps: [{ type: 'invite' }], draft: true },
  });
  await until(
    async () => (await client.call('GET /jobs/:jobId', { params: { jobId: crawl.id } })).job.endedAt,
  );
  return {
    userId,
    tenantId: client.id,
    accountId: required(crawl.accountId, 'account'),
    crawlId: crawl.id,
    crawlListId: required(crawl.listId, 'list'),
    outreachId: outreach.id,
  };
}

async function withSession<T>(url: string, work: (session: pg.Client) => Promise<T>): Promise<T> {
  const session = new pg.Client(url);
  await session.connect();
  return work(session).finally(() => session.end());
}

/** The median time of each query of the guide, after a run that warms the caches. */
async function timeGuide(session: pg.Client): Promise<Map<string, { ms: number; rows: number }>> {
  const medians = new Map<string, { ms: number; rows: number }>();
  for (const [question, query] of Object.entries(guideQueries())) {
    const { rows } = await session.query(query);
    const times: number[] = [];
    while (times.length < RUNS) times.push(await timed(() => session.query(query)));
    medians.set(question, { ms: percentile(times, 0.5), rows: rows.length });
  }
  return medians;
}

/** They read and write the crawl's own job, list, people and account, so they meet whatever it has locked. */
function otherRequests(
  client: Tenant,
  owners: Owners & { userId: string },
): Record<string, () => Promise<unknown>> {
  const note = (): string => String(Math.random());
  return {
    progress: () => client.call('GET /campaigns/:id/progress', { params: { id: owners.crawlId } }),
    people: () => client.call('GET /people'),
    'a note': () => client.call('PATCH /people/:id', { params: { id: 'p-10' }, body: { note: note() } }),
    "the list's name": () =>
      client.call('PATCH /lists/:id', { params: { id: owners.crawlListId }, body: { name: note() } }),
    "the account's pace": () =>
      client.call('PATCH /accounts/:userId', { params: owners, body: { pace: { inboxPollSeconds: 3600 } } }),
  };
}

/** Repeats each request side by side until `isOver`, and gives the slowest of them all. */
async function slowestOf(
  requests: Record<string, () => Promise<unknown>>,
  isOver: (calls: number) => boolean,
): Promise<{ name: string; ms: number }> {
  let slowest = { name: 'none', ms: 0 };
  await Promise.all(
    Object.entries(requests).map(async ([name, request]) => {
      for (let calls = 0; !isOver(calls); calls++) {
        const ms = await timed(request);
        if (ms > slowest.ms) slowest = { name, ms };
        await delay(PAUSE_BETWEEN_REQUESTS_MS);
      }
    }),
  );
  return slowest;
}

async function isJudging(client: Tenant, params: { id: string }): Promise<boolean> {
  const { campaign } = await client.call('GET /campaigns/:id', { params });
  return 'isJudging' in campaign && campaign.isJudging === true;
}

async function measureJudging(
  client: Tenant,
  owners: Owners & { userId: string },
  people: number,
): Promise<Result> {
  const params = { id: owners.crawlId };
  const requests = otherRequests(client, owners);
  const atRest = await slowestOf(requests, (calls) => calls === CALLS_AT_REST);

  let isJudged = false;
  const [slowest, judgingMs] = await Promise.all([
    slowestOf(requests, () => isJudged),
    timed(async () => {
      const match = { groups: [['sales']], profile: { minYears: 2 } };
      await client.call('PATCH /campaigns/:id', { params, body: { match } });
      await until(async () => !(await isJudging(client, params)), { everyMs: 500 });
    }).finally(() => {
      isJudged = true;
    }),
  ]);
  const { leads, list } = await client.call('GET /lists/:id/leads', { params: { id: owners.crawlListId } });
  const hasFollowed = leads.some(({ headline }) => headline === 'Sales Manager');
  return {
    what: `The slowest other request while a crawl of ${count(people / 10)} is judged again, with ${count(people)} people`,
    figure: `${slowest.ms.toFixed(0)} ms, for ${slowest.name}. Judging took ${(judgingMs / 1000).toFixed(1)} s, and left ${count(list.size)} other leads on its list.`,
    baseline: `at rest, ${atRest.ms.toFixed(0)} ms for ${atRest.name}`,
    target: `under ${count(LONGEST_REQUEST_MS)} ms`,
    holds: hasFollowed && slowest.ms < LONGEST_REQUEST_MS,
  };
}

/** The people who are sought are stored last, so a search that no index serves must read all the others first. */
async function measureSearches(client: Tenant, people: number): Promise<Result> {
  await client.call('POST /lists', { file: SOUGHT });
  const figures: string[] = [];
  let holds = true;
  for (const q of SEARCHES) {
    const search = async (): Promise<number> =>
      (await client.call('GET /people', { query: { q } })).people.length;
    const found = await search();
    const times: number[] = [];
    while (times.length < RUNS) times.push(await timed(search));
    const ms = percentile(times, 0.5);
    figures.push(`${q}: ${ms.toFixed(0)} ms`);
    holds &&= found > 0 && ms < LONGEST_REQUEST_MS;
  }
  return {
    what: `A search for a person among ${count(people)}`,
    figure: figures.join('; '),
    target: `each under ${count(LONGEST_REQUEST_MS)} ms`,
    holds,
  };
}

export async function measureLargeData({ people }: Options): Promise<Result[]> {
  const cluster = await startCluster();
  try {
    const client = await cluster.tenant();
    const owners = await createOwners(cluster, client);
    const readerUrl = await addSqlUser(cluster.url, client.id);

    async function timeGuideAfterLoading(from: number, to: number): ReturnType<typeof timeGuide> {
      await withSession(cluster.postgres.url, async (session) => {
        for (const statement of [loadPeople(owners, from, to), 'vacuum analyze', 'checkpoint'])
          await session.query(statement);
      });
      return withSession(readerUrl, timeGuide);
    }
    const tenth = Math.round(people / 10);
    const small = await timeGuideAfterLoading(0, tenth);
    const large = await timeGuideAfterLoading(tenth, people);
    const ofQueries = [...large].map(([question, { ms, rows }]): Result => {
      const baseline = required(small.get(question), question);
      return {
        what: `The guide's query "${question}", with ${count(people)} people`,
        figure: `${ms.toFixed(0)} ms for ${count(rows)} rows: ${(ms / baseline.ms).toFixed(1)}x`,
        baseline: `with ${count(tenth)}, ${baseline.ms.toFixed(0)} ms for ${count(baseline.rows)} rows`,
        target: `at most ${MOST_GROWTH}x`,
        holds: rows > 0 && ms <= MOST_GROWTH * baseline.ms,
      };
    });
    return [
      { what: 'The large data', figure: SHARES },
      ...ofQueries,
      await measureSearches(client, people),
      await measureJudging(client, owners, people),
    ];
  } finally {
    await cluster.stop();
  }
}
