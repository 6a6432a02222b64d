import type { Client } from '@temporalio/client';
import type { User } from './user.js';

/** Work that the release has brought to a certain point. */
export interface Arranged {
  /** For what lasts only seconds, such as a request under way. */
  atLastMoment?(): Promise<unknown>;
  /** Asked just before the stop, so that no situation passes because it was already over. */
  assertStands(): Promise<unknown>;
  whileDown?(temporal: Client): Promise<unknown>;
  /** After the upgrade: sees that it still waits, releases it, and judges its end. */
  finish(): Promise<unknown>;
}

export type Situation = (user: User) => Promise<Arranged>;
