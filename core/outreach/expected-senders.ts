import { workingSenders } from '../accounts/holds.js';
import { type Account, getAccount } from '../accounts/store/accounts.js';
import type { Db } from '../store/database.js';
import type { NewOutreach } from './create.js';
import { mayChangeSender } from './lead-state.js';
import { roomiestOf, roomOf } from './sender-room.js';
import { findOpenLeads, type Lead } from './store/leads.js';

export interface ExpectedSender {
  account: Account;
  /** False if the lead will go to whichever sender first has room, of which this is the likeliest. */
  isCertain: boolean;
}

/** Shares out a list as the campaign would. It must be asked in the list's order, and only about those who will not be skipped. */
export class ExpectedSenders {
  readonly #working: readonly Account[];
  readonly #rooms: Map<string, number>;
  readonly #known: Map<string, Account>;

  static async of(db: Db, outreach: NewOutreach, campaignId: string | null): Promise<ExpectedSenders> {
    const open = campaignId ? await findOpenLeads(db, campaignId) : [];
    const former: Account[] = [];
    for (const id of new Set(open.flatMap(({ accountId }) => accountId ?? [])))
      if (!outreach.senders.some((sender) => sender.id === id)) former.push(await getAccount(db, id));
    return new ExpectedSenders(outreach, former, open.length > 0);
  }

  private constructor(
    private readonly outreach: NewOutreach,
    former: readonly Account[],
    /** Leads that are under way take and give up room at any moment. */
    private readonly isUnderWay: boolean,
  ) {
    this.#working = workingSenders(outreach.senders);
    this.#rooms = new Map(this.#working.map(({ id }) => [id, roomOf(outreach.settings)]));
    this.#known = new Map([...outreach.senders, ...former].map((sender) => [sender.id, sender]));
  }

  /** `tiedTo` is the sender, if any, that the person is connected to or invited by. */
  take(lead: Lead | undefined, tiedTo: string | undefined): ExpectedSender {
    const own = this.#known.get(lead?.accountId ?? '');
    if (lead && own && (!mayChangeSender(lead) || this.outreach.senders.includes(own)))
      return { account: own, isCertain: true };

    const id = tiedTo ?? roomiestOf(this.#rooms) ?? '';
    const room = this.#rooms.get(id);
    if (room !== undefined) this.#rooms.set(id, room - 1);
    const isTakenAtOnce = !this.isUnderWay && (room ?? 0) > 0;
    return {
      account: this.#known.get(id) as Account,
      isCertain: tiedTo !== undefined || this.#working.length === 1 || isTakenAtOnce,
    };
  }
}
