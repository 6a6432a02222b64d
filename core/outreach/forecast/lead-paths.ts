import { durationMs } from '../../duration.js';
import type { Steps } from '../../queue/forecast/workload.js';
import { DAY } from '../../time.js';
import type { OutreachSettings } from '../outreach.js';
import { needsAcceptance, type Place, type Places, placesOf, type Step } from '../sequence.js';
import { budgetOfStep, STEP_KINDS, type StepType } from '../step-kinds.js';
import type { Assumptions } from './assumptions.js';

/** Leads who will fare alike. Of those with a pending invitation, the `accepting` will accept it, and the `silent` never answer. */
export interface Cohort {
  relation: 'stranger' | 'accepting' | 'silent' | 'connected';
  isApproached: boolean;
  isProfileRead: boolean;
  /** LinkedIn takes an ordinary message into a thread that exists, even from a stranger. */
  hasThread: boolean;
  /** The age of the pending invitation, and otherwise zero. */
  pendingMs: number;
}

/** A share of some leads goes on to a stage after a delay, or with a null stage ends then. */
export interface Path {
  to: Stage | null;
  share: number;
  delayMs: number;
}

export interface Passage {
  stepsPerLead: Steps;
  paths: Path[];
}

/** A step that needs the sender's account, as one cohort takes it. */
export interface Stage extends Passage {
  isFollowUp: boolean;
  settlesInvitation?: boolean;
  /** For an InMail to strangers: the credits that each takes, and how it goes once they are spent. */
  paid?: { creditsPerLead: number; withoutCredit: Passage };
}

export const END: Path[] = [{ to: null, share: 1, delayMs: 0 }];

const isPending = ({ relation }: Cohort): boolean => relation === 'accepting' || relation === 'silent';

const canBeMessaged = ({ relation, hasThread }: Cohort): boolean => relation === 'connected' || hasThread;

const connected = (cohort: Cohort): Cohort => ({ ...cohort, relation: 'connected', pendingMs: 0 });

function after(delayMs: number, paths: readonly Path[]): Path[] {
  return paths.map((path) => ({ ...path, delayMs: path.delayMs + Math.max(0, delayMs) }));
}

/** Paths to one stage are merged at their mean delay, so that branches do not multiply them. An end keeps the longest. */
function split(share: number, some: readonly Path[], others: readonly Path[]): Path[] {
  const merged = new Map<Stage | null, Path>();
  const shared = [
    ...some.map((path) => ({ ...path, share: path.share * share })),
    ...others.map((path) => ({ ...path, share: path.share * (1 - share) })),
  ];
  for (const path of shared.filter((one) => one.share > 0)) {
    const known = merged.get(path.to) ?? { ...path, share: 0 };
    const total = known.share + path.share;
    const meanMs = (known.delayMs * known.share + path.delayMs * path.share) / total;
    merged.set(path.to, {
      to: path.to,
      share: total,
      delayMs: path.to ? meanMs : Math.max(known.delayMs, path.delayMs),
    });
  }
  return [...merged.values()];
}

/** Turns a sequence into stages and the paths between them, by the rules of workflows/outreach/lead.ts. */
export class LeadPaths {
  /** Each comes before all that lead to it. */
  readonly stages: Stage[] = [];
  readonly #places: Places;
  readonly #known = new Map<string, Path[]>();
  readonly #acceptMs: number;
  readonly #withdrawMs: number;
  readonly #assumptions: Assumptions;
  readonly #fieldShares: ReadonlyMap<string, number>;

  /** `fieldShares` gives, for each branch on a field, the share of leads for whom it holds. That is half unless given. */
  constructor(
    settings: OutreachSettings,
    assumptions: Assumptions,
    fieldShares: ReadonlyMap<string, number> = new Map(),
  ) {
    this.#places = placesOf(settings.steps);
    this.#acceptMs = assumptions.daysToAccept * DAY;
    this.#withdrawMs = durationMs(settings.withdrawAfter);
    this.#assumptions = assumptions;
    this.#fieldShares = fieldShares;
  }

  /** The paths of a cohort that has just reached a step, or with null the end of the sequence. */
  from(stepId: string | null, cohort: Cohort): Path[] {
    const key = JSON.stringify([
      stepId,
      cohort.relation,
      cohort.isApproached,
      cohort.isProfileRead,
      cohort.hasThread,
      Math.round(cohort.pendingMs / DAY),
    ]);
    const paths = this.#known.get(key) ?? this.#workOut(stepId, cohort);
    this.#known.set(key, paths);
    return paths;
  }

  #workOut(stepId: string | null, cohort: Cohort): Path[] {
    const place = this.#places.get(stepId ?? '');
    if (!isPending(cohort)) {
      if (place) return this.#take(place, cohort);
      return cohort.isProfileRead ? END : this.#stage(cohort, {}, END);
    }
    const acceptsInMs = this.#acceptsInMs(cohort);
    if (place && acceptsInMs > 0 && !needsAcceptance(this.#places, place)) {
      const isOverdue = cohort.pendingMs >= this.#withdrawMs;
      if (!isOverdue || STEP_KINDS[place.step.type].outlastsInvitation) return this.#take(place, cohort);
    }
    return acceptsInMs === Infinity
      ? this.#giveUp(cohort)
      : after(acceptsInMs, this.from(stepId, connected(cohort)));
  }

  #take(place: Place, cohort: Cohort): Path[] {
    const { step, next } = place;
    const read = { ...cohort, isProfileRead: true };
    switch (step.type) {
      case 'visit':
        return this.#stage(read, stepsOf(step.type), this.from(next, read));
      case 'follow':
      case 'like':
        return this.#stage(cohort, stepsOf(step.type), this.from(next, read));
      case 'invite':
        return cohort.relation === 'stranger' ? this.#invite(place, cohort) : this.from(next, cohort);
      case 'message':
        return canBeMessaged(cohort) ? this.#message(place, cohort) : this.from(null, cohort);
      case 'inmail':
        return canBeMessaged(cohort) ? this.#message(place, cohort) : this.#inMail(place, step, cohort);
      case 'withdraw':
        return isPending(cohort)
          ? this.#withdraw(cohort, this.from(next, { ...cohort, relation: 'stranger', pendingMs: 0 }))
          : this.from(next, cohort);
      case 'wait':
        return this.#wait(durationMs(step.duration) * (1 + step.jitter / 2), next, cohort);
      case 'branch':
        return this.#branch(place, step, cohort);
      case 'webhook':
      case 'ask':
      case 'end':
        return this.from(next, cohort);
    }
  }

  /** The read that precedes a lead's first step is counted with that step. */
  #stage(
    cohort: Cohort,
    steps: Steps,
    paths: Path[],
    more?: Pick<Stage, 'paid' | 'settlesInvitation'>,
  ): Path[] {
    const stage = { stepsPerLead: withRead(cohort, steps), paths, isFollowUp: cohort.isApproached, ...more };
    this.stages.push(stage);
    return [{ to: stage, share: 1, delayMs: 0 }];
  }

  #invite({ next }: Place, cohort: Cohort): Path[] {
    const invited = { ...cohort, isApproached: true, isProfileRead: true, pendingMs: 0 };
    const accepting = this.from(next, { ...invited, relation: 'accepting' });
    const silent = this.from(next, { ...invited, relation: 'silent' });
    return this.#stage(cohort, stepsOf('invite'), split(this.#assumptions.acceptanceRate, accepting, silent));
  }

  #afterMessage({ next }: Place, cohort: Cohort): Path[] {
    const unanswered = this.from(next, {
      ...cohort,
      isApproached: true,
      isProfileRead: true,
      hasThread: true,
    });
    return split(this.#assumptions.replyRate, END, unanswered);
  }

  #message(place: Place, cohort: Cohort): Path[] {
    return this.#stage(cohort, stepsOf('message'), this.#afterMessage(place, cohort));
  }

  #inMail(place: Place, step: Extract<Step, { type: 'inmail' }>, cohort: Cohort): Path[] {
    const free = this.#assumptions.freeInMailRate;
    const sent = this.#afterMessage(place, cohort);
    const unreached = this.from(step.optional ? place.next : null, { ...cohort, isProfileRead: true });
    // Whether an InMail is free shows only in its turn, so one that is not sent takes a write's time too.
    const withoutCredit = {
      stepsPerLead: withRead(cohort, { message: free, otherWrite: 1 - free }),
      paths: split(free, sent, unreached),
    };
    return this.#stage(cohort, stepsOf('inmail'), sent, {
      paid: { creditsPerLead: 1 - free, withoutCredit },
    });
  }

  /** An invitation that runs out meanwhile cuts the wait short. */
  #wait(waitMs: number, next: string | null, cohort: Cohort): Path[] {
    if (!isPending(cohort)) return after(waitMs, this.from(next, cohort));
    const pendingMs = cohort.pendingMs + waitMs;
    if (pendingMs >= this.#withdrawMs && this.#acceptsInMs(cohort) === Infinity) return this.#giveUp(cohort);
    return after(waitMs, this.from(next, { ...cohort, pendingMs }));
  }

  #branch({ id, next, otherwise }: Place, step: Extract<Step, { type: 'branch' }>, cohort: Cohort): Path[] {
    if (typeof step.if === 'object')
      return split(this.#fieldShares.get(id) ?? 0.5, this.from(next, cohort), this.from(otherwise, cohort));
    if (cohort.relation === 'connected') return this.from(next, cohort);
    if (!isPending(cohort)) return this.from(otherwise, cohort);
    const withinMs = Math.max(
      0,
      Math.min(durationMs(step.within ?? ''), this.#withdrawMs - cohort.pendingMs),
    );
    const acceptsInMs = this.#acceptsInMs(cohort);
    return acceptsInMs <= withinMs
      ? after(acceptsInMs, this.from(next, connected(cohort)))
      : after(withinMs, this.from(otherwise, { ...cohort, pendingMs: cohort.pendingMs + withinMs }));
  }

  #giveUp(cohort: Cohort): Path[] {
    return after(this.#withdrawMs - cohort.pendingMs, this.#withdraw(cohort, END));
  }

  /** Those who would have accepted are counted as settled from their invitation on. */
  #withdraw(cohort: Cohort, paths: Path[]): Path[] {
    return this.#stage(cohort, stepsOf('withdraw'), paths, {
      settlesInvitation: cohort.relation === 'silent',
    });
  }

  #acceptsInMs({ relation, pendingMs }: Cohort): number {
    return relation === 'accepting' && this.#acceptMs <= this.#withdrawMs
      ? this.#acceptMs - pendingMs
      : Infinity;
  }
}

function stepsOf(type: StepType): Steps {
  const budget = budgetOfStep(type);
  return budget ? { [budget === 'other' ? 'otherWrite' : budget]: 1 } : {};
}

function withRead({ isProfileRead }: Cohort, steps: Steps): Steps {
  return isProfileRead ? steps : { ...steps, profile: 1 };
}
