import { join } from 'node:path';
import type { Fault } from './faults.js';
import { Journal } from './journal.js';
import { type SessionChange, Sessions, withHashedCookie } from './sessions.js';
import { Activity, type ActivityChange } from './world/activity.js';
import type { Company, Opening } from './world/companies.js';
import type { NewPost, NewResponse } from './world/feed.js';
import { idFor } from './world/mailbox.js';
import type { Member } from './world/people.js';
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
  origin?: string;
}

export type Change =
  | SessionChange
  | { type: 'edit_member'; member: number; change: MemberChange }
  | { type: 'activity'; owner: number; change: ActivityChange }
  /** The owner's invitation is accepted, if it is still open. */
  | { type: 'accept'; owner: number; member: number; at: number }
  | { type: 'connect'; owner: number; member: number; at: number }
  | { type: 'hire'; company: Company; start: number; count: number; title?: string }
  | { type: 'post_job'; opening: Opening }
  | { type: 'change_job'; member: number; title: string; company: Company; at: number }
  | { type: 'rename_company'; id: string; name: string }
  | { type: 'post'; post: NewPost }
  | { type: 'respond'; response: NewResponse }
  | { type: 'later'; at: number; change: Change }
  | { type: 'tick'; at: number };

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
  /** When the world last changed, or was made to misbehave. Looking at it does not count. */
  changedAt: number;
  #lastMoment = 0;
  readonly #changes: Journal<Change>;
  readonly #activities = new Map<number, Activity>();
  /** Soonest first. */
  readonly #coming: { at: number; change: Change }[] = [];

  constructor({ seed, people, now, stateDir }: StateOptions) {
    this.world = new World(seed, people);
    this.now = now;
    this.changedAt = now();
    this.requests = new Journal(stateDir && join(stateDir, 'requests.jsonl'), REQUESTS_KEPT);
    this.#changes = new Journal(stateDir && join(stateDir, 'changes.jsonl'));
    this.#changes.revise(withHashedCookie);
    for (const change of this.#changes.entries) {
      try {
        this.#apply(change);
      } catch {
        // A change that is damaged, or that builds on a lost one, must not cost the rest of the world.
      }
    }
  }

  /** The present time, but never the same twice, so that two messages written within a millisecond keep their order. */
  nextMoment(): number {
    this.#lastMoment = Math.max(this.now(), this.#lastMoment + 1);
    return this.#lastMoment;
  }

  activityOf({ index }: Pick<Member, 'index'>): Activity {
    const activity = this.#activities.get(index) ?? new Activity(index);
    this.#activities.set(index, activity);
    return activity;
  }

  commit(given: Change): void {
    const change = withHashedCookie(given);
    this.changedAt = this.now();
    this.#changes.add(change);
    this.#apply(change);
  }

  setFaults(faults: Fault[]): void {
    this.changedAt = this.now();
    this.faults = faults;
  }

  act(owner: Member, change: ActivityChange, at?: number): void {
    const now: Change = { type: 'activity', owner: owner.index, change };
    this.commit(at === undefined || at <= this.now() ? now : { type: 'later', at, change: now });
  }

  /** Lets happen whatever has fallen due. The sandbox has no timers, so it follows any clock. */
  catchUp(): void {
    const at = this.now();
    if ((this.#coming[0]?.at ?? Infinity) <= at) this.commit({ type: 'tick', at });
  }

  #apply(change: Change): void {
    switch (change.type) {
      case 'edit_member':
        this.world.change(change.member, change.change);
        break;
      case 'activity':
        this.activityOf({ index: change.owner }).apply(change.change);
        break;
      case 'accept':
        this.#accept(change);
        break;
      case 'connect':
        this.world.connect(change.owner, change.member, change.at);
        break;
      case 'hire':
        this.world.hire(change.company, change.start, change.count, change.title);
        break;
      case 'post_job':
        this.world.postedJobs.unshift(change.opening);
        break;
      case 'change_job':
        this.world.changeJob(change.member, change, change.at);
        break;
      case 'rename_company':
        this.world.companyNames.set(change.id, change.name);
        break;
      case 'post':
        this.world.feed.addPost(change.post);
        break;
      case 'respond':
        this.world.feed.addResponse(change.response);
        break;
      case 'later':
        this.#coming.splice(this.#coming.findLastIndex(({ at }) => at <= change.at) + 1, 0, change);
        break;
      case 'tick':
        for (const due of this.#coming.splice(0, this.#coming.findLastIndex(({ at }) => at <= change.at) + 1))
          this.#apply(due.change);
        break;
      default:
        this.sessions.apply(change);
    }
  }

  #accept({ owner, member, at }: Extract<Change, { type: 'accept' }>): void {
    const activity = this.activityOf({ index: owner });
    const invitation = activity.sent.get(member);
    if (!invitation) return;
    activity.apply({ type: 'uninvite', direction: 'sent', member });
    this.world.connect(owner, member, at);
    if (!invitation.note) return;
    // The note becomes a message from the owner, with no token.
    const { id = idFor(owner, member, 'plain') } = activity.mailbox.threadWith(member) ?? {};
    const message = { id: idFor(invitation.id), from: owner, at, text: invitation.note };
    activity.apply({ type: 'message', thread: { id, kind: 'plain', others: [member] }, message });
  }
}
