import { setTimeout as delay } from 'node:timers/promises';
import type { Andante } from '../../clients/typed/index.js';
import { EVENT_TYPES } from '../../core/events/event-types.js';
import { type Account, connect, noonZone, steadyGap } from '../support/accounts.js';
import { until } from '../support/async.js';
import type { Steps } from '../support/campaigns.js';
import type { Cluster } from '../support/cluster.js';
import { type Receiver, startReceiver } from '../support/receiver.js';
import { required } from '../support/values.js';
import { type InMailCampaign, startInMails } from './inmail.js';
import { persist } from './persist.js';
import { startSchedule } from './schedule.js';

export const GAP_SECONDS = { write: 2, profile: 0.5, search: 0.5, other: 0.1 };
export const [NOTE, FIRST, SECOND] = ['A note', 'The first message', 'The second message'];

/** It goes with each first message, and with every third by hand. */
export const FILE = { name: 'plan.txt', text: 'A plan. '.repeat(10_000) };
export const WITH_FILE = 'with a file';

const stepsWith = (attachments: string[]): Steps => [
  { type: 'invite', note: NOTE },
  { type: 'message', text: FIRST, attachments },
  { type: 'wait', duration: '5s' },
  { type: 'message', text: SECOND },
];

const PACE = {
  // Waiting 15 minutes for a lost write to show would make the run endless. No freeze here lasts as long as this.
  confirmMinutes: 0.5,
  gaps: Object.fromEntries(Object.entries(GAP_SECONDS).map(([kind, seconds]) => [kind, steadyGap(seconds)])),
};

interface Size {
  senders: number;
  /** Of each sender. */
  leads: number;
  /** By hand, from each of two accounts. */
  sends: number;
  disruptions: number;
}

export interface WorkingAccount extends Account {
  friends: string[];
  /** Only a sender has them. */
  leads?: { memberId: string }[];
  messagesPerDay?: number;
}

export interface Send {
  userId: string;
  text: string;
  actionId: string;
  /** Set on every fourth, so that some are always waiting when a process or Temporal's database is lost. */
  sendAt: string | null;
}

export interface Work {
  client: Andante;
  receiver: Receiver;
  accounts: WorkingAccount[];
  jobIds: string[];
  inMails: InMailCampaign;
  /** Grows as the API answers. */
  sends: Send[];
  sending: Promise<unknown>;
  /** When the last disruption ended. */
  calmSince?: number;
}

async function connectAccounts(cluster: Cluster, client: Andante, size: Size): Promise<WorkingAccount[]> {
  const { sandbox } = cluster;
  const accounts: WorkingAccount[] = [];
  for (let member = 0; member < size.senders + 4; member++) {
    const account = await connect(cluster, client, member, ['fast', PACE], noonZone());
    await until(async () => (await client.call('GET /inbox', account)).inbox.polledAt);
    const answers = member < size.senders ? { acceptPercent: 85, replyPercent: 25 } : { replyPercent: 0 };
    await sandbox.behave({ viewer: account.viewer, answerSeconds: 15, ...answers });
    accounts.push({ ...account, friends: (await sandbox.person({ id: account.viewer })).connections });
  }
  return accounts;
}

/** Gives the ids of an outreach campaign to these leads and of a crawl beside it. */
async function startCampaigns(
  client: Andante,
  { userId }: Account,
  leads: { publicId: string }[],
  steps: Steps,
  size: Size,
): Promise<string[]> {
  const { list } = await client.call('POST /lists', {
    file: leads.map(({ publicId }) => `linkedin.com/in/${publicId}`).join('\n'),
  });
  const outreach = await client.call('POST /campaigns', {
    userId,
    body: { type: 'outreach', name: 'Outreach', listId: list.id, steps, withdrawAfter: '90s' },
  });
  const crawl = await client.call('POST /campaigns', {
    userId,
    body: {
      type: 'crawl',
      name: 'Crawl',
      search: { keywords: 'engineer' },
      match: {},
      maxSearchResults: 50,
      maxProfiles: size.leads,
      reuseProfilesForDays: 0,
      pace: { minGapSeconds: 4 },
    },
  });
  return [outreach.campaign.id, crawl.campaign.id];
}

export async function startWork(cluster: Cluster, size: Size): Promise<Work> {
  const { sandbox } = cluster;
  const [client, receiver] = [await cluster.tenant(), await startReceiver()];
  await client.call('POST /webhooks', {
    body: { url: receiver.url, secret: receiver.secret, events: [...EVENT_TYPES] },
  });
  const accounts = await connectAccounts(cluster, client, size);
  const [free, capped] = [required(accounts.at(-1), 'account'), required(accounts.at(-2), 'account')];
  capped.messagesPerDay = Math.floor(size.sends / 2);
  await client.call('PATCH /accounts/:userId', {
    params: capped,
    body: { pace: { caps: { messagesPerDay: capped.messagesPerDay } } },
  });

  const { attachment } = await client.call('POST /attachments', {
    file: FILE.text,
    query: { name: FILE.name },
  });
  const attachments = [attachment.id];

  // A message by hand would rightly end their sequence.
  const writtenByHand = [...free.friends, ...capped.friends];
  const jobIds: string[] = [];
  for (const [index, sender] of accounts.slice(0, size.senders).reverse().entries()) {
    const leads = (await sandbox.people({ start: 1000 + 200 * index, count: 200 }))
      .filter(({ hidden, memberId }) => !hidden && ![...sender.friends, ...writtenByHand].includes(memberId))
      .slice(0, size.leads);
    sender.leads = leads;
    jobIds.push(...(await startCampaigns(client, sender, leads, stepsWith(attachments), size)));
  }
  const inMailers = accounts.slice(size.senders, -2).map((account) => Object.assign(account, { leads: [] }));
  const known = [...writtenByHand, ...inMailers.flatMap(({ friends }) => friends)];
  const strangers = (await sandbox.people({ start: 600, count: 400 })).filter(
    ({ hidden, memberId }) => !hidden && !known.includes(memberId),
  );
  for (const { viewer } of inMailers) await sandbox.behave({ viewer, inMailCredits: strangers.length });
  const inMails = await startInMails(client, inMailers, strangers.slice(0, 2 * size.leads));
  jobIds.push(inMails.id);
  const dossier = await client.call('POST /dossiers', {
    userId: free.userId,
    body: { company: 'foxglove-systems', pace: { minGapSeconds: 4 } },
  });
  jobIds.push(required(dossier.jobId, 'dossier'));
  await startSchedule(client, capped);

  const sends: Send[] = [];
  async function keepSending({ userId, friends }: WorkingAccount): Promise<void> {
    const visible = (await Promise.all(friends.slice(0, 12).map((id) => sandbox.person({ id })))).filter(
      ({ hidden }) => !hidden,
    );
    const answers: Promise<unknown>[] = [];
    for (let number = 0; number < size.sends; number++) {
      const hasFile = number % 3 === 0;
      const text = `By hand, ${userId}, ${number}${hasFile ? `, ${WITH_FILE}` : ''}`;
      const body = {
        profileUrl: required(visible[number % visible.length], 'friend').memberId,
        message: text,
        attachments: hasFile ? attachments : [],
        sendAt: number % 4 === 1 ? '40s' : undefined,
      };
      answers.push(
        persist(() => client.call('POST /send', { userId, idempotencyKey: text, body })).then(({ action }) =>
          sends.push({ userId, text, actionId: action.id, sendAt: action.sendAt }),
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
    jobIds,
    inMails,
    sends,
    sending: Promise.all([free, capped].map(keepSending)),
  };
}
