import type { OpenedLead } from '../../activities/outreach/lead.js';
import type { ActionState } from '../../core/actions/action.js';
import type { Hold } from '../../core/jobs/waiting.js';
import type {
  LeadPosition,
  LeadState,
  QuestionState,
  SequenceOutline,
  StepOutline,
} from '../../core/outreach/lead-state.js';
import { isInvited } from '../../core/outreach/lead-state.js';
import type { LeadEnding } from '../../core/outreach/outreach.js';
import { describeDuration } from '../../core/time.js';
import type { Act } from '../actions/acts.js';
import { postgres, reads } from '../jobs/activities.js';
import type { JobRun } from '../jobs/job-run.js';

/** Stands for the place after the last step. */
const FINISH = { id: null, type: 'finish', next: null, needsAcceptance: true, isPassed: false } as const;

export type LeadStep = StepOutline | typeof FINISH;

/** One lead as its workflow holds it. Each call is refused, and the workflow begins afresh, if Postgres has the lead elsewhere or must stop it. */
export class LeadRun {
  /** A reply, a ban, the owner's own message or the campaign's end. */
  readonly stop: LeadEnding | null;
  readonly standstill: OpenedLead['standstill'];
  readonly #sequence: SequenceOutline;
  #state: LeadState;

  static async open(job: JobRun): Promise<LeadRun> {
    return new LeadRun(job, await job.call(postgres.openLead, 'read where the lead stands'));
  }

  private constructor(
    readonly job: JobRun,
    { sequence, state, stop, standstill }: OpenedLead,
  ) {
    this.#sequence = sequence;
    this.#state = state;
    this.stop = stop;
    this.standstill = standstill;
    this.#show();
  }

  get state(): LeadState {
    return this.#state;
  }

  get step(): LeadStep {
    return this.#sequence.steps.find(({ id }) => id === this.#state.stepId) ?? FINISH;
  }

  get isInvited(): boolean {
    return isInvited(this.#state);
  }

  /** When its invitation has gone unanswered for too long. */
  get givesUpAt(): number {
    return this.isInvited ? (this.#state.pendingSince ?? 0) + this.#sequence.withdrawAfterMs : Infinity;
  }

  get isOverdue(): boolean {
    return this.givesUpAt <= this.#state.now;
  }

  async readProfile(): Promise<void> {
    this.#take(await this.job.inTurn(reads.readLeadProfile, 'read their profile first', this.#at));
  }

  async checkInvitation(): Promise<void> {
    this.#take(
      await this.job.inTurn(reads.checkInvitation, 'find out what became of the invitation', this.#at),
    );
  }

  async checkAcceptance(): Promise<void> {
    this.#take(await this.job.inTurn(reads.checkAcceptance, 'look whether they have accepted', this.#at));
  }

  async refresh(): Promise<void> {
    this.#take(await this.job.call(postgres.readLead, 'look for news', this.#at));
  }

  /** One timer, which news from the inbox or the owner cuts short. */
  async wait(hold: Hold, doing: string): Promise<void> {
    await this.job.wait(hold, doing);
    await this.refresh();
  }

  /** Null if its text cannot be made. */
  draft({ type, doing }: Act, { ofStep }: { ofStep: boolean }): Promise<ActionState | null> {
    return this.job.call(postgres.draftAction, `prepare to ${doing}`, {
      ...this.#at,
      type,
      ofStep,
    });
  }

  hasField(): Promise<boolean> {
    return this.job.call(postgres.testLeadField, 'test a field', this.#at);
  }

  async moveTo(
    to: string | null,
    doing: string,
    how?: { note: string; holds?: boolean },
  ): Promise<undefined> {
    this.#take(await this.job.call(postgres.moveLead, doing, { ...this.#at, to, ...how }));
  }

  async announce(): Promise<undefined> {
    this.#take(
      await this.job.call(postgres.announceStep, 'emit lead_reached_step', {
        ...this.#at,
        to: this.step.next,
      }),
    );
  }

  /** Emits `lead_asked` the first time, and afterwards only looks for the answer. */
  ask(): Promise<QuestionState> {
    return this.job.call(postgres.askQuestion, 'ask, or look for the answer', this.#at);
  }

  timeOutQuestion(): Promise<void> {
    return this.job.call(postgres.timeOutQuestion, 'note that no answer came in time', this.#at);
  }

  async end(ending: LeadEnding): Promise<void> {
    const words = [ending.status, ending.reason].filter(Boolean).join(', ').replaceAll('_', ' ');
    this.job.display.more = `Ended: ${words}`;
    await this.job.call(postgres.finishLead, `end the lead (${words})`, { ...this.#at, ending });
  }

  get #at(): { at: LeadPosition } {
    return { at: { version: this.#sequence.version, stepId: this.#state.stepId } };
  }

  #take(state: LeadState): void {
    this.#state = state;
    this.#show();
  }

  #show(): void {
    const [{ job, step }, { steps }] = [this, this.#sequence];
    job.nextStep = step.id === null ? null : { id: step.id, type: step.type };
    job.display.place =
      step.id === null
        ? `After step ${steps.length} of ${steps.length}`
        : `Step ${steps.indexOf(step) + 1} of ${steps.length}`;
    job.display.more = steps
      .map(
        (one, index) =>
          `${index + 1}. ${one === step ? `**${describe(one, steps)}** ← here` : describe(one, steps)}`,
      )
      .join('\n');
  }
}

function describe(step: StepOutline, steps: readonly StepOutline[]): string {
  if (step.type === 'wait') return `wait ${describeDuration(step.durationMs)}`;
  if (step.type !== 'branch') return step.type === 'message' ? 'message, once connected' : step.type;
  const goTo = (id: string | null): string =>
    id === null ? 'the end' : `step ${steps.findIndex((one) => one.id === id) + 1}`;
  const test = {
    accepted: `they accept within ${describeDuration(step.withinMs)}`,
    connected: 'they are connected',
    field: 'a field matches',
  }[step.test];
  return `if ${test} go to ${goTo(step.next)}, or else to ${goTo(step.otherwise)}`;
}
