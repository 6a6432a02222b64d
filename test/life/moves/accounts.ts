import type { Reply } from '../world/api.js';
import { ACCOUNT_NAMES, ACCOUNTS, type Account } from '../world/cast.js';
import type { Pace } from '../world/facts.js';
import { Inconclusive } from '../world/finding.js';
import type { Life } from '../world/life.js';
import { HOUR, msToFullHour, zoneAtHour } from '../world/zones.js';
import { account, member, move, oneOf, yes } from './move.js';

const NO_LIMIT = 100_000;
const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];

const paceOptions = {
  invitations: oneOf(1, 1, 2),
  invitationsAWeek: oneOf(2, 3),
  pending: oneOf(2, 3),
  messages: oneOf(1, 2),
  engagements: oneOf(1, 2),
  gapSeconds: oneOf(2),
  readGapSeconds: oneOf(1),
  pollsOften: yes,
};

const gapOf = (seconds = 0): object[] => [{ weight: 1, minSeconds: seconds, maxSeconds: seconds }];

async function setPace(life: Life, account: Account, pace: Pace & { pollsOften?: boolean }): Promise<void> {
  const readGap = gapOf(pace.readGapSeconds);
  const farDay = WEEKDAYS[(new Date().getUTCDay() + 3) % 7];
  const body = {
    pace: {
      caps: {
        invitationsPerDay: pace.invitations ?? NO_LIMIT,
        invitationsPerWeek: pace.invitationsAWeek ?? NO_LIMIT,
        pendingInvitations: pace.pending ?? NO_LIMIT,
        messagesPerDay: pace.messages ?? NO_LIMIT,
        engagementsPerDay: pace.engagements ?? NO_LIMIT,
      },
      gaps: { write: gapOf(pace.gapSeconds), profile: readGap, search: readGap, other: readGap },
      workingHours: pace.closed ? { days: [farDay], from: '09:00', to: '18:00' } : null,
      inboxPollSeconds: pace.pollsOften ? 4 : 3600,
      confirmMinutes: 0.05,
    },
  };
  const reply = await life.call('PATCH /accounts/:userId', { account, params: [account], body });
  if (reply.ok) life.note('paced', { account, pace }, reply);
}

async function postCookies(life: Life, account: Account, isNew: boolean): Promise<boolean> {
  const { cookies } = await life.sandbox.signIn({ member: life.cast.ids[ACCOUNTS[account].member].index });
  life.cookies.push(/li_at=([^;]+)/.exec(cookies)?.[1] ?? cookies);
  const body = { cookies, ...(isNew && { timeZone: zoneAtHour(12) }) };
  const reply = await life.finish(await life.call('POST /session', { account, body }), { account });
  if (reply.answered === Infinity) throw new Inconclusive('The session check did not end.');
  const isValid = (reply as Reply<{ sessionValid?: boolean }>).data?.sessionValid === true;
  if (isValid) life.note('connected', { account, isNew }, reply);
  return isValid;
}

export async function endRests(life: Life, asAgent = life.asAgent): Promise<void> {
  const body = { paused: false, pace: { daysOff: [] } };
  for (const account of ACCOUNT_NAMES.filter((one) => life.past.restsOf(one).length > 0)) {
    const reply = await life.call('PATCH /accounts/:userId', { account, params: [account], body }, asAgent);
    if (reply.ok) life.note('backAtWork', { account }, reply);
  }
}

export const ACCOUNT_MOVES = {
  connect: move({
    routes: ['POST /session'],
    weight: 3,
    args: { account: oneOf<Account>('ann', 'bob', 'twin') },
    options: paceOptions,
    async play(life, { account, ...pace }) {
      if (life.past.madeAt(account) || !(await postCookies(life, account, true))) return;
      await life.quietly('PATCH /accounts/:userId', { account, params: [account], body: { pace: 'fast' } });
      await setPace(life, account, pace);
    },
  }),
  renew: move({
    routes: ['POST /session'],
    weight: 4,
    async play(life) {
      const { past } = life;
      for (const account of new Set(past.all('connected').map((fact) => fact.account)))
        if (past.madeAt(account) && !past.isSignedIn(account)) await postCookies(life, account, false);
    },
  }),
  signOut: move({
    weight: 1,
    args: { member, how: oneOf('revoked', 'checkpoint', 'unauthorized') },
    play: (life, { member, how }) =>
      life.happen('signedOut', { member }, () =>
        life.sandbox.signOut({ memberId: life.cast.idOf(member), how }),
      ),
  }),
  setPace: move({
    routes: ['PATCH /accounts/:userId'],
    weight: 2,
    args: { account },
    options: { ...paceOptions, closed: yes },
    play: (life, { account, ...pace }) => setPace(life, account, pace),
  }),
  rest: move({
    routes: ['PATCH /accounts/:userId'],
    weight: 1,
    args: { account, how: oneOf('pause', 'dayOff') },
    async play(life, { account, how }) {
      const [from, to] = [-2, 2].map((days) =>
        new Date(Date.now() + days * 24 * HOUR).toISOString().slice(0, 10),
      );
      const body = how === 'pause' ? { paused: true } : { pace: { daysOff: [{ from, to }] } };
      const reply = await life.call('PATCH /accounts/:userId', { account, params: [account], body });
      if (reply.ok) life.note('rested', { account, how }, reply);
    },
  }),
  endRests: move({ routes: ['PATCH /accounts/:userId'], weight: 4, play: (life) => endRests(life) }),
  changeZone: move({
    routes: ['PATCH /accounts/:userId'],
    weight: 1,
    args: { account, hour: oneOf(0, 0, 6, 20) },
    async play(life, { account, hour }) {
      // Only at a full hour does midnight pass somewhere, so one that is near is worth the wait.
      if (hour === 0 && msToFullHour() < HOUR / 40) await life.await(msToFullHour(), async () => undefined);
      const body = { timeZone: zoneAtHour(hour) };
      await life.call('PATCH /accounts/:userId', { account, params: [account], body });
    },
  }),
  deleteAccount: move({
    routes: ['DELETE /accounts/:userId'],
    weight: 1,
    args: { account: oneOf<Account>('ann', 'bob', 'bob', 'twin') },
    async play(life, { account }) {
      const reply = await life.call('DELETE /accounts/:userId', { account, params: [account] });
      if (reply.ok) life.note('deleted', { account }, reply);
    },
  }),
};
