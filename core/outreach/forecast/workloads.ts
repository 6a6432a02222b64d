import type { Workload } from '../../queue/forecast/workload.js';
import { DAY } from '../../time.js';
import type { OutreachSettings } from '../outreach.js';
import { roomOf } from '../sender-room.js';
import { firstStepOf } from '../sequence.js';
import type { Assumptions } from './assumptions.js';
import { type Cohort, END, LeadPaths, type Path } from './lead-paths.js';
import { SenderWorkload } from './sender-workload.js';

/** Leads that have begun, and have stood at one step since about the same time. */
export interface LeadGroup {
  accountId: string;
  stepId: string | null;
  count: number;
  since: Date;
  /** Set while their invitations are pending. */
  invitedAt: Date | null;
  /** The latest time until which one of them is known to wait. */
  waitsUntil: Date | null;
  isConnected: boolean;
  isApproached: boolean;
  isProfileRead: boolean;
}

export interface OutreachPlan {
  jobId: string;
  settings: OutreachSettings;
  assumptions: Assumptions;
  /** The senders that begin new leads. */
  senderIds: readonly string[];
  /** Those that have yet to begin. */
  leads: number;
  underWay: readonly LeadGroup[];
  creditsLeft: number;
  /** Of the leads whose profile has yet to be read. */
  connectedShare: number;
  fieldShares?: ReadonlyMap<string, number>;
}

const UNTOUCHED = { isApproached: false, isProfileRead: false, hasThread: false, pendingMs: 0 };

/** What a campaign asks of each of its senders, by account id. */
export function outreachWorkloads(plan: OutreachPlan, now: number): Map<string, Workload> {
  const { jobId, settings, assumptions, senderIds, connectedShare } = plan;
  const leadPaths = new LeadPaths(settings, assumptions, plan.fieldShares);

  function pathsOf(
    stepId: string | null,
    cohort: Omit<Cohort, 'relation'>,
    shares: Partial<Record<Cohort['relation'], number>>,
  ): Path[] {
    return (Object.entries(shares) as [Cohort['relation'], number][])
      .filter(([, part]) => part > 0)
      .flatMap(([relation, part]) =>
        leadPaths
          .from(stepId, { ...cohort, relation })
          .map((path) => ({ ...path, share: path.share * part })),
      );
  }

  const unknown = { connected: connectedShare, stranger: 1 - connectedShare };
  const firstPaths = pathsOf(firstStepOf(settings.steps), UNTOUCHED, unknown);
  const supply = { leads: plan.leads, credits: plan.creditsLeft };
  const senderWorkload = (own: typeof supply): SenderWorkload =>
    new SenderWorkload({
      jobId,
      pace: settings.pace,
      assumptions,
      stages: leadPaths.stages,
      firstPaths,
      supply: own,
      roomAtGate: roomOf(settings),
    });
  const workloads = new Map(senderIds.map((id) => [id, senderWorkload(supply)]));

  for (const group of plan.underWay) {
    const { accountId, stepId, count, since, invitedAt, isConnected, isApproached, isProfileRead } = group;
    const workload = workloads.get(accountId) ?? senderWorkload({ leads: 0, credits: 0 });
    workloads.set(accountId, workload);
    if (group.waitsUntil) workload.send(count, END, group.waitsUntil.getTime());
    const cohort = { isApproached, isProfileRead, hasThread: isApproached && !invitedAt, pendingMs: 0 };
    if (!invitedAt) {
      const known = isConnected ? { connected: 1 } : { stranger: 1 };
      workload.send(
        count,
        pathsOf(stepId, cohort, isConnected || isProfileRead ? known : unknown),
        since.getTime(),
      );
      continue;
    }
    const mayAccept = now < invitedAt.getTime() + assumptions.daysToAccept * DAY;
    const accepting = mayAccept ? assumptions.acceptanceRate : 0;
    const pendingMs = Math.max(0, since.getTime() - invitedAt.getTime());
    const paths = pathsOf(stepId, { ...cohort, pendingMs }, { accepting, silent: 1 - accepting });
    workload.send(count, paths, invitedAt.getTime() + pendingMs);
    if (mayAccept) workload.expectAcceptances(count, invitedAt.getTime());
  }
  return workloads;
}
