import { ACCOUNTS, COMPANIES, MEMBERS, type Member, type Person } from '../world/cast.js';
import type { Life } from '../world/life.js';
import { TEXT_MARK } from '../world/texts.js';
import { sync } from './inbox.js';
import { back, keyOf, latest, member, move, oneOf, person, yes } from './move.js';

// What leads do, and what the owner does by hand. Andante hears of none of it.

const SIXTY_DAYS = 60 * 86_400_000;
const NO_THANKS = `Please do not contact me about ${TEXT_MARK}.`;

function pair({ cast }: Life, member: Member, person: Person): { viewer: string; member: string } {
  return { viewer: cast.idOf(member), member: cast.idOf(person) };
}

/** No invitation is open or was withdrawn between them, and they are not connected. */
async function areStrangers(life: Life, member: Member, person: Person): Promise<boolean> {
  const relations = await life.sandbox.relations({ viewer: life.cast.idOf(member) });
  return !life.cast.peopleIn(relations).includes(person);
}

async function openInvitation(life: Life, skipped = 0): Promise<[Member, Person] | undefined> {
  return life.await(life.past.last('campaign') ? 2000 : 0, async () => {
    const open: [Member, Person][] = [];
    for (const member of MEMBERS) {
      const { sent } = await life.sandbox.relations({ viewer: life.cast.idOf(member) });
      for (const person of sent.flatMap((id) => life.cast.peopleIn(id))) open.unshift([member, person]);
    }
    return latest(open, skipped);
  });
}

export async function reply(life: Life, member: Member, person: Person, inNewThread = false): Promise<void> {
  const control = life.sandbox[inNewThread ? 'startThread' : 'message'];
  await life.happen('wrote', { member, person, isGroup: false, isOld: false }, () =>
    control({ ...pair(life, member, person), text: NO_THANKS }),
  );
  life.tell(`    ${person} writes to ${member}`);
}

/** Most accounts poll seldom, so that news can also come between polls. */
const thenSync = oneOf(true, true, false);

const FAULTS = {
  loseAnswer: { type: 'lose_answer' },
  reset: { type: 'reset' },
  refuse: { type: 'status', status: 400, body: { status: 400 } },
  fail: { type: 'status', status: 503 },
  throttle: { type: 'status', status: 429, headers: { 'retry-after': '2' } },
} as const;

export const LINKEDIN_MOVES = {
  accept: move({
    weight: 6,
    args: { thenSync },
    options: { back },
    async play(life, { thenSync, back }) {
      const open = await openInvitation(life, back);
      if (!open) return;
      await life.sandbox.accept(pair(life, ...open));
      life.tell(`    ${open[1]} accepts ${open[0]}`);
      if (thenSync) await sync(life, open[0]);
    },
  }),
  withdrawByHand: move({
    weight: 1,
    options: { back },
    async play(life, { back }) {
      const open = await openInvitation(life, back);
      if (!open) return;
      await life.sandbox.withdraw(pair(life, ...open));
      life.tell(`    ${open[0]} withdraws from ${open[1]}`);
    },
  }),
  befriend: move({
    weight: 2,
    args: { member, person },
    async play(life, { member, person }) {
      if (await areStrangers(life, member, person)) await life.sandbox.connect(pair(life, member, person));
    },
  }),
  inviteByHand: move({
    weight: 1,
    args: { member, person },
    async play(life, { member, person }) {
      if (!(await areStrangers(life, member, person))) return;
      await life.happen('byHand', { member, person, what: 'invitation' }, () =>
        life.sandbox.invite({ ...pair(life, member, person), fromOwner: true }),
      );
    },
  }),
  writeByHand: move({
    weight: 1,
    args: { member, person },
    play: (life, { member, person }) =>
      life.happen('byHand', { member, person, what: 'message' }, () =>
        life.sandbox.message({ ...pair(life, member, person), fromOwner: true, text: 'Lunch?' }),
      ),
  }),
  inviteOwner: move({
    weight: 1,
    args: { member, person },
    async play(life, { member, person }) {
      if (!(await areStrangers(life, member, person))) return;
      await life.happen('invitedOwner', { member, person }, () =>
        life.sandbox.invite(pair(life, member, person)),
      );
    },
  }),
  reply: move({
    weight: 3,
    args: { member, person },
    options: { inNewThread: yes },
    play: (life, { member, person, inNewThread }) => reply(life, member, person, inNewThread),
  }),
  /** Whoever is written to next answers at once, while the story goes on. */
  replyToNext: move({
    weight: 1,
    options: { inNewThread: yes },
    async play(life, { inNewThread }) {
      const viewer = life.cast.idOf('ann');
      const { length } = await life.sandbox.writes({ viewer });
      const next = life.await(
        15_000,
        async () => life.cast.peopleIn((await life.sandbox.writes({ viewer }))[length]?.to)[0],
      );
      life.meanwhile(next.then((person) => person && reply(life, 'ann', person, inNewThread)));
    },
  }),
  /** Only before Andante has met the member, since nothing arrives in the past. */
  wroteLongAgo: move({
    weight: 0,
    args: { member, person },
    async play(life, { member, person }) {
      if (life.past.all('connected').some(({ account }) => ACCOUNTS[account].member === member)) return;
      await life.happen('wrote', { member, person, isGroup: false, isOld: true }, () =>
        life.sandbox.message({ ...pair(life, member, person), text: NO_THANKS, at: Date.now() - SIXTY_DAYS }),
      );
    },
  }),
  startGroup: move({
    weight: 1,
    args: { member, person, also: oneOf('Pia', 'Quinn', 'Yara'), thenSync },
    async play(life, { member, person, also, thenSync }) {
      if (person === also) return;
      const thread = { kind: 'group' as const, others: [life.cast.idOf(also)], text: 'You two should meet.' };
      await life.happen('wrote', { member, person, isGroup: true, isOld: false }, () =>
        life.sandbox.startThread({ ...pair(life, member, person), ...thread }),
      );
      if (thenSync) await sync(life, member);
    },
  }),
  changeJob: move({
    weight: 2,
    args: { person, company: oneOf('oxbow', 'oxbow', 'quietwater') },
    play: (life, { person, company }) =>
      life.happen('hired', { person, company }, () =>
        life.sandbox.hire({ company: COMPANIES[company].id, start: life.cast.ids[person].index }),
      ),
  }),
  spoilWrite: move({
    weight: 3,
    args: {
      member,
      operation: oneOf(
        'invite',
        'invite',
        'send_message',
        'send_message',
        'withdraw_invitation',
        'like',
        'comment',
      ),
      fault: keyOf(FAULTS),
    },
    options: { twice: yes },
    play: (life, { member, operation, fault, twice }) =>
      life.happen('fault', { member }, () =>
        life.sandbox.addFault({
          viewer: life.cast.idOf(member),
          operation,
          times: twice ? 2 : 1,
          effect: FAULTS[fault],
        }),
      ),
  }),
  spoilRead: move({
    weight: 2,
    args: {
      member,
      operation: oneOf(
        'profile',
        'conversation_lookup',
        'messages',
        'sent_invitations',
        'received_invitations',
        'connections',
      ),
      fault: oneOf('slow', 'slow', 'fail', 'reset', 'throttle'),
    },
    options: { twice: yes },
    play: (life, { member, operation, fault, twice }) =>
      life.happen('fault', { member }, () =>
        life.sandbox.addFault({
          viewer: life.cast.idOf(member),
          operation,
          times: twice ? 2 : 1,
          effect: fault === 'slow' ? { type: 'delay', ms: 2500 } : FAULTS[fault],
        }),
      ),
  }),
};
