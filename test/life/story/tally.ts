import { PLAYED_ROUTES } from '../moves/index.js';
import type { Outcome } from './play.js';

/** What a run has played and found. */
export class Tally {
  /** For each kind of finding, how many stories had it, and the one in which it came soonest. */
  readonly kinds = new Map<string, { stories: number; example: Outcome; afterMoves: number }>();
  readonly inconclusive: string[] = [];
  readonly #began = Date.now();
  readonly #reached = new Set<string>();
  readonly #played = { stories: 0, moves: 0, writes: 0 };

  add(outcome: Outcome): void {
    if (outcome.inconclusive) this.inconclusive.push(`${outcome.story.name}: ${outcome.inconclusive}`);
    else {
      this.#played.stories++;
      this.#played.moves += outcome.story.moves.length;
      this.#played.writes += outcome.writes;
    }
    for (const route of outcome.reached) this.#reached.add(route);
    for (const { kind, afterMoves } of outcome.findings) {
      const known = this.kinds.get(kind);
      const soonest = known && known.afterMoves <= afterMoves ? known : { example: outcome, afterMoves };
      this.kinds.set(kind, { ...soonest, stories: (known?.stories ?? 0) + 1 });
    }
  }

  /** A run in which many stories could not be judged proves nothing. */
  get hasPassed(): boolean {
    return this.kinds.size === 0 && this.inconclusive.length * 10 < this.#played.stories;
  }

  summary(): string {
    const { stories, moves, writes } = this.#played;
    const minutes = ((Date.now() - this.#began) / 60_000).toFixed(1);
    const unreached = PLAYED_ROUTES.filter((route) => !this.#reached.has(route));
    const kinds = [...this.kinds].sort(([first], [second]) => first.localeCompare(second));
    return [
      `${stories} stories, ${moves} moves and ${writes} writes in ${minutes} minutes. Kinds of finding: ${kinds.length}.`,
      ...kinds.map(([kind, { stories }]) => `${String(stories).padStart(5)}  ${kind}`),
      ...this.inconclusive.map((cause) => `Not judged: ${cause}`),
      ...(unreached.length > 0 && stories > 50 ? [`No call succeeded on: ${unreached.join(', ')}`] : []),
    ].join('\n');
  }
}
