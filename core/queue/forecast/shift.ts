import type { Span } from '../../pacing/calendar.js';
import type { Breaks } from '../../pacing/pace.js';
import { withLongBreaks, withoutLongBreaks } from '../../pacing/step-time.js';

/** The working hours of one day, from some time on. */
export class Shift {
  /** How much work fits between its long breaks. */
  readonly workMs: number;
  readonly #spans: Span[];
  readonly #breaks: Breaks | null;

  constructor(spans: readonly Span[], from: number, breaks: Breaks | null) {
    this.#spans = spans
      .filter(({ end }) => end > from)
      .map(({ start, end }) => ({ start: Math.max(start, from), end }));
    this.#breaks = breaks;
    const lengthMs = this.#spans.reduce((sum, { start, end }) => sum + end - start, 0);
    this.workMs = withoutLongBreaks(breaks, lengthMs);
  }

  /** Undefined on a day without work. */
  get closesAt(): number | undefined {
    return this.#spans.at(-1)?.end;
  }

  /** The time by which so much work is done. */
  timeAfter(workMs: number): number {
    let elapsedMs = withLongBreaks(this.#breaks, workMs);
    for (const { start, end } of this.#spans) {
      if (start + elapsedMs <= end) return start + elapsedMs;
      elapsedMs -= end - start;
    }
    return this.closesAt ?? 0;
  }
}
