import { BUDGET_OF } from '../actions/action.js';
import type { CrawlSettings } from '../crawl/crawl.js';
import { censusPagesFor } from '../dossiers/census.js';
import { inputOf } from '../jobs/inputs.js';
import type { JobKind } from '../jobs/job.js';
import { SOURCE_KINDS } from '../lists/collect.js';
import { PAGE_SIZES } from '../lists/page-sizes.js';
import { LOOKUP_BUDGETS, type LookupKind } from '../lookups/lookups.js';
import { hasProfileRules } from '../people/match/rules.js';
import type { Phase, Steps } from '../queue/forecast/workload.js';
import type { Coverage } from '../results/coverage.js';
import { phasesOfDossier } from './dossier-phases.js';
import type { RunningJob } from './store/work.js';

/** Every kind but these goes through its work in order. An inbox has no end, and a lead is part of its campaign. */
export type PhasedKind = Exclude<JobKind, 'outreach' | 'lead' | 'inbox'>;

/** What is assumed until LinkedIn has told how many there are. */
const TYPICAL = { staff: 500, responders: 100 };

const steps = (kind: keyof Steps, units: number): Phase => ({ units, stepsPerUnit: { [kind]: 1 } });

/** A job that still runs has at least one more page to read. */
const pages = (rows: number, pageSize: number): number => Math.max(1, Math.ceil(rows / pageSize));

/** A crawl is expected to reach its limit, unless it cannot go beyond its seeds and its search's hits. */
export function phasesOfCrawl(
  { maxProfiles, maxDepth, maxSearchResults }: CrawlSettings,
  {
    visited,
    queued,
    searchStart,
    listedHits,
  }: { visited: number; queued: number; searchStart: number | null; listedHits?: number | null },
): Phase[] {
  const unreadHits =
    searchStart === null ? 0 : Math.max(0, Math.min(maxSearchResults, listedHits ?? Infinity) - searchStart);
  const profiles = Math.min(
    Math.max(0, maxProfiles - visited),
    maxDepth === 0 ? queued + unreadHits : Infinity,
  );
  const fromQueue = Math.min(profiles, queued);
  const fromHits = Math.min(profiles - fromQueue, unreadHits);
  return [
    {
      units: fromHits,
      stepsPerUnit: { profile: 1, search: pages(fromHits, PAGE_SIZES.crawlHits) / fromHits },
    },
    steps('profile', profiles - fromHits),
  ];
}

function phasesOfSearch({ state, done, total }: RunningJob, pageSize: number): Phase[] {
  const { coverage } = (state ?? {}) as { coverage?: Coverage };
  const unreadHits = (coverage?.total ?? Infinity) - (coverage?.to ?? 0);
  return [steps('search', pages(Math.min(total - done, unreadHits), pageSize))];
}

function phasesOfEmployees(job: RunningJob): Phase[] {
  const { census } = (job.state ?? {}) as { census?: { pages: number } };
  const { maxSearchPages } = inputOf(job, 'employees');
  const needed = Math.min(maxSearchPages, censusPagesFor(job.total || TYPICAL.staff));
  return [steps('other', census ? 0 : 1), steps('search', Math.max(1, needed - (census?.pages ?? 0)))];
}

function phasesOfConnectionMap(job: RunningJob): Phase[] {
  const { maxConnections, expand, maxPerConnection } = inputOf(job, 'connection_map');
  const place = (job.state ?? {}) as {
    ownStart?: number | null;
    own?: number;
    expanded?: number;
    ownCoverage?: Coverage;
  };
  const { ownStart = 0, own = 0, expanded = 0, ownCoverage } = place;
  const connections = ownStart === null ? own : Math.min(maxConnections, ownCoverage?.total ?? Infinity);
  return [
    steps('search', own < connections ? pages(connections - own, PAGE_SIZES.ownConnections) : 0),
    steps(
      'search',
      (Math.min(expand, connections) - expanded) * pages(maxPerConnection, PAGE_SIZES.theirConnections),
    ),
  ];
}

/** With rules on the profile, a source may have to read everyone whom it still has room for. */
function ofSource(phasesOfPages: (job: RunningJob) => Phase[]): (job: RunningJob) => Phase[] {
  return (job) => {
    const { match = {} } = inputOf(job, ...SOURCE_KINDS);
    return [...phasesOfPages(job), steps('profile', hasProfileRules(match) ? job.total - job.done : 0)];
  };
}

const phasesOfLookup = ({ kind }: RunningJob): Phase[] => [steps(LOOKUP_BUDGETS[kind as LookupKind], 1)];

const ofLookups = Object.fromEntries(Object.keys(LOOKUP_BUDGETS).map((kind) => [kind, phasesOfLookup]));

/** The steps that each kind of job still has to take. */
export const PHASES_OF: Record<PhasedKind, (job: RunningJob) => Phase[]> = {
  ...(ofLookups as Record<LookupKind, typeof phasesOfLookup>),
  action: ({ actionType }) => [steps(actionType ? BUDGET_OF[actionType] : 'other', 1)],
  ban_lookup: () => [steps('other', 1)],
  session: () => [steps('other', 1)],
  sync: () => [steps('other', 1)],
  diagnosis: ({ done, total }) => [steps('other', total - done)],
  own_connections: () => [steps('other', 1)],
  crawl: ({ crawl, ...job }) =>
    crawl
      ? phasesOfCrawl(inputOf(job, 'crawl'), {
          ...crawl.counts,
          searchStart: crawl.searchStart,
          listedHits: crawl.findings.search?.total,
        })
      : [],
  dossier: ({ dossier, ...job }) =>
    dossier ? phasesOfDossier(inputOf(job, 'dossier'), job.done, dossier) : [],
  people_search: ofSource((job) => phasesOfSearch(job, PAGE_SIZES.search)),
  sales_search: ofSource((job) => phasesOfSearch(job, PAGE_SIZES.salesSearch)),
  post_responders: ofSource(({ done, total }) => [
    steps('search', pages((total || TYPICAL.responders) - done, PAGE_SIZES.responders)),
  ]),
  inviters: ofSource(() => [steps('other', 1)]),
  employees: ofSource(phasesOfEmployees),
  connection_map: ofSource(phasesOfConnectionMap),
  profiles: ({ done, total }) => [steps('profile', total - done)],
};
