import { HOUR } from '../core/time.js';
import { ABOUT_ONE_THING, type FailureKind, LinkedInError } from './errors.js';
import type { Ids } from './ids.js';
import type { Intent } from './provider.js';
import type { Http, VoyagerRequest, VoyagerWrite } from './wire/http.js';
import { Node } from './wire/node.js';

/** One way to read something. `parse` throws if the answer is not what this way should give. */
export interface Strategy<T> {
  name: string;
  request: VoyagerRequest;
  parse(root: Node, body: unknown): T;
}

/** What a resource file needs in order to make its requests. */
export interface Wire {
  http: Http;
  ids: Ids;
  ownerId: string;
  /** The result of the first strategy that works. */
  firstOf<T>(operation: string, strategies: readonly Strategy<T>[]): Promise<T>;
}

/** One odd answer may be about one person, so a strategy is set back only when it fails again. */
const MISSES_TO_DEMOTE = 2;
const DEMOTED_FOR_MS = HOUR;

/** Remembers which strategies LinkedIn has retired, so that every read does not begin with a refused request. */
export class StrategyRunner {
  readonly #misses = new Map<string, { count: number; at: number }>();

  constructor(private readonly onFallback: (operation: string, strategy: string) => void) {}

  async firstOf<T>(http: Http, operation: string, strategies: readonly Strategy<T>[]): Promise<T> {
    const keyOf = ({ name }: Strategy<T>): string => `${operation} ${name}`;
    const ordered = strategies.toSorted(
      (first, second) => Number(this.#isDemoted(keyOf(first))) - Number(this.#isDemoted(keyOf(second))),
    );
    const failures: LinkedInError[] = [];
    for (const [index, strategy] of ordered.entries()) {
      try {
        const body = await http.read(strategy.request);
        const result = strategy.parse(Node.of(body), body);
        this.#misses.delete(keyOf(strategy));
        for (const missed of ordered.slice(0, index).map(keyOf)) {
          this.#misses.set(missed, { count: (this.#misses.get(missed)?.count ?? 0) + 1, at: Date.now() });
        }
        if (index > 0) this.onFallback(operation, strategy.name);
        return result;
      } catch (error) {
        if (!(error instanceof LinkedInError) || error.kind !== 'unexpected') throw error;
        failures.push(error);
      }
    }
    throw new LinkedInError(
      'unexpected',
      `No way to read ${operation} worked. ${failures.at(-1)?.message ?? 'No id is set for it.'}`,
      { isMissing: failures[0]?.details.isMissing },
    );
  }

  #isDemoted(key: string): boolean {
    const misses = this.#misses.get(key);
    return (
      misses !== undefined && misses.count >= MISSES_TO_DEMOTE && Date.now() - misses.at < DEMOTED_FOR_MS
    );
  }
}

/** For a read that only adds to an answer. What concerns the whole account still stops the work. */
export async function optional<T>(
  read: Promise<T>,
  forgiven: readonly FailureKind[] = ABOUT_ONE_THING,
): Promise<T | null> {
  try {
    return await read;
  } catch (error) {
    if (error instanceof LinkedInError && forgiven.includes(error.kind)) return null;
    throw error;
  }
}

/** A write goes by a second route only after the first clearly refused it in the way of a retired one. */
export async function firstWrite(
  http: Http,
  [request, ...others]: readonly VoyagerWrite[],
  intent: Intent,
): Promise<Node> {
  if (!request) throw new LinkedInError('unexpected', 'No id is set for this write.');
  try {
    return await http.write(request, intent);
  } catch (error) {
    if (others.length === 0 || !(error instanceof LinkedInError) || error.kind !== 'unexpected') throw error;
    return firstWrite(http, others, intent);
  }
}

/** Gives null for a thing that LinkedIn says it does not have. */
export function unlessMissing<T>(read: Promise<T>): Promise<T | null> {
  return read.catch((error: unknown) => {
    if (error instanceof LinkedInError && error.details.isMissing) return null;
    throw error;
  });
}
