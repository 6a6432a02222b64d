import {
  ActivityFailure,
  ApplicationFailure,
  allHandlersFinished,
  CancellationScope,
  condition,
  continueAsNew,
  isCancellation,
  setHandler,
  sleep,
} from '@temporalio/workflow';
import type { Problem } from '../../core/errors.js';
import type { Answer, JobRef } from '../../core/jobs/answer.js';
import { STEP_FAILED } from '../../core/jobs/answer.js';
import type { Progress, StatusSignal } from '../../core/jobs/job.js';
import { FINISHING_GRACE_MS, hasEnded } from '../../core/jobs/job.js';
import type { Hold, Waiting } from '../../core/jobs/waiting.js';
import { isParked } from '../../core/queue/entry.js';
import { DAY, SECOND } from '../../core/time.js';
import type { StepActivity, TransactionActivity } from './activities.js';
import { postgres, storeSignals } from './activities.js';
import { Display, untilOf } from './display.js';
import { BeginAfresh, JobEnded, StepFailed } from './interruptions.js';
import {
  isRetryProgress,
  pauseSignal,
  progressQuery,
  resumeSignal,
  retryingSignal,
  turnSignal,
  wakeSignal,
} from './messages.js';
import { PauseMachine } from './pause-machine.js';
import { isLoopLong, isRunLong } from './run-length.js';

/** A wait with no end is ended by a signal. Its timer is there so that the UI's timeline shows the reason. */
const OPEN_ENDED_MS = 90 * DAY;
/** Fresh starts in a row, with no wait or step between them, that are made at once. */
const QUICK_RESTARTS = 5;

/** An activity that takes nothing but its job needs no input. */
type InputOf<Input> = keyof Input extends never ? [] : [input: Input];

/** What every job's process is written with: its activities, its turns at the gate and its waits, and the signals that cut into them. */
export class JobRun {
  readonly display = new Display();
  /** A lead's `progress` query also gives this. */
  nextStep: Progress['nextStep'];
  /** An outreach campaign's `progress` query also gives this. */
  funnel: Progress['funnel'];

  #progress: Progress;
  readonly #pause = new PauseMachine();
  /** The step that has already asked for its next turn. */
  #stepWithNextTurn: string | undefined;
  /** Of the timer or the step under way. It is kept until news cancels it, since the SDK takes a stack trace for each promise of a new one. */
  #scope = new CancellationScope();
  #restarts = 0;
  /** The queue has `called` the job since it last asked for its turn, or the job is `waiting` for that turn. */
  #turn: 'asked' | 'waiting' | 'called' = 'asked';

  constructor(
    readonly ref: JobRef,
    progress: Progress | undefined,
  ) {
    this.#progress = progress ?? { status: 'running', done: 0, total: 0, waiting: null, eta: null };
    this.funnel = progress?.funnel;
    setHandler(pauseSignal, (signal) => this.#changeStatus('pause', signal), {
      description: 'Hold the job before its next step',
    });
    setHandler(resumeSignal, (signal) => this.#changeStatus('resume', signal), {
      description: 'Go on from where it stood',
    });
    setHandler(wakeSignal, () => this.#takeSignal('wake'), { description: 'Read Postgres again' });
    setHandler(turnSignal, () => this.#takeCall(), { description: "Sent by its account's queue" });
    setHandler(retryingSignal, (retrying) => this.#takeRetry(retrying), {
      description: 'Sent by its own activities',
    });
    setHandler(progressQuery, () => this.progress, {
      description: 'Status, count, why it waits, and its estimated end',
    });
  }

  get progress(): Progress {
    const { nextStep, funnel } = this;
    return {
      ...this.#progress,
      ...(nextStep !== undefined && { nextStep: hasEnded(this.#progress) ? null : nextStep }),
      ...(funnel && { funnel }),
    };
  }

  /** Reads or changes something in Postgres. */
  async call<Input, Result>(
    activity: TransactionActivity<Input, Result>,
    doing: string,
    ...[input]: InputOf<Input>
  ): Promise<Result> {
    this.#stepWithNextTurn = undefined;
    const answer = this.#accept(
      await activity.run({ ...this.ref, ...(input as Input) }, this.display.label(doing)),
    );
    if (answer.kind !== 'done') throw new BeginAfresh();
    return answer.result;
  }

  /** Does something on LinkedIn, once the account's gate lets it. If a step like it has asked for the turn, it costs one timer and one activity. */
  async inTurn<Input, Result>(
    step: StepActivity<Input, Result>,
    doing: string,
    ...[given]: InputOf<Input>
  ): Promise<Result> {
    const input = { ...this.ref, ...(given as Input) };
    const isRepeat = this.#stepWithNextTurn === step.name;
    let answer = isRepeat ? undefined : await this.#requestTurn(step, input, doing);
    while (answer?.kind !== 'done') {
      if (answer?.kind === 'stale') throw new BeginAfresh();
      const { waiting } = this.#progress;
      // Only a loop of like steps is cut short. A lead's history is its story, and stays in one run.
      if (isRepeat && waiting && isLoopLong(waiting)) await this.#continueAsNew();
      const isCalled = await this.#waitForTurn(waiting, `wait to ${doing}. ${waiting?.message}`);
      if (this.#pause.hasNews || (!isCalled && waiting?.until === null)) throw new BeginAfresh();
      answer = isCalled
        ? await this.#requestTurn(step, input, doing)
        : this.#accept(await this.#attempt(step, input, doing));
    }
    this.#stepWithNextTurn = answer.hasNextTurn ? step.name : undefined;
    this.#restarts = 0;
    return answer.result;
  }

  /** Waits for a reason of the process's own, until its time or until there is news. The process must then read its facts again. */
  async wait(hold: Hold, doing: string): Promise<void> {
    await this.call(postgres.noteWait, 'note the wait', hold);
    await this.waitAsStored(doing);
  }

  /** The same, for a wait that the last activity has stored. */
  async waitAsStored(doing?: string, slackMs = 0): Promise<void> {
    const { waiting, status } = this.#progress;
    const label = `wait. ${waiting?.message}`;
    await (status === 'running'
      ? this.#waitOut(waiting, doing ?? label, slackMs)
      : this.#waitOut(waiting, label));
    await this.#readyToRead();
  }

  /** Comes between two runs of the process. A paused job waits here. */
  async beginAfresh(): Promise<void> {
    this.#stepWithNextTurn = undefined;
    if (this.#progress.status === 'paused' && !this.#pause.hasNews) return this.waitAsStored();
    if (!this.#pause.hasNews && ++this.#restarts > QUICK_RESTARTS)
      await sleep(Math.min(this.#restarts, 60) * SECOND, { summary: 'Wait before reading Postgres again' });
    if (isRunLong()) await this.#continueAsNew();
    await this.#readyToRead();
  }

  async #readyToRead(): Promise<void> {
    if (!allHandlersFinished()) await condition(allHandlersFinished);
    this.#pause.apply({ kind: 'reloading' });
  }

  async #requestTurn<Input, Result>(
    step: StepActivity<Input, Result>,
    input: JobRef & Input,
    doing: string,
  ): Promise<Answer<Result>> {
    return this.#accept(await step.requestTurn(input, this.display.label(`ask for a turn to ${doing}`)));
  }

  /** Says whether the queue has called the job, which must then ask for its turn again. */
  async #waitForTurn(waiting: Waiting | null, doing: string): Promise<boolean> {
    if (this.#turn !== 'called') {
      this.#turn = 'waiting';
      await this.#waitOut(waiting, doing);
    }
    // A job that may go now needs no call, since its activity asks again anyway.
    const isCalled = waiting !== null && this.#turn === 'called';
    this.#turn = 'asked';
    return isCalled;
  }

  async #waitOut(waiting: Waiting | null, doing: string, slackMs = 0): Promise<void> {
    if (this.#pause.hasNews) return;
    if (isRunLong()) await this.#continueAsNew();
    if (!waiting) return;
    const summary = this.display.label(doing + untilOf(waiting));
    this.display.listUnder(waiting);
    this.display.showDetails(this.#progress);
    this.#restarts = 0;
    // Leads that are under way wake their campaign often, and have timers of their own to show.
    if (waiting.reason === 'leads' && waiting.until === null) return condition(() => this.#pause.hasNews);
    if (isParked(waiting)) return condition(() => this.#pause.hasNews || this.#turn === 'called');
    const waitMs = waiting.until === null ? OPEN_ENDED_MS : Date.parse(waiting.until) + slackMs - Date.now();
    try {
      await this.#interruptibly(() => sleep(Math.max(1, waitMs), { summary }));
    } catch (error) {
      if (!isCancellation(error) || CancellationScope.current().consideredCancelled) throw error;
    }
  }

  #interruptibly<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#scope.consideredCancelled) this.#scope = new CancellationScope();
    return this.#scope.run(work);
  }

  /** The new run reads all from Postgres, so only a signal that Postgres has yet to learn could be lost. */
  async #continueAsNew(): Promise<void> {
    await condition(allHandlersFinished);
    await continueAsNew({
      about: this.display.heading,
      jobId: this.ref.jobId,
      progress: { ...this.#progress, funnel: this.funnel },
    });
  }

  async #attempt<Input, Result>(
    step: StepActivity<Input, Result>,
    input: JobRef & Input,
    doing: string,
  ): Promise<Answer<Result>> {
    this.#pause.apply({ kind: 'step_started', risk: step.risk });
    this.display.listUnder(null);
    try {
      return await this.#interruptibly(() => step.perform(input, this.display.label(doing)));
    } catch (error) {
      const isOfStep = error instanceof ActivityFailure || isCancellation(error);
      if (!isOfStep || CancellationScope.current().consideredCancelled) throw error;
      const { cause } = error as Error;
      if (cause instanceof ApplicationFailure && cause.type === STEP_FAILED)
        throw new StepFailed(cause.details?.[0] as Problem);
      // A retry that news has cut short, or a write whose worker was lost. Postgres knows how far it came.
      throw new BeginAfresh();
    } finally {
      this.#pause.apply({ kind: 'step_ended' });
    }
  }

  #accept<Result>(answer: Answer<Result>): Answer<Result> {
    if (answer.surroundings) this.display.takeSurroundings(answer.surroundings);
    this.#show(answer.progress);
    if (hasEnded(answer.progress)) throw new JobEnded();
    return answer;
  }

  #show(progress: Progress): void {
    this.#progress = this.#pause.withSignalledStatus(progress);
    this.display.showDetails(this.#progress);
  }

  #takeSignal(signal: 'wake' | 'pause' | 'resume'): void {
    this.#pause.apply({ kind: 'signal', signal });
    if (this.#pause.shouldInterrupt(Date.now())) this.#scope.cancel();
  }

  #takeCall(): void {
    if (this.#turn === 'waiting') this.#scope.cancel();
    this.#turn = 'called';
  }

  #takeRetry(progress: unknown): void {
    if (!this.#pause.mayBeRetried || !isRetryProgress(progress)) return;
    this.#pause.apply({ kind: 'retry_scheduled', until: Date.parse(progress.waiting.until) });
    if (!this.#pause.hasNews) this.#show(progress);
    else if (this.#pause.shouldInterrupt(Date.now())) this.#scope.cancel();
  }

  /**
   * The API stores its own change first. Any other is stored here at once, beside whatever the process is waiting for. A reset
   * repeats old signals, so the activity decides from the history whether this one still counts.
   */
  async #changeStatus(signal: 'pause' | 'resume', input: StatusSignal | undefined): Promise<void> {
    this.#takeSignal(signal);
    this.#show(this.#progress);
    if (input?.stored !== true) await CancellationScope.nonCancellable(() => this.#storeSignals(signal));
  }

  async #storeSignals(signal: 'pause' | 'resume'): Promise<void> {
    // As after a pause through the API, a read that is under way may end first, so that a paused job's count stands still.
    const isReading = (): boolean => this.#pause.isReading(Date.now());
    if (isReading())
      await condition(() => !isReading(), FINISHING_GRACE_MS, { summary: 'Let the read under way end' });
    const summary = signal === 'pause' ? 'Pause' : 'Resume';
    await storeSignals.executeWithOptions({ summary }, [{ jobId: this.ref.jobId }]);
  }
}
