// How fast a campaign may begin leads. A lead that waits before its first approach is not at the gate, so the gate cannot hold it back.

import { durationMs } from '../duration.js';
import { type Budget, capsOn, DAILY_CAP_OF, type PacedAccount } from '../pacing/budget.js';
import type { CampaignPace } from '../pacing/pace.js';
import { type ReadClaim, withSpareLeads } from '../queue/reserve.js';
import { DAY, HOUR } from '../time.js';
import { routeAhead } from './route-ahead.js';
import { firstStepOf, placesOf, type Step } from './sequence.js';
import { budgetOfStep, STEP_KINDS } from './step-kinds.js';

/** A lead's way from its campaign's first step up to its first approach. */
export interface Approach {
  /** Its steps, the approach included. */
  stepIds: string[];
  /** The steps before its first wait. Only a lead at one of these takes up its sender's room at the gate. */
  openingIds: string[];
  /** How often it spends each budget, the read of the lead's profile included. */
  uses: Map<Budget, number>;
  /** The budget of the approach itself. */
  budget: Budget;
  waitMs: number;
  longestWaitMs: number;
}

function spentBy({ type }: Step): Budget | undefined {
  const budget = budgetOfStep(type);
  return budget === null || budget === 'other' ? undefined : budget;
}

/** In a sequence that neither invites nor messages, the last step that spends a budget counts as the approach. */
export function approachOf(sequence: readonly Step[], { isConnected }: { isConnected: boolean }): Approach {
  const start = { stepId: firstStepOf(sequence), passed: {} };
  const route = routeAhead(placesOf(sequence), start, isConnected ? 'connected' : 'unknown', () => undefined);
  const all = route.steps.map(({ step }) => step);
  const first = all.findIndex(({ type }) => STEP_KINDS[type].isApproach);
  const steps = all.slice(0, (first >= 0 ? first : all.findLastIndex(spentBy)) + 1);
  const budgets = steps.flatMap((step) => spentBy(step) ?? []);
  const uses = new Map<Budget, number>([['profile', steps[0]?.type === 'visit' ? 0 : 1]]);
  for (const budget of budgets) uses.set(budget, (uses.get(budget) ?? 0) + 1);
  const waits = steps.filter((step) => step.type === 'wait');
  const stepIds = steps.map(({ id }) => id);
  return {
    stepIds,
    openingIds: waits[0] ? stepIds.slice(0, stepIds.indexOf(waits[0].id)) : stepIds,
    uses,
    budget: budgets.at(-1) ?? 'profile',
    waitMs: waits.reduce((sum, { duration }) => sum + durationMs(duration), 0),
    longestWaitMs: waits.reduce((sum, { duration, jitter }) => sum + durationMs(duration) * (1 + jitter), 0),
  };
}

export function claimFor(approach: Approach, leads: number, pace: CampaignPace): ReadClaim {
  return {
    leads,
    readsPerLead: approach.uses.get('profile') ?? 1,
    budget: approach.budget,
    readsAhead: approach.waitMs > 0,
    pace,
  };
}

function workingDaysAWeek({ pace }: PacedAccount, campaign: CampaignPace): number {
  return Math.min(pace.workingHours?.days.length ?? 7, campaign.workingHours?.days.length ?? 7);
}

/** How many leads the scarcest budget lets through on a working day at `at`. */
function leadsADay(account: PacedAccount, { uses }: Approach, campaign: CampaignPace, at: number): number {
  const caps = capsOn(account, at);
  const limits = [...uses].map(([budget, count]) => {
    const weekly = budget === 'invitation' ? caps.invitationsPerWeek : Infinity;
    const ofAccount = Math.min(caps[DAILY_CAP_OF[budget]], weekly / workingDaysAWeek(account, campaign));
    return Math.min(ofAccount, campaign.dailyLimit ?? Infinity) / count;
  });
  return Math.min(...limits);
}

/** The most working days that can pass during the waits. Any wait of hours can run into the next day. */
function workingDaysOf({ waitMs, longestWaitMs }: Approach, daysAWeek: number): number {
  const days = Math.max(longestWaitMs / DAY, waitMs >= HOUR ? Math.ceil(waitMs / DAY) : 0);
  return Math.floor(days / 7) * daysAWeek + Math.min(days % 7, daysAWeek);
}

/** A campaign's leads on one sender that are on their way to their first approach. */
export interface Pipeline {
  leads: number;
  begunToday: number;
  /** What is left today of the approach's budget. */
  budgetLeft: number;
  /** The campaigns on the sender that begin leads ahead of time for this budget, this one included. */
  sharers: number;
  /** The leads that may stand at the gate. */
  roomAtGate: number;
}

/**
 * How many more leads may begin today. It is enough to use each day's budget until today's leads have finished waiting, and hardly
 * more than one day's budget at a time, so that a lead's approach follows when its sequence says.
 */
export function roomInPipeline(
  account: PacedAccount,
  approach: Approach,
  campaign: CampaignPace,
  pipeline: Pipeline,
  now: number,
): number {
  if (approach.waitMs === 0) return Infinity;
  const perDay = leadsADay(account, approach, campaign, now + approach.waitMs) / pipeline.sharers;
  const days = workingDaysOf(approach, workingDaysAWeek(account, campaign));
  const most = Math.ceil(Math.min(pipeline.budgetLeft, perDay) + perDay * days) + pipeline.roomAtGate;
  return Math.max(
    0,
    Math.min(most - pipeline.leads, withSpareLeads(Math.ceil(perDay)) - pipeline.begunToday),
  );
}
