import { ACCOUNT_NAMES, ACCOUNTS, type Account, type Person, type Tenant } from './cast.js';
import { type Fact, type Facts, OUTSIDE, type Pace } from './facts.js';

/** The model: a story's facts up to one moment, and what follows from them. */
export class Past {
  readonly #facts: Fact[];
  /** The span that a restore has made Andante forget. */
  readonly #lost: { from: number; to: number } | undefined;

  constructor(
    facts: readonly Fact[],
    readonly now: number,
  ) {
    const sofar = facts.filter(({ asked }) => asked <= now);
    const [backup, restore] = ['backedUp', 'restored'].map((name) => sofar.find(({ type }) => type === name));
    this.#lost = backup && restore && { from: backup.asked, to: restore.asked };
    this.#facts = sofar.filter(({ type, asked }) => OUTSIDE.has(type) || !this.isForgotten(asked));
  }

  isForgotten(at: number): boolean {
    return this.#lost !== undefined && at >= this.#lost.from && at < this.#lost.to;
  }

  /** Oldest first. */
  all<Type extends keyof Facts>(type: Type, like: Partial<Facts[Type]> = {}): Fact<Type>[] {
    const wanted = Object.entries({ ...like, type });
    return this.#facts.filter((fact) =>
      wanted.every(([key, value]) => fact[key as keyof Fact] === value),
    ) as Fact<Type>[];
  }

  last<Type extends keyof Facts>(type: Type, like: Partial<Facts[Type]> = {}): Fact<Type> | undefined {
    return this.all(type, like).at(-1);
  }

  /** Those that came after the last of `undoing`. */
  standing<Standing extends Fact>(facts: Standing[], undoing: Fact | undefined): Standing[] {
    return undoing ? facts.filter((fact) => this.#facts.indexOf(fact) > this.#facts.indexOf(undoing)) : facts;
  }

  /** When the account was made, unless it has been deleted since. */
  madeAt(account: Account): number | undefined {
    const made = this.all('connected', { account, isNew: true });
    return this.standing(made, this.last('deleted', { account }))[0]?.asked;
  }

  isSignedIn(account: Account): boolean {
    const signOut = this.last('signedOut', { member: ACCOUNTS[account].member });
    const sessions = this.standing(this.all('connected', { account }), signOut);
    return this.madeAt(account) !== undefined && sessions.length > 0;
  }

  signedIn(tenant?: Tenant): Account[] {
    return ACCOUNT_NAMES.filter(
      (account) =>
        this.isSignedIn(account) && (tenant ?? ACCOUNTS[account].tenant) === ACCOUNTS[account].tenant,
    );
  }

  paceOf(account: Account): Pace {
    return this.last('paced', { account })?.pace ?? {};
  }

  /** Each pace that the account has had since then. */
  pacesSince(account: Account, since: number): Pace[] {
    const changes = this.all('paced', { account });
    const first = changes.findLastIndex(({ answered }) => answered < since);
    return changes.slice(Math.max(0, first)).map(({ pace }) => pace);
  }

  hadFaults(account: Account): boolean {
    return this.last('fault', { member: ACCOUNTS[account].member }) !== undefined;
  }

  /** The restore or the call since which the tenant's writes are held. */
  holdOn(tenant: Tenant): Fact | undefined {
    const holds = [...this.all('restored'), ...this.all('held', { tenant })];
    return this.standing(holds, this.last('released', { tenant }))[0];
  }

  /** The pause or cancellation that a campaign or a feed is under. */
  haltOf(id: string): Fact<'controlled'> | undefined {
    const pauses = this.all('controlled', { id, command: 'pause' });
    return (
      this.all('controlled', { id, command: 'cancel' })[0] ??
      this.standing(pauses, this.last('controlled', { id, command: 'resume' }))[0]
    );
  }

  /** Those that have not been deleted. */
  schedules(): Fact<'scheduled'>[] {
    return this.all('scheduled').filter(({ id }) => !this.last('unscheduled', { id }));
  }

  /** Whether its steps have ever been moved or removed, so that a lead need not get them all. */
  wasRearranged({ id }: Fact<'campaign'>): boolean {
    return this.last('edited', { id, isRearranged: true }) !== undefined;
  }

  /** The pauses and days off that the account is under. */
  restsOf(account: Account): Fact<'rested'>[] {
    const sinceWork = this.standing(this.all('rested', { account }), this.last('backAtWork', { account }));
    return this.standing(sinceWork, this.last('deleted', { account }));
  }

  sendersEver({ id, senders }: Fact<'campaign'>): Account[] {
    return [...new Set([...senders, ...this.all('sendersChanged', { id }).flatMap((fact) => fact.senders)])];
  }

  /** An account that was deleted and connected again is another account. */
  sendersLeft(campaign: Fact<'campaign'>): Account[] {
    const { senders, asked } = this.last('sendersChanged', { id: campaign.id }) ?? campaign;
    return senders.filter((account) => (this.madeAt(account) ?? Infinity) < asked);
  }

  /** The first time at which the person may have been in the campaign. */
  enteredAt({ list, asked }: Fact<'campaign'>, person: Person): number | undefined {
    const sources = [...this.all('feed', { list }), ...this.all('listed', { list })];
    const first = sources.find(({ people }) => people.includes(person));
    return first && Math.max(asked, first.asked);
  }
}
