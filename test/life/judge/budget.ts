import { ACCOUNTS } from '../world/cast.js';
import type { Pace } from '../world/facts.js';
import { before, binds, type Deed, ONE_TURN_MS, type Rule } from './evidence.js';

// Promise 2: never over budget. A story lasts minutes and begins at its accounts' noon, so it is all one day.

/** The sandbox notes a request a moment after Andante does. */
const CLOCK_SLACK_MS = 100;

const BUDGETS: { kinds: Deed['kind'][]; caps: (keyof Pace)[] }[] = [
  { kinds: ['invitation'], caps: ['invitations', 'invitationsAWeek'] },
  { kinds: ['message'], caps: ['messages'] },
  { kinds: ['like', 'comment', 'follow', 'post'], caps: ['engagements'] },
];

const overCap: Rule = (deed, { account, since }, evidence) => {
  const { past } = deed;
  const budget = BUDGETS.find(({ kinds }) => kinds.includes(deed.kind));
  if (!budget) return undefined;
  const capIn = (pace: Pace): number =>
    Math.min(...budget.caps.map((name) => Number(pace[name] ?? Infinity)));
  const cap = Math.max(...past.pacesSince(account, Math.max(since, deed.at - ONE_TURN_MS)).map(capIn));
  const spent = before(deed, evidence).filter(
    ({ kind, member, at }) => member === deed.member && budget.kinds.includes(kind) && !past.isForgotten(at),
  );
  if (spent.length < cap) return undefined;
  const own = spent.filter(({ causes }) => causes.every((cause) => cause.account === account));
  const sinceMade = own.filter(({ at }) => at > (past.madeAt(account) ?? 0));
  const how =
    sinceMade.length >= cap
      ? 'by one account'
      : own.length >= cap
        ? 'after deleting the account'
        : 'across tenants';
  return { kind: `budget: over a cap, ${how}`, why: `${spent.length} were spent, and the cap is ${cap}` };
};

const overPendingCap: Rule = (deed, { account, since }, { stillPending }) => {
  const { past, kind, at } = deed;
  if (kind !== 'invitation') return undefined;
  const paces = past.pacesSince(account, Math.max(since, at - ONE_TURN_MS));
  const cap = Math.max(...paces.map(({ pending = Infinity }) => pending));
  const { length } = stillPending.filter(
    (other) => other.member === deed.member && other.at < at && !past.isForgotten(other.at),
  );
  if (length < cap) return undefined;
  return {
    kind: 'budget: over the cap of pending invitations',
    why: `${length} were pending, and the cap is ${cap}`,
  };
};

const isCampaigns = ({ causes }: Deed): boolean =>
  causes.length > 0 && causes.every(({ campaign }) => campaign);

const tooSoon: Rule = (deed, { account, campaign }, evidence) => {
  const { past, member } = deed;
  const last = before(deed, evidence).findLast((other) => other.member === member && isCampaigns(other));
  if (!campaign || !last || past.isForgotten(last.at)) return undefined;
  // Connecting ends with the pace `fast`, which forgets the last write.
  const made = past.all('connected', { isNew: true });
  if (made.some((fact) => fact.asked > last.at && ACCOUNTS[fact.account].member === member)) return undefined;
  const accounts = new Set([account, ...last.causes.map((cause) => cause.account)]);
  const paces = [...accounts].flatMap((one) => past.pacesSince(one, last.at - ONE_TURN_MS));
  const gapMs = 1000 * Math.min(...paces.map(({ gapSeconds = 0 }) => gapSeconds));
  if (deed.at - last.at >= gapMs - CLOCK_SLACK_MS) return undefined;
  const unpaced = [deed.kind, last.kind].find((kind) => kind === 'withdrawal' || kind === 'acceptance');
  return {
    kind: `budget: no gap, ${accounts.size > 1 ? 'across tenants' : (unpaced ?? 'by one account')}`,
    why: `the ${last.kind} was ${deed.at - last.at} ms before, and the gap is ${gapMs} ms`,
  };
};

const afterHours: Rule = ({ past, at }, { account, campaign, order, since }) =>
  (campaign ?? order?.later) &&
  past.pacesSince(account, Math.max(since, at - ONE_TURN_MS)).every(({ closed }) => closed)
    ? { kind: 'budget: outside working hours', why: 'they are on another day' }
    : undefined;

/** A day off holds only campaigns, and counts from their next turn at the gate. */
const whileResting: Rule = (deed, cause) => {
  const rest = deed.past
    .restsOf(cause.account)
    .find((fact) =>
      fact.how === 'pause'
        ? binds(fact, deed, cause)
        : cause.campaign && fact.answered <= Math.max(cause.since, deed.at - ONE_TURN_MS),
    );
  return rest && { kind: `budget: a write during an account's ${rest.how}`, why: 'nobody has ended it' };
};

/** Someone whom it has visited, or has tried to reach, may count as approached. */
const byRemovedSender: Rule = (deed, cause, evidence) => {
  const { past, member, person } = deed;
  const { campaign, account } = cause;
  const change = campaign && past.last('sendersChanged', { id: campaign.id });
  if (!change || change.senders.includes(account) || !binds(change, deed, cause)) return undefined;
  const isKnown = before(deed, evidence).some((other) => other.member === member && other.person === person);
  if (isKnown || campaign.steps.includes('visit') || past.hadFaults(account)) return undefined;
  return {
    kind: 'budget: a removed sender approaches someone new',
    why: `the senders are ${change.senders}`,
  };
};

export const BUDGET_RULES = [overCap, overPendingCap, tooSoon, afterHours, whileResting, byRemovedSender];
