import { ON_ITS_WAY_MS } from '../judge/evidence.js';
import type { Request, Route, ShownAction } from '../world/api.js';
import { ACCOUNTS, type Account, MEMBERS, type Person, POST_FORMS } from '../world/cast.js';
import type { ActionType, Fact } from '../world/facts.js';
import type { Life } from '../world/life.js';
import { directText } from '../world/texts.js';
import { account, back, form, keyOf, latest, move, oneOf, person, yes } from './move.js';

interface Order {
  account: Account;
  action: ActionType;
  people: Person[];
  isInMail?: true;
  later?: Fact<'order'>['later'];
  /** A retry has the tag of the order whose words it sends. */
  tag?: string;
}

function order(life: Life, what: Order, route: Route, requestWith: (text: string) => Request): Promise<void> {
  const tag = what.tag ?? life.newTag('d');
  const fact = life.note('order', { ...what, tag, byAgent: life.asAgent });
  const request = { ...requestWith(directText(tag)), account: what.account };
  const answered = life.callOnce<{ action?: ShownAction }>(route, request).then(({ data, answered }) => {
    fact.id = data?.action?.id;
    // A call may fail with no action to show, when that was deleted while on its way.
    if (!data?.action) fact.endedAt = answered + ON_ITS_WAY_MS;
    else if (data.action.endedAt) fact.endedAt = answered;
  });
  return life.impatiently(answered);
}

async function actionsWith(life: Life, ...statuses: string[]): Promise<ShownAction[]> {
  const listed = await life.get<{ actions: ShownAction[] }>('/actions', { query: { limit: '200' } });
  return (listed?.actions ?? []).filter(({ status }) => statuses.includes(status));
}

const PLAIN_ROUTES = {
  visit: 'POST /visit',
  follow: 'POST /follow',
  withdraw: 'POST /invitations/withdraw',
  accept: 'POST /invitations/accept',
  ignore: 'POST /invitations/ignore',
} as const;

export const ACTION_MOVES = {
  send: move({
    routes: ['POST /send', 'POST /connect'],
    weight: 5,
    args: { action: oneOf('send', 'connect'), account, person, form },
    play: (life, { action, account, person, form }) =>
      order(life, { account, action, people: [person] }, `POST /${action}`, (message) => ({
        body: { profileUrl: life.cast.address(person, form), message },
      })),
  }),
  /** Mostly a few seconds ahead, so that other moves fall between its scheduling and its time. */
  sendLater: move({
    routes: ['POST /send'],
    weight: 2,
    args: { account, person, form, seconds: oneOf(3, 6, 10, 86_400) },
    options: { evenIfTheyWrite: yes },
    play(life, { account, person, form, seconds, evenIfTheyWrite = false }) {
      const later = { sendAt: Date.now() + seconds * 1000, evenIfTheyWrite };
      const timing = { sendAt: new Date(later.sendAt).toISOString(), evenIfTheyWrite };
      return order(life, { account, action: 'send', people: [person], later }, 'POST /send', (message) => ({
        body: { profileUrl: life.cast.address(person, form), message, ...timing },
      }));
    },
  }),
  inMail: move({
    routes: ['POST /inmail'],
    weight: 1,
    args: { account, person, form, maxCredits: oneOf(0, 1, 1) },
    play: (life, { account, person, form, maxCredits }) =>
      order(
        life,
        { account, action: 'send', people: [person], isInMail: true },
        'POST /inmail',
        (message) => ({
          body: { profileUrl: life.cast.address(person, form), subject: 'A question', message, maxCredits },
        }),
      ),
  }),
  act: move({
    routes: Object.values(PLAIN_ROUTES),
    weight: 2,
    args: { action: keyOf(PLAIN_ROUTES), account, person, form },
    play(life, { action, account, person: drawn, form }) {
      const inviter = life.past.last('invitedOwner', { member: ACCOUNTS[account].member })?.person;
      const person = (['accept', 'ignore'].includes(action) && inviter) || drawn;
      return order(life, { account, action, people: [person] }, PLAIN_ROUTES[action], () => ({
        body: { profileUrl: life.cast.address(person, form) },
      }));
    },
  }),
  /** Into the newest stored conversation with the person, which may be a group. */
  answer: move({
    routes: ['POST /send', 'POST /conversations/:id/read'],
    weight: 3,
    args: { account, person },
    options: { onlyRead: yes },
    async play(life, { account, person, onlyRead }) {
      type Listed = { conversations: { id: string; participants: object[] }[] };
      const { conversations = [] } = (await life.get<Listed>('/conversations', { account })) ?? {};
      const found = conversations.find(({ participants }) =>
        life.cast.peopleIn(participants).includes(person),
      );
      if (!found) return;
      const people = life.cast.peopleIn(found.participants);
      await (onlyRead
        ? order(life, { account, action: 'read', people }, 'POST /conversations/:id/read', () => ({
            params: [found.id],
          }))
        : order(life, { account, action: 'send', people }, 'POST /send', (message) => ({
            body: { conversationId: found.id, message },
          })));
    },
  }),
  react: move({
    routes: ['POST /like', 'POST /comment'],
    weight: 2,
    args: { action: oneOf('like', 'comment'), account, person, form: keyOf(POST_FORMS) },
    play: (life, { action, account, person, form }) =>
      order(life, { account, action, people: [person] }, `POST /${action}`, (text) => ({
        body: { postUrl: POST_FORMS[form](life.cast.ids[person]), ...(action === 'comment' && { text }) },
      })),
  }),
  post: move({
    routes: ['POST /post'],
    weight: 1,
    args: { account },
    play: (life, { account }) =>
      order(life, { account, action: 'post', people: [] }, 'POST /post', (text) => ({ body: { text } })),
  }),
  cancelAction: move({
    routes: ['POST /actions/:id/cancel'],
    weight: 1,
    async play(life) {
      const [action] = await actionsWith(life, 'queued', 'awaiting_approval', 'verifying');
      if (!action) return;
      const reply = await life.call('POST /actions/:id/cancel', { params: [action.id] });
      const [id, [person]] = [action.campaignId, life.cast.peopleIn(action.person)];
      if (reply.ok && id && person) life.note('stopped', { id, person, form: 'cancelling' }, reply);
    },
  }),
  /** Picks any direct message that has failed, even one that was retried before. */
  retryAction: move({
    routes: ['POST /actions/:id/retry'],
    weight: 1,
    options: { back },
    async play(life, { back }) {
      const failed = await actionsWith(life, 'failed');
      const orders = life.past.all('order', { action: 'send' });
      const earlier = latest(
        orders.filter(({ id }) => failed.some((action) => action.id === id)),
        back,
      );
      if (!earlier) return;
      const { id = '', account, action, people, isInMail, tag } = earlier;
      await order(life, { account, action, people, isInMail, tag }, 'POST /actions/:id/retry', () => ({
        params: [id],
      }));
    },
  }),
  /** The owner looks on LinkedIn, and tells the truth. */
  settle: move({
    routes: ['POST /actions/:id/settle', 'POST /actions/settle'],
    weight: 2,
    options: { giveUp: yes, inBulk: yes },
    async play(life, { giveUp, inBulk }) {
      const [action] = await actionsWith(life, 'unconfirmed');
      if (!action) return;
      const logs = await Promise.all(
        MEMBERS.map((name) => life.sandbox.writes({ viewer: life.cast.idOf(name) })),
      );
      const wasSent = logs
        .flat()
        .some(({ text, kind }) => (action.text ? text === action.text : kind === action.type));
      const outcome = wasSent ? 'sent' : giveUp ? 'not_sent' : 'retry';
      if (inBulk) await life.call('POST /actions/settle', { body: { outcome, ids: [action.id] } });
      else await life.call('POST /actions/:id/settle', { params: [action.id], body: { outcome } });
    },
  }),
  /** An earlier call once more, with its `Idempotency-Key`. */
  repeat: move({
    weight: 2,
    options: { back },
    async play(life, { back }) {
      const { past } = life;
      const known = life.repeatable.filter(({ first }) => !past.isForgotten(first.asked));
      const earlier = latest(known, back);
      if (!earlier) return;
      const { route, request, asAgent, first } = earlier;
      const idIn = (data: unknown): string | undefined =>
        /"(?:id|jobId)":"([^"]+)"/.exec(JSON.stringify(data))?.[1];
      const answered = life.call(route, request, asAgent).then(({ ok, data }) => {
        if (ok && idIn(data) !== idIn(first.data))
          life.find({ kind: 'twice: a repeated key made something new', detail: `${route} gave another id` });
      });
      await life.impatiently(answered);
    },
  }),
};
