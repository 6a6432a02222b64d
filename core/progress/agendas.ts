import { isDown, workingSenders } from '../accounts/holds.js';
import { type Account, findAccountsByIds } from '../accounts/store/accounts.js';
import { inputOf } from '../jobs/inputs.js';
import { classOf, type WaitClass } from '../jobs/wait-reasons.js';
import { shareWithoutProfile } from '../lists/store/lists.js';
import { assumedConnectedShare, DEFAULT_ASSUMPTIONS } from '../outreach/forecast/assumptions.js';
import { type LeadGroup, outreachWorkloads } from '../outreach/forecast/workloads.js';
import { type Budget, DAILY_CAP_OF } from '../pacing/budget.js';
import type { CampaignPace } from '../pacing/pace.js';
import { readSpending } from '../pacing/store/ledger.js';
import { backgroundClassOf } from '../queue/background-class.js';
import { WHOLE_RESULT_KINDS } from '../queue/entry.js';
import type { AccountLoad } from '../queue/forecast/account-days.js';
import type { Agenda } from '../queue/forecast/simulate.js';
import { type Phase, phasedWorkload, type Workload } from '../queue/forecast/workload.js';
import type { Db } from '../store/database.js';
import { DAY } from '../time.js';
import { PHASES_OF, type PhasedKind } from './phases.js';
import { findLeadGroups, findRunningJobs, type RunningJob } from './store/work.js';

/** The forecast works these out from the account as it is now, which a job's stored wait may lag behind. */
const FORECAST_WAITS: WaitClass[] = ['turn', 'hours', 'budget'];

async function readLoad(db: Db, account: Account, now: number): Promise<AccountLoad> {
  const { today, week, pendingInvitations } = await readSpending(db, account, { budget: 'invitation' }, now);
  const spentToday = { invitation: today } as Record<Budget, number>;
  for (const budget of Object.keys(DAILY_CAP_OF) as Budget[])
    spentToday[budget] ??= (await readSpending(db, account, { budget }, now)).today;
  return { ...account, isStopped: account.paused || isDown(account), spentToday, week, pendingInvitations };
}

/** A batch passes over the profiles that are stored and fresh. Once it has begun, they count as done. */
async function phasesOf(db: Db, job: RunningJob, now: number): Promise<Phase[]> {
  const phases = PHASES_OF[job.kind as PhasedKind](job);
  if (job.kind !== 'profiles' || job.state) return phases;
  const { listId, contactInfo, reuseProfilesForDays } = inputOf(job, 'profiles');
  const share = await shareWithoutProfile(db, listId, {
    after: 0,
    freshSince: new Date(Math.min(job.createdAt.getTime(), now - reuseProfilesForDays * DAY)),
    withContact: contactInfo,
  });
  return phases.map((phase) => ({ ...phase, units: phase.units * share }));
}

/** Null for a direct call. */
export function paceOf({ input }: Pick<RunningJob, 'input'>): CampaignPace | null {
  return (input as { pace?: CampaignPace }).pace ?? null;
}

/** Dossiers go one after another, and so do the direct calls that need the same budget. */
function lineOf(job: RunningJob, pace: CampaignPace | null, [phase]: Phase[]): string | undefined {
  if (WHOLE_RESULT_KINDS.includes(job.kind)) return `${backgroundClassOf(job)} ${job.kind}`;
  return pace ? undefined : `direct ${Object.keys(phase?.stepsPerUnit ?? {})}`;
}

async function workloadOf(db: Db, job: RunningJob, now: number): Promise<Workload> {
  const { id: jobId, waiting } = job;
  const pace = paceOf(job);
  const phases = await phasesOf(db, job, now);
  const until = waiting && !FORECAST_WAITS.includes(classOf(waiting.reason)) ? waiting.until : null;
  const notBefore = until ? Date.parse(until) : undefined;
  const isFavoured = WHOLE_RESULT_KINDS.includes(job.kind);
  return phasedWorkload(
    { jobId, pace, notBefore, isFavoured, line: lineOf(job, pace, phases) },
    phases,
    backgroundClassOf(job),
  );
}

/** A campaign that also has senders outside `accounts` asks of these only their share of its new leads. */
function workloadsOfCampaign(
  { outreach, ...job }: RunningJob,
  groups: readonly LeadGroup[],
  accounts: readonly Account[],
  now: number,
): Map<string, Workload> {
  if (!outreach) return new Map();
  const settings = inputOf(job, 'outreach');
  const count = (some: readonly LeadGroup[]): number => some.reduce((sum, group) => sum + group.count, 0);
  const senders = accounts.filter(({ id }) => outreach.senderIds.includes(id));
  const senderIds = workingSenders(senders).map(({ id }) => id);
  const share = senders.length / (outreach.senderIds.length || 1);
  const unbegun = Math.max(0, job.total - job.done - count(groups)) + outreach.expectedRows;
  if (unbegun > 0 ? outreach.senderIds.length === 0 : groups.length === 0 && settings.keepOpen)
    return new Map();

  // Leads whom a stopped sender has not approached go to the other senders.
  const own = groups.filter(({ accountId }) => accounts.some(({ id }) => id === accountId));
  const moving = own.filter(({ accountId, isApproached }) => !isApproached && !senderIds.includes(accountId));
  const plan = {
    jobId: job.id,
    settings,
    assumptions: DEFAULT_ASSUMPTIONS,
    senderIds,
    leads: unbegun * share + count(moving),
    underWay: own.filter((group) => !moving.includes(group)),
    creditsLeft: (settings.maxInMailCredits - outreach.creditsSpent) * share,
    connectedShare: assumedConnectedShare(settings, 0),
  };
  return outreachWorkloads(plan, now);
}

/** A job's work, by account id. A job whose stored input is broken has none, since it cannot go on. Its own workflow reports that. */
async function workloadsOf(
  db: Db,
  job: RunningJob,
  groups: readonly (LeadGroup & { campaignId: string })[],
  accounts: readonly Account[],
  now: number,
): Promise<Map<string, Workload>> {
  try {
    if (job.kind !== 'outreach') return new Map([[job.accountId ?? '', await workloadOf(db, job, now)]]);
    const ownGroups = groups.filter(({ campaignId }) => campaignId === job.id);
    return workloadsOfCampaign(job, ownGroups, accounts, now);
  } catch (error) {
    if (error instanceof TypeError) return new Map();
    throw error;
  }
}

/** Reads all that some accounts of one tenant have to do, by account id. */
export async function readAgendas(
  db: Db,
  accountIds: readonly string[],
  now: number,
  { exceptJobId }: { exceptJobId?: string } = {},
): Promise<Map<string, Agenda>> {
  const agendas = new Map<string, Agenda>();
  if (accountIds.length === 0) return agendas;
  const accounts = await findAccountsByIds(db, accountIds);
  for (const account of accounts)
    agendas.set(account.id, { account: await readLoad(db, account, now), workloads: [] });

  const jobs = (await findRunningJobs(db, accountIds)).filter(({ id }) => id !== exceptJobId);
  const groups = await findLeadGroups(
    db,
    jobs.filter(({ kind }) => kind === 'outreach').map(({ id }) => id),
  );
  for (const job of jobs) {
    const workloads = await workloadsOf(db, job, groups, accounts, now);
    for (const [accountId, workload] of workloads) agendas.get(accountId)?.workloads.push(workload);
  }
  return agendas;
}
