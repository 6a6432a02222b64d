import { LRUCache } from 'lru-cache';
import { isCampaign } from '../jobs/job.js';
import { type Job, updateJob } from '../jobs/store/jobs.js';
import { isLong, type Waiting } from '../jobs/waiting.js';
import { simulate } from '../queue/forecast/simulate.js';
import type { Db } from '../store/database.js';
import type { Store, Tx } from '../store/store.js';
import { MINUTE, SECOND } from '../time.js';
import { paceOf, readAgendas } from './agendas.js';
import { digestOfWork, findAccountIdsOfCampaigns } from './store/work.js';

type Ends = Map<string, number | null>;

interface Remembered {
  digest: string;
  at: number;
  ends: Ends;
}

/** A forecast is used again for this long, unless the accounts' work or settings change. */
const REMEMBERED_MS = 30 * SECOND;
/** A campaign's stored `eta`, which its workflow shows, stands while the forecast is this close to it. */
const TOLERANCE = { ms: MINUTE, share: 0.02 };
const PROFILES_PER_FORECAST = 100;

/** By the ids of the accounts. */
const remembered = new LRUCache<string, Remembered>({ max: 2000 });

function hasEta({ status, kind }: Job): boolean {
  return status === 'running' && kind !== 'lead' && kind !== 'inbox';
}

/** No job ends before its next step. */
function earliestEndOf({ waiting }: Job, now: number): number {
  return Math.max(now, waiting?.until ? Date.parse(waiting.until) : now);
}

async function accountIdsOf(db: Db, jobs: readonly Job[]): Promise<Map<string, string[]>> {
  const campaignIds = jobs.filter(({ kind }) => kind === 'outreach').map(({ id }) => id);
  const ofCampaigns = await findAccountIdsOfCampaigns(db, campaignIds);
  return new Map(
    jobs.map(({ id, accountId }) => [id, ofCampaigns.get(id) ?? (accountId ? [accountId] : [])]),
  );
}

async function forecastEnds(db: Db, accountIds: readonly string[], now: number): Promise<Ends> {
  return simulate([...(await readAgendas(db, accountIds, now)).values()], now);
}

async function recentEnds(db: Db, accountIds: readonly string[], now: number): Promise<Ends> {
  if (accountIds.length === 0) return new Map();
  const key = accountIds.join();
  const digest = await digestOfWork(db, accountIds);
  const known = remembered.get(key);
  if (known?.digest === digest && Math.abs(now - known.at) < REMEMBERED_MS) return known.ends;
  const ends = await forecastEnds(db, accountIds, now);
  remembered.set(key, { digest, at: now, ends });
  return ends;
}

function etaFrom(job: Job, end: number | null | undefined, now: number): Date | null {
  if (!end) return null;
  const earliest = earliestEndOf(job, now);
  const eta = Math.max(end, earliest);
  const stored = job.eta?.getTime() ?? 0;
  const isClose = Math.abs(stored - eta) <= Math.max(TOLERANCE.ms, TOLERANCE.share * (eta - now));
  return new Date(isCampaign(job) && isClose && stored >= earliest ? stored : eta);
}

/** When each job is expected to end, given all that its accounts have to do now. A job with no end in sight has null. */
export async function readEtas(
  { db, clock }: Store,
  jobs: readonly Job[],
): Promise<Map<string, Date | null>> {
  const now = clock.now();
  const running = jobs.filter(hasEta);
  const accountIds = await accountIdsOf(db, running);
  const endsByAccounts = new Map<string, Ends>();
  const etas = new Map<string, Date | null>();
  for (const job of running) {
    const ids = accountIds.get(job.id) ?? [];
    const ends = endsByAccounts.get(ids.join()) ?? (await recentEnds(db, ids, now));
    endsByAccounts.set(ids.join(), ends);
    etas.set(job.id, etaFrom(job, ends.get(job.id), now));
  }
  return etas;
}

/** Such as by a higher cap. */
function wasCutShort(before: Waiting | null, waiting: Waiting | null, now: number): boolean {
  if (!before?.until || before.reason === waiting?.reason) return false;
  return isLong(before) && Date.parse(before.until) > now;
}

/** Whether the `eta` that a job's workflow shows should be worked out again, now that the job no longer waits for `before`. */
function isWorthStoring(job: Job, before: Waiting | null, now: number): boolean {
  const { waiting, eta, kind, done } = job;
  if (waiting && isLong(waiting) && waiting.reason !== before?.reason) return true;
  // A direct call is over before anyone looks, and a parked job may be one of a thousand.
  const isParked = waiting?.reason === 'queue' && waiting.until === null;
  if (!isCampaign(job) && (isParked || !paceOf(job))) return false;
  if (kind !== 'outreach' && wasCutShort(before, waiting, now)) return true;
  const isMilestone = kind === 'crawl' && done > 0 && done % PROFILES_PER_FORECAST === 0;
  return isMilestone || (eta?.getTime() ?? 0) < earliestEndOf(job, now);
}

/** Keeps the `eta` that a job's workflow shows roughly current. The caller must hold the job's row lock, and have stored its wait. */
export async function updateEta(tx: Tx, job: Job, waitBefore: Waiting | null): Promise<void> {
  const now = tx.now.getTime();
  if (!hasEta(job) || !isWorthStoring(job, waitBefore, now)) return;
  const accountIds = (await accountIdsOf(tx.db, [job])).get(job.id) ?? [];
  const end = (await forecastEnds(tx.db, accountIds, now)).get(job.id);
  updateJob(tx, job, { eta: end ? new Date(Math.max(end, earliestEndOf(job, now))) : null });
}
