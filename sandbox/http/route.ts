import type { Effect } from '../faults.js';
import type { State } from '../state.js';
import type { Member } from '../world/people.js';
import { BadRequest, valueAt } from './restli.js';

export interface Reply {
  status: number;
  body?: unknown;
  headers?: Record<string, string | string[]>;
}

/** Ends a request with this reply as it is. */
export class Refusal extends Error {
  constructor(readonly reply: Reply) {
    super(`HTTP ${reply.status}`);
  }
}

const PAST_THE_END = 2400;

export class Asked {
  constructor(
    readonly method: string,
    readonly path: string,
    /** The query's parameters, and the JSON body under `body`. */
    readonly input: Record<string, unknown>,
    private readonly servedPage: { start?: number; count?: number } = {},
  ) {}

  text(path: string): string | undefined {
    const value = valueAt(this.input, path);
    return typeof value === 'string' ? value : undefined;
  }

  needs(path: string): string {
    const value = this.text(path);
    if (value === undefined) throw new BadRequest(`${path} is missing`);
    return value;
  }

  page(within = '', defaultCount = 10): { start: number; count: number } {
    const page = {
      start: Number(this.text(`${within}start`) ?? 0),
      count: Number(this.text(`${within}count`) ?? defaultCount),
    };
    if (!(page.start >= 0 && page.count >= 0 && page.count <= 100)) throw new BadRequest('Bad paging');
    return { ...page, ...this.servedPage };
  }

  /** The same request, for which a fault may serve a page from past the end, or only the page's first row. */
  under(effect: Effect['type'] | undefined): Asked {
    if (effect !== 'empty_page' && effect !== 'short_page') return this;
    const served = effect === 'empty_page' ? { start: PAST_THE_END } : { count: 1 };
    return new Asked(this.method, this.path, this.input, served);
  }

  isQuery(name: string, ...hashes: string[]): boolean {
    return this.path.endsWith('graphql') && hashes.some((hash) => this.text('queryId') === `${name}.${hash}`);
  }

  hasDecoration(...names: string[]): boolean {
    return names.some((name) => this.text('decorationId') === `com.linkedin.voyager.dash.deco.${name}`);
  }
}

export interface Visit {
  asked: Asked;
  state: State;
  viewer: Member;
  subject: Member | undefined;
  cookies: Record<string, string>;
  /** Under which the caller has reached the sandbox. */
  origin: string;
  /** A fault that changes the route's own answer. */
  effect: Effect['type'] | undefined;
}

export interface Route {
  /** Its name in the request log and in faults. */
  operation: string;
  method?: 'POST' | 'PUT';
  matches(asked: Asked): boolean;
  /** The id or URN of the member that the request is about. */
  about?(asked: Asked): string | undefined;
  /** The data of a 200, which is rendered in the form that the caller accepts. */
  answer(visit: Visit): unknown;
}

export function visibleSubject({ subject, viewer }: Visit): Member {
  if (subject && (!subject.hidden || subject === viewer)) return subject;
  const exceptionClass = 'com.linkedin.voyager.common.VoyagerUserVisibleException';
  throw new Refusal({
    status: 403,
    body: { exceptionClass, message: "This profile can't be accessed", status: 403 },
  });
}

export function orMissing<T>(thing: T | undefined): T {
  if (thing === undefined) throw new Refusal({ status: 404, body: { status: 404 } });
  return thing;
}
