import { join } from 'node:path';
import type { Fault } from './faults.js';
import { Journal } from './journal.js';
import { type SessionChange, Sessions } from './sessions.js';
import { type MemberChange, World } from './world/world.js';

export interface LoggedRequest {
  seq: number;
  at: number;
  viewer: string | null;
  operation: string;
  /** The member that the request is about. */
  subject: string | null;
  method: string;
  url: string;
  /** Zero if the request got no answer, or none yet. */
  status: number;
  userAgent: string | null;
  lidc: string | null;
}

export type Change = SessionChange | { type: 'edit_member'; member: number; change: MemberChange };

export interface StateOptions {
  seed: number;
  people: number;
  now(): number;
  stateDir?: string;
}

const REQUESTS_KEPT = 200_000;

/** The world and all that has happened in it. Every lasting change goes through `commit`. */
export class State {
  readonly world: World;
  readonly sessions = new Sessions();
  readonly requests: Journal<LoggedRequest>;
  readonly now: () => number;
  faults: Fault[] = [];
  readonly #changes: Journal<Change>;

  constructor({ seed, people, now, stateDir }: StateOptions) {
    this.world = new World(seed, people);
    this.now = now;
    this.requests = new Journal(stateDir && join(stateDir, 'requests.jsonl'), REQUESTS_KEPT);
    this.#changes = new Journal(stateDir && join(stateDir, 'changes.jsonl'));
    for (const change of this.#changes.entries) this.#apply(change);
  }

  commit(change: Change): void {
    this.#changes.add(change);
    this.#apply(change);
  }

  #apply(change: Change): void {
    if (change.type === 'edit_member') this.world.change(change.member, change.change);
    else this.sessions.apply(change);
  }
}
