import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { verifyWebhook } from '../../dist/clients/typed/index.js';
import { EVENT_TYPES } from '../../dist/core/webhooks/events.js';
import { steadyGap, until } from '../support/cluster.mjs';

export const GAP_SECONDS = { write: 2, profile: 0.5, search: 0.5, other: 0.1 };
export const [NOTE, FIRST, SECOND] = ['A note', 'The first message', 'The second message'];
const SECRET = 'the-webhook-secret-of-this-run';

const STEPS = [
  { type: 'invite', note: NOTE },
  { type: 'message', text: FIRST },
  { type: 'wait', duration: '5s' },
  { type: 'message', text: SECOND },
];

async function startReceiver() {
  const events = new Map();
  const server = createServer(async (request, response) => {
    const event = await text(request)
      .then((body) => verifyWebhook({ body, headers: request.headers, secret: SECRET }))
      .catch(() => undefined);
    if (event) events.set(event.id, event);
    response.writeHead(event ? 200 : 400).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/`, events };
}

/** As a careful program does: the same request with the same key, until it has an answer. */
const persist = (client, operation, request) =>
  until(
    () =>
      client
        .call(operation, request)
        .catch((error) =>
          error.data?.action ? error.data : error.retryable ? undefined : Promise.reject(error),
        ),
    { everyMs: 500 },
  );

/** A zone in which it is about noon, so that no day's cap begins anew during the run. */
function noonZone() {
  const offset = new Date().getUTCHours() - 12;
  return `Etc/GMT${offset < 0 ? '' : '+'}${offset}`;
}

export async function startWork(cluster, size) {
  const { sandbox } = cluster;
  const [client, receiver] = [await cluster.tenant(), await startReceiver()];
  await client.call('POST /webhooks', { body: { url: receiver.url, secret: SECRET, events: EVENT_TYPES } });
  // Waiting 15 minutes for a lost write to show would make the run endless. No freeze here lasts as long as this.
  const pace = {
    confirmMinutes: 0.5,
    gaps: Object.fromEntries(
      Object.entries(GAP_SECONDS).map(([kind, seconds]) => [kind, steadyGap(seconds)]),
    ),
  };
  const accounts = [];
  for (let member = 0; member < size.senders + 2; member++) {
    const account = await cluster.connect(client, member, ['fast', pace], noonZone());
    await until(async () => (await client.call('GET /inbox', account)).inbox.polledAt);
    const answers = member < size.senders ? { acceptPercent: 85, replyPercent: 25 } : { replyPercent: 0 };
    await sandbox.behave({ viewer: account.viewer, answerSeconds: 15, ...answers });
    accounts.push({ ...account, friends: (await sandbox.person({ id: account.viewer })).connections });
  }
  const [free, capped, ...senders] = accounts.toReversed();
  capped.messagesPerDay = Math.floor(size.sends / 2);
  await client.call('PATCH /accounts/:userId', {
    params: capped,
    body: { pace: { caps: { messagesPerDay: capped.messagesPerDay } } },
  });

  // A message by hand would rightly end their sequence.
  const writtenByHand = [...free.friends, ...capped.friends];
  const jobIds = [];
  for (const [index, sender] of senders.entries()) {
    const { userId } = sender;
    const people = await sandbox.people({ start: 1000 + 200 * index, count: 200 });
    sender.leads = people
      .filter(({ hidden, memberId }) => !hidden && ![...sender.friends, ...writtenByHand].includes(memberId))
      .slice(0, size.leads);
    const { list } = await client.call('POST /lists', {
      file: sender.leads.map(({ publicId }) => `linkedin.com/in/${publicId}`).join('\n'),
    });
    for (const body of [
      { type: 'outreach', name: 'Outreach', listId: list.id, steps: STEPS, withdrawAfter: '90s' },
      {
        type: 'crawl',
        name: 'Crawl',
        search: { keywords: 'engineer' },
        maxSearchResults: 50,
        maxProfiles: size.leads,
        reuseProfilesForDays: 0,
        pace: { minGapSeconds: 4 },
      },
    ])
      jobIds.push((await client.call('POST /campaigns', { userId, body })).campaign.id);
  }
  jobIds.push(
    (
      await client.call('POST /dossiers', {
        userId: free.userId,
        body: { company: 'foxglove-systems', pace: { minGapSeconds: 4 } },
      })
    ).jobId,
  );

  const sends = [];
  async function keepSending(account) {
    const friends = (
      await Promise.all(account.friends.slice(0, 12).map((id) => sandbox.person({ id })))
    ).filter(({ hidden }) => !hidden);
    const answers = [];
    for (let number = 0; number < size.sends; number++) {
      const body = {
        profileUrl: friends[number % friends.length].memberId,
        message: `By hand, ${account.userId}, ${number}`,
      };
      answers.push(
        persist(client, 'POST /send', { userId: account.userId, idempotencyKey: body.message, body }).then(
          ({ action }) => sends.push({ account, text: body.message, actionId: action.id }),
        ),
      );
      await delay((6000 * size.disruptions) / size.sends);
    }
    await Promise.all(answers);
  }
  return {
    client,
    receiver,
    accounts,
    senders,
    capped,
    jobIds,
    sends,
    sending: Promise.all([free, capped].map(keepSending)),
  };
}

/** Settles what Andante could not confirm, as an owner would: by looking at LinkedIn. */
export async function actAsOwner({ sandbox }, { client, receiver, accounts }, stop) {
  const settled = new Set();
  for (; !stop.aborted; await delay(1000)) {
    for (const { id, event, data } of receiver.events.values()) {
      if (event !== 'action_unconfirmed' || settled.has(id)) continue;
      settled.add(id);
      const params = { id: data.actionId };
      const { action } = await persist(client, 'GET /actions/:id', { params });
      const writes = await sandbox.writes({
        viewer: accounts.find(({ userId }) => userId === data.userId).viewer,
      });
      const wasSent = writes.some(({ to, text }) => to === data.person?.memberId && text === action.text);
      // It conflicts if Andante has meanwhile found the write itself.
      await persist(client, 'POST /actions/:id/settle', {
        params,
        body: { outcome: wasSent ? 'sent' : 'retry' },
      }).catch((error) => error.code === 'conflict' || Promise.reject(error));
    }
  }
}
