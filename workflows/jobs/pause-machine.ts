import type { Risk } from '../../activities/jobs/step.js';
import type { Progress } from '../../core/jobs/job.js';
import { hasEnded } from '../../core/jobs/job.js';
import { explain } from '../../core/jobs/waiting.js';

/** What signals have said since the process last read Postgres. A pause or resume outranks a wake, and the later of the two wins. */
type News = 'none' | 'wake' | 'pause' | 'resume';

/** What the process is doing on LinkedIn. A read that is `retrying` waits for its next attempt until that time. */
type Activity = { kind: 'idle' } | { kind: Risk } | { kind: 'retrying'; until: number };

export type PauseEvent =
  | { kind: 'signal'; signal: Exclude<News, 'none'> }
  | { kind: 'reloading' }
  | { kind: 'step_started'; risk: Risk }
  | { kind: 'retry_scheduled'; until: number }
  | { kind: 'step_ended' };

/** Decides what a pause, a resume or a wake may interrupt, and what the `progress` query shows meanwhile. It calls nothing of Temporal's. */
export class PauseMachine {
  #news: News = 'none';
  #activity: Activity = { kind: 'idle' };

  apply(event: PauseEvent): void {
    switch (event.kind) {
      case 'signal':
        if (event.signal !== 'wake' || this.#news === 'none') this.#news = event.signal;
        return;
      case 'reloading':
        this.#news = 'none';
        return;
      case 'step_started':
        this.#activity = { kind: event.risk };
        return;
      case 'retry_scheduled':
        if (this.mayBeRetried) this.#activity = { kind: 'retrying', until: event.until };
        return;
      case 'step_ended':
        this.#activity = { kind: 'idle' };
        return;
    }
  }

  /** The process must read Postgres again before it takes another step. */
  get hasNews(): boolean {
    return this.#news !== 'none';
  }

  /** Only a read is ever repeated by Temporal. */
  get mayBeRetried(): boolean {
    return this.#activity.kind === 'read' || this.#activity.kind === 'retrying';
  }

  /** Whether an attempt of a read is making its requests. */
  isReading(now: number): boolean {
    return this.mayBeRetried && !this.#isBetweenAttempts(now);
  }

  /** News ends a timer, and the wait between two attempts, which may be an hour long. An attempt itself runs to its end. */
  shouldInterrupt(now: number): boolean {
    return this.hasNews && (this.#activity.kind === 'idle' || this.#isBetweenAttempts(now));
  }

  /** Shows a pause or resume at once, since an answer that was already on its way does not know of it. */
  withSignalledStatus(progress: Progress): Progress {
    if (hasEnded(progress)) return progress;
    if (this.#news === 'pause' && progress.status !== 'paused')
      return {
        ...progress,
        status: 'paused',
        waiting: explain({ reason: 'paused', until: null }),
        eta: null,
      };
    if (this.#news === 'resume' && progress.status !== 'running')
      return { ...progress, status: 'running', waiting: null, eta: null };
    return progress;
  }

  #isBetweenAttempts(now: number): boolean {
    return this.#activity.kind === 'retrying' && now < this.#activity.until;
  }
}
