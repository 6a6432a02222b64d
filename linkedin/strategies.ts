import type { Ids } from '../core/operations/ids.js';
import type { Operation } from '../core/operations/operations.js';
import { ABOUT_ONE_THING, type FailureKind, LinkedInError } from './errors.js';
import type { Intent } from './provider.js';
import type { Http, VoyagerRequest, VoyagerWrite } from './wire/http.js';
import type { Node } from './wire/node.js';

/** One way to read something. `parse` throws if the response is not what this way should give. */
export interface Strategy<T> {
  name: string;
  request: VoyagerRequest;
  parse(root: Node, body: unknown): T;
  /** It gives less than those before it. */
  isDegraded?: true;
}

/** What helps to tell a retired operation from one thing that cannot be read. */
export interface About {
  /** The thing that is asked for. Its repeated failure alone does not rest the operation. */
  subject?: string;
  /** The same read of something that is sure to be there, which is tried when a subject fails again. */
  control?(): readonly Strategy<unknown>[];
  /** A 404 means that there is no such thing. */
  mayBeMissing?: true;
}

/** What a resource file needs in order to make its requests. */
export interface Wire {
  http: Http;
  ids: Ids;
  ownerId: string;
  /** The result of the first strategy that works. */
  firstOf<T>(operation: Operation, strategies: readonly Strategy<T>[], about?: About): Promise<T>;
}

/** For a read that only adds to a response. What concerns the whole account still stops the work. */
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
