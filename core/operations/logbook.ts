import { type Clock, systemClock } from '../time.js';
import { type Failing, type Healths, healthAfter, restOf, type Verdict } from './health.js';
import type { Operation } from './operations.js';

/** One strategy's response that could not be read. */
export interface Miss {
  operation: Operation;
  strategy: string;
  status: number;
  error: string;
  /** The response with every name, id and text replaced, if it had a body that could be parsed. */
  shape: unknown;
}

/** What one step finds out about LinkedIn's operations. It is stored with the step's result. */
export class Logbook {
  readonly verdicts: { operation: Operation; verdict: Verdict; at: number }[] = [];
  readonly misses: Miss[] = [];
  readonly #changed: Healths = {};

  constructor(
    private readonly stored: Healths = {},
    private readonly clock: Clock = systemClock,
    private readonly isByHand = false,
  ) {}

  failing(operation: Operation): Failing | undefined {
    return (this.#changed[operation] ?? this.stored[operation])?.failing;
  }

  isResting(operation: Operation): boolean {
    const failing = this.failing(operation);
    return failing !== undefined && restOf({ failing }, { isByHand: this.isByHand }) > this.clock.now();
  }

  note(operation: Operation, verdict: Verdict): void {
    const at = this.clock.now();
    this.verdicts.push({ operation, verdict, at });
    this.#changed[operation] = healthAfter(this.#changed[operation] ?? this.stored[operation], verdict, at);
  }
}
