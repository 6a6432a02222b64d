import { findMemberAccounts } from '../accounts/store/accounts.js';
import type { Budget, Spending } from '../pacing/budget.js';
import type { Db } from '../store/database.js';
import type { Contender } from './entry.js';
import { expectTurns } from './outlook.js';
import { AccountRules } from './rules.js';
import { readEntries, readHeads } from './store/entries.js';

/** Reads accounts' queues as of one moment, without locks. It reads each account and each of its budgets once. */
export class QueueView {
  readonly #rules = new Map<string, AccountRules | undefined>();

  constructor(
    private readonly db: Db,
    private readonly now: number,
  ) {}

  /** The first entry of each line, with what the account's rules say of it. */
  async headsOf(accountId: string): Promise<Contender[]> {
    const heads = await readHeads(this.db, accountId, null);
    const rules = heads.length > 0 && (await this.#rulesOf(accountId));
    return rules ? rules.judge(heads) : [];
  }

  /** All entries in the order of their expected turns, with the reason for which each job waits. */
  async entriesOf(accountId: string): Promise<Contender[]> {
    const entries = await readEntries(this.db, accountId);
    const rules = entries.length > 0 && (await this.#rulesOf(accountId));
    if (!rules) return [];
    const spending = new Map<Budget, Spending>();
    for (const budget of new Set(entries.map(({ turn }) => turn.kind)))
      if (budget !== 'other') spending.set(budget, await rules.spendingOf(budget));
    return expectTurns(rules.member.account, await rules.judge(entries), spending, this.now);
  }

  /** Gives nothing if the account has been deleted. */
  async #rulesOf(accountId: string): Promise<AccountRules | undefined> {
    if (!this.#rules.has(accountId)) {
      const member = await findMemberAccounts(this.db, accountId);
      this.#rules.set(accountId, member && new AccountRules(this.db, member, this.now));
    }
    return this.#rules.get(accountId);
  }
}
