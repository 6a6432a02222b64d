import type { CampaignPace } from '../../pacing/pace.js';
import type { QueueClass } from '../../queue/entry.js';
import {
  type Demand,
  type Morning,
  type Settlement,
  type Steps,
  TRACE,
  type Workload,
} from '../../queue/forecast/workload.js';
import { withSpareLeads } from '../../queue/reserve.js';
import { DAY } from '../../time.js';
import type { Assumptions } from './assumptions.js';
import type { Passage, Path, Stage } from './lead-paths.js';

/** What all senders of a campaign draw on. */
export interface Supply {
  /** Those that have yet to begin. */
  leads: number;
  credits: number;
}

export interface SenderPlan {
  jobId: string;
  pace: CampaignPace;
  assumptions: Assumptions;
  stages: readonly Stage[];
  /** Where a new lead goes. */
  firstPaths: readonly Path[];
  supply: Supply;
  /** The leads that are begun beyond what the budgets serve, and stand at the gate. */
  roomAtGate: number;
}

interface Group {
  leads: number;
  dueAt: number;
}

/** What a lead needs up to and including its first approach. */
interface Approach {
  steps: Steps;
  delayMs: number;
}

/** One sender's part of an outreach campaign. Its leads flow from stage to stage as fractions. */
export class SenderWorkload implements Workload {
  readonly jobId: string;
  readonly pace: CampaignPace;
  readonly #plan: SenderPlan;
  readonly #due = new Map<Stage, Group>();
  #later: (Group & { stage: Stage })[] = [];
  readonly #settlements: Settlement[] = [];
  #closesAt = 0;
  #endsAt = 0;

  constructor(plan: SenderPlan) {
    this.jobId = plan.jobId;
    this.pace = plan.pace;
    this.#plan = plan;
  }

  get tailMs(): number {
    const longest = new Map<Stage | null, number>();
    const longestOf = (paths: readonly Path[]): number =>
      Math.max(0, ...paths.map(({ to, delayMs }) => delayMs + (longest.get(to) ?? 0)));
    for (const stage of this.#plan.stages) longest.set(stage, longestOf(stage.paths));
    return longestOf(this.#plan.firstPaths);
  }

  /** Puts leads on their paths at the time `at`, which may be in the past. */
  send(leads: number, paths: readonly Path[], at: number): void {
    for (const { to: stage, share, delayMs } of paths) {
      const group = { leads: leads * share, dueAt: at + delayMs };
      if (group.leads <= TRACE) continue;
      if (!stage) this.#endsAt = Math.max(this.#endsAt, group.dueAt);
      else if (group.dueAt < this.#closesAt) this.#arrive(stage, group);
      else this.#later.push({ ...group, stage });
    }
  }

  /** Notes the share of some invitations that will be accepted, and so stop being pending. */
  expectAcceptances(invitations: number, invitedAt: number): void {
    const { acceptanceRate, daysToAccept } = this.#plan.assumptions;
    this.#settlements.push({ count: invitations * acceptanceRate, at: invitedAt + daysToAccept * DAY });
  }

  beginDay(morning: Morning): void {
    this.#closesAt = morning.closesAt;
    const arriving = this.#later.filter(({ dueAt }) => dueAt < morning.closesAt);
    this.#later = this.#later.filter(({ dueAt }) => dueAt >= morning.closesAt);
    for (const group of arriving) this.#arrive(group.stage, group);
    this.#admit(morning);
  }

  takeSettlements(): Settlement[] {
    return this.#settlements.splice(0);
  }

  demands(queueClass: QueueClass): Demand[] {
    const isFollowUp = queueClass === 'follow_up';
    if (!isFollowUp && queueClass !== 'first_approach') return [];
    return this.#plan.stages.flatMap((stage) => {
      const group = stage.isFollowUp === isFollowUp && this.#due.get(stage);
      return group ? this.#demandOf(stage, group) : [];
    });
  }

  backlog(): number {
    return [...this.#due.values()].reduce((sum, { leads }) => sum + leads, this.#plan.supply.leads);
  }

  endsAt(): number | null {
    return this.backlog() > TRACE || this.#later.length > 0 ? null : this.#endsAt;
  }

  #arrive(stage: Stage, { leads, dueAt }: Group): void {
    const there = this.#due.get(stage) ?? { leads: 0, dueAt };
    there.leads += leads;
    there.dueAt = Math.max(there.dueAt, dueAt);
    this.#due.set(stage, there);
  }

  #passageOf(stage: Stage): Passage {
    return stage.paid && this.#plan.supply.credits <= TRACE ? stage.paid.withoutCredit : stage;
  }

  #demandOf(stage: Stage, group: Group): Demand {
    const { supply } = this.#plan;
    const passage = this.#passageOf(stage);
    const creditsPerLead = passage === stage ? (stage.paid?.creditsPerLead ?? 0) : 0;
    return {
      units: creditsPerLead > 0 ? Math.min(group.leads, supply.credits / creditsPerLead) : group.leads,
      stepsPerUnit: passage.stepsPerLead,
      serve: (leads, servedAt): void => {
        const at = Math.max(servedAt, group.dueAt);
        group.leads -= leads;
        if (group.leads <= TRACE) this.#due.delete(stage);
        supply.credits -= leads * creditsPerLead;
        if (passage.stepsPerLead.invitation) this.expectAcceptances(leads, at);
        if (stage.settlesInvitation) this.#settlements.push({ count: leads, at });
        this.#endsAt = Math.max(this.#endsAt, at);
        this.send(leads, passage.paths, at);
      },
    };
  }

  /**
   * Begins as many leads as the scarcest budget up to their first approach serves in a day. With waits before that approach, a
   * campaign begins a few more each day, until those waits and the room at the gate are filled.
   */
  #admit(morning: Morning): void {
    const { supply, firstPaths, roomAtGate } = this.#plan;
    if (supply.leads <= 0) return;
    const { steps, delayMs } = this.#approach();
    const perDay = morning.roomFor(steps);
    const waiting = [...this.#later, ...[...this.#due].map(([stage, group]) => ({ ...group, stage }))];
    const unapproached = waiting.reduce((sum, { stage, leads }) => sum + (stage.isFollowUp ? 0 : leads), 0);
    if (perDay <= 0) return;
    const most = delayMs > 0 ? perDay * (1 + delayMs / DAY) + roomAtGate : perDay;
    const leads = Math.min(supply.leads, withSpareLeads(perDay), most - unapproached);
    if (leads <= 0) return;
    supply.leads -= leads;
    this.send(leads, firstPaths, morning.opensAt);
  }

  #approach(): Approach {
    const { stages, firstPaths } = this.#plan;
    const approach: Approach = { steps: {}, delayMs: 0 };
    const shares = new Map<Stage, number>();
    function follow(paths: readonly Path[], part: number): void {
      for (const { to, share, delayMs } of paths) {
        if (!to || to.isFollowUp) continue;
        shares.set(to, (shares.get(to) ?? 0) + part * share);
        approach.delayMs += part * share * delayMs;
      }
    }
    follow(firstPaths, 1);
    for (const stage of stages.toReversed()) {
      const part = shares.get(stage);
      if (!part) continue;
      const { stepsPerLead, paths } = this.#passageOf(stage);
      for (const [kind, count] of Object.entries(stepsPerLead) as [keyof Steps, number][])
        approach.steps[kind] = (approach.steps[kind] ?? 0) + part * count;
      follow(paths, part);
    }
    return approach;
  }
}
