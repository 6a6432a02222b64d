import { getAccount } from '../accounts/store/accounts.js';
import { markup } from '../files/markup.js';
import { bySeq, pagesOf } from '../files/tabular.js';
import { inputOf } from '../jobs/inputs.js';
import type { Job } from '../jobs/store/jobs.js';
import { listAcquaintances } from '../lists/store/acquaintances.js';
import { listLeads } from '../lists/store/lists.js';
import { profileUrl } from '../people/person.js';
import type { PersonSummary } from '../people/store/people.js';
import type { Db } from '../store/database.js';
import { fullName } from '../wording/full-name.js';
import { pagesOfShortlist, type ShortlistRow } from './shortlist.js';

const NODE_KEYS = {
  label: 'string',
  headline: 'string',
  location: 'string',
  url: 'string',
  state: 'string',
  depth: 'int',
  lead: 'boolean',
  score: 'double',
  matched: 'string',
  reason: 'string',
  unmet: 'string',
  source: 'string',
  foundThroughName: 'string',
};
type NodeData = Partial<Record<keyof typeof NODE_KEYS, string | number | null>>;

function node(id: string, data: NodeData): string {
  const values = Object.entries(data).map(
    ([key, value]) => value !== null && markup`<data key="${key}">${value}</data>`,
  );
  return markup`<node id="${id}">${values}</node>\n`.text;
}

const dataOf = (person: PersonSummary): NodeData => ({
  label: fullName(person),
  headline: person.headline,
  location: person.location,
  url: profileUrl(person),
});
const edge = (from: string, to: string, kind: string): string =>
  markup`<edge source="${from}" target="${to}"><data key="kind">${kind}</data></edge>\n`.text;

function crawledPerson(row: ShortlistRow): string {
  const { personId, foundThrough, foundThroughName, state, depth, score, reason, source } = row;
  const data = { ...dataOf(row), state, depth, score, reason, source, foundThroughName };
  return (
    node(personId, {
      ...data,
      lead: String(row.lead),
      matched: row.matched.join(', '),
      unmet: row.unmet.join(', '),
    }) + (foundThrough ? edge(foundThrough, personId, source) : '')
  );
}

async function* crawlGraph(db: Db, job: Job): AsyncGenerator<string> {
  for await (const rows of pagesOfShortlist(db, job, { sort: 'found' }))
    yield rows.map(crawledPerson).join('');
}

async function* connectionGraph(db: Db, job: Job): AsyncGenerator<string> {
  const { listId } = inputOf(job, 'connection_map');
  yield node('owner', { label: (await getAccount(db, job.accountId ?? '')).name });
  for await (const leads of pagesOf((page) => listLeads(db, listId, bySeq(page)))) {
    yield leads.map(({ personId, person }) => node(personId, dataOf(person))).join('');
  }
  for await (const edges of pagesOf((page) =>
    listAcquaintances(db, { jobId: job.id, listId }, bySeq(page)),
  )) {
    yield edges.map(({ throughId, personId }) => edge(throughId ?? 'owner', personId, 'connection')).join('');
  }
}

export async function* graphMl(db: Db, job: Job): AsyncGenerator<string> {
  const keys = Object.entries(NODE_KEYS).map(
    ([name, type]) => markup`<key id="${name}" for="node" attr.name="${name}" attr.type="${type}"/>\n`,
  );
  yield markup`<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
${keys}<key id="kind" for="edge" attr.name="kind" attr.type="string"/>
<graph edgedefault="${job.kind === 'crawl' ? 'directed' : 'undirected'}">\n`.text;
  yield* job.kind === 'crawl' ? crawlGraph(db, job) : connectionGraph(db, job);
  yield '</graph>\n</graphml>\n';
}
