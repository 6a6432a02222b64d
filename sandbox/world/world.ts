import { type Company, inventOpenings, type Opening } from './companies.js';
import { Dice } from './dice.js';
import { Feed } from './feed.js';
import { type Career, indexIn, inventCareer, inventMember, type Member } from './people.js';
import { TRADES } from './vocabulary.js';

export type MemberChange = Partial<
  Pick<
    Member,
    | 'firstName'
    | 'lastName'
    | 'headline'
    | 'title'
    | 'publicId'
    | 'hidden'
    | 'openProfile'
    | 'emailRequired'
    | 'otherJobs'
  >
>;

export const SMALLEST_WORLD = 200;
const CONNECTION_PAIRS = 25;

/** An invented population. People are made when first asked for, so its size costs nothing until a search. */
export class World {
  readonly postedJobs: Opening[] = [];
  readonly feed: Feed;
  /** The new names that profiles show for companies, by id. */
  readonly companyNames = new Map<string, string>();
  readonly #members = new Map<number, Member>();
  readonly #renamed = new Map<string, number>();
  /** Connections made since the world began, by member, with their times. */
  readonly #made = new Map<number, Map<number, number>>();
  /** Everyone knows the people at these distances on a ring, which makes connections mutual. */
  readonly #offsets = new Set<number>();
  readonly #secondOffsets = new Set<number>();

  constructor(
    readonly seed: number,
    readonly size: number,
  ) {
    this.feed = new Feed(seed, size);
    const dice = new Dice(seed, 'connections');
    while (this.#offsets.size < 2 * CONNECTION_PAIRS) {
      const offset = 1 + dice.below(Math.floor(size / 2) - 1);
      this.#offsets.add(offset).add(size - offset);
    }
    for (const first of this.#offsets)
      for (const second of this.#offsets) this.#secondOffsets.add((first + second) % size);
  }

  at(index: number): Member {
    const member = this.#members.get(index % this.size) ?? inventMember(this.seed, index % this.size);
    this.#members.set(member.index, member);
    return member;
  }

  all(): Member[] {
    return Array.from({ length: this.size }, (_, index) => this.at(index));
  }

  find(id: string): Member | undefined {
    const index = this.#renamed.get(id) ?? indexIn(id);
    const member = index >= 0 && index < this.size ? this.at(index) : undefined;
    return member?.memberId === id || member?.salesNavId === id || member?.publicId === id.toLowerCase()
      ? member
      : undefined;
  }

  change(index: number, change: MemberChange): void {
    Object.assign(this.at(index), change);
    if (change.publicId) this.#renamed.set(change.publicId, index);
  }

  hire(company: Company, start: number, count: number, newTitle?: string): void {
    for (let index = start; index < start + count; index++) {
      const title = newTitle ?? this.at(index).title;
      Object.assign(this.at(index), { company, title, headline: `${title} at ${company.name}` });
    }
  }

  /** Unlike `hire`, which rewrites the present position, this ends it and begins another. */
  changeJob(index: number, { title, company }: Pick<Member, 'title' | 'company'>, at: number): void {
    const member = this.at(index);
    const left = { title: member.title, company: member.company, leftAt: at };
    const leftJobs = [left, ...(member.leftJobs ?? [])];
    Object.assign(member, { title, company, headline: `${title} at ${company.name}`, leftJobs });
  }

  staffOf({ id }: Company): Member[] {
    return this.all().filter(({ company }) => company.id === id);
  }

  openingsOf(company: Company, now: number): Opening[] {
    return [
      ...this.postedJobs.filter((one) => one.company.id === company.id),
      ...inventOpenings(this.seed, company, now),
    ];
  }

  careerOf(member: Member): Career {
    const career = inventCareer(this.seed, member);
    for (const position of career.positions) {
      const name = this.companyNames.get(position.company.id);
      if (name) position.company = { ...position.company, name };
    }
    return career;
  }

  connect(first: number, second: number, at: number): void {
    this.#made.set(first, (this.#made.get(first) ?? new Map()).set(second, at));
    this.#made.set(second, (this.#made.get(second) ?? new Map()).set(first, at));
  }

  connectedAt(viewer: Member, other: Member): number | undefined {
    return this.#made.get(viewer.index)?.get(other.index);
  }

  /** Newest first. */
  connectionsOf({ index }: Member): Member[] {
    const made = [...(this.#made.get(index)?.keys() ?? [])].reverse();
    return [...made, ...[...this.#offsets].map((offset) => index + offset)].map((other) => this.at(other));
  }

  /** 0 is the viewer themselves. */
  degree(viewer: Member, other: Member): 0 | 1 | 2 | 3 {
    const offset = (other.index - viewer.index + this.size) % this.size;
    if (offset === 0) return 0;
    if (this.#offsets.has(offset) || this.connectedAt(viewer, other)) return 1;
    return this.#secondOffsets.has(offset) ? 2 : 3;
  }

  alsoViewed(member: Member): Member[] {
    const dice = new Dice(this.seed, 'also viewed', member.index);
    const peers = Array.from({ length: 8 }, () => {
      const sameTrade =
        dice.below(Math.floor(this.size / TRADES.length)) * TRADES.length + (member.index % TRADES.length);
      return this.at(dice.percent(75) ? sameTrade : dice.below(this.size));
    });
    return [...new Set(peers)].filter((peer) => peer !== member);
  }
}
