// What a tenant has stored besides the situations of the upgrade check.
import { steadyGap } from '../../bench/support/accounts.js';
import type { Steps } from '../../bench/support/campaigns.js';
import { startReceiver } from '../../bench/support/receiver.js';
import { required } from '../../bench/support/values.js';
import { INVITE, message, Outreach, TWO_MESSAGES } from '../upgrade/outreach.js';
import { COMPANY } from '../upgrade/reads.js';
import { eventually } from '../upgrade/timing.js';
import type { User } from '../upgrade/user.js';

type Work = (user: User) => Promise<unknown>;

async function attach(user: User): Promise<string[]> {
  const { attachment } = await user.api.call('POST /attachments', {
    file: 'A plan',
    query: { name: 'plan.txt' },
  });
  return [attachment.id];
}

function awaitingApproval(stepsOf: (user: User) => Steps | Promise<Steps>): Work {
  return async (user) => {
    const settings = { approval: 'all', maxInMailCredits: 1 } as const;
    const outreach = await Outreach.start(user, { steps: await stepsOf(user), settings, writes: [] });
    await outreach.leadWaitsFor('approval');
  };
}

function approvedAtCap(step: Steps[number]): Work {
  return async (user) => {
    const outreach = await Outreach.start(user, {
      steps: [step],
      settings: { approval: true },
      pace: { caps: { messagesPerDay: 0, invitationsPerDay: 0 } },
      writes: [],
    });
    await outreach.leadWaitsFor('approval');
    const params = required((await user.api.call('GET /approvals')).approvals[0], 'approval');
    await user.api.call('POST /approvals/:id', { params, body: { decision: 'approve' } });
    await outreach.leadWaitsFor('daily_cap');
  };
}

function afterOnePage(start: (user: User) => Promise<{ jobId: string }>): Work {
  return async (user) => {
    await user.setPace({ caps: { searchPagesPerDay: 1 } });
    await user.waitsFor((await start(user)).jobId, 'daily_cap');
  };
}

async function betweenMessages(user: User, leads: number): Promise<Outreach> {
  const outreach = await Outreach.start(user, {
    steps: [message('First'), { type: 'wait', duration: '3d' }, message('Second')],
    leads,
    writes: [],
  });
  await eventually(
    'every lead rests',
    async () =>
      (await outreach.leads()).filter(({ waiting }) => waiting?.reason === 'delay').length === leads,
  );
  return outreach;
}

export const EVERYDAY_WORK: Record<string, Work> = {
  'a visit that awaits approval': awaitingApproval(() => [{ type: 'visit' }]),
  'a follow that awaits approval': awaitingApproval(() => [{ type: 'follow' }]),
  'a like that awaits approval': awaitingApproval(() => [{ type: 'like' }]),
  'an invitation that awaits approval': awaitingApproval(() => [INVITE]),
  'an InMail that awaits approval': awaitingApproval(() => [
    { type: 'inmail', subject: 'Subject', text: 'First' },
  ]),
  'a message with a file that awaits approval': awaitingApproval(async (user) => [
    { type: 'webhook', name: 'begun' },
    { type: 'message', text: 'First', attachments: await attach(user) },
    { type: 'end' },
  ]),
  'an approved message that has not left': approvedAtCap(message('First')),
  'an approved note that has not left': approvedAtCap(INVITE),

  async 'a withdrawal that awaits approval'(user) {
    await awaitingApproval(() => [INVITE, { type: 'withdraw' }])(user);
    const next = async (): Promise<{ id: string; type: string } | undefined> =>
      (await user.api.call('GET /approvals')).approvals[0];
    const params = required(await next(), 'approval');
    await user.api.call('POST /approvals/:id', { params, body: { decision: 'approve' } });
    await eventually('the withdrawal waits', async () => (await next())?.type === 'withdraw');
  },

  async 'a lead at a branch'(user) {
    const outreach = await Outreach.start(user, {
      steps: [INVITE, { type: 'branch', if: 'accepted', within: '3d', onTrue: [message('First')] }],
      writes: [],
    });
    await outreach.leadWaitsFor('acceptance');
  },

  async 'a paused lead'(user) {
    const outreach = await betweenMessages(user, 1);
    const person = required(outreach.people[0], 'lead').memberId;
    await user.api.call('POST /campaigns/:id/leads/:person/pause', { params: { id: outreach.id, person } });
  },

  async 'leads with outcomes'(user) {
    const outcomes = ['interested', 'meeting', 'not_interested'] as const;
    const { people } = await betweenMessages(user, outcomes.length);
    for (const [at, { memberId: id }] of people.entries())
      await user.api.call('PATCH /people/:id', {
        params: { id },
        body: { outcome: outcomes[at], tags: ['Q3'], note: 'A note' },
      });
  },

  async 'a message with a file at the daily cap'(user) {
    await user.setPace({ caps: { messagesPerDay: 0 } });
    const profileUrl = required((await user.friends(1))[0], 'friend').memberId;
    const { action } = await user.api.call('POST /send', {
      body: { profileUrl, message: 'By hand', attachments: await attach(user) },
    });
    await user.waitsFor(action.jobId, 'daily_cap');
  },

  async drafts(user) {
    const seeds = (await user.strangers(1)).map(({ publicId }) => publicId);
    await user.api.call('POST /campaigns', {
      body: { type: 'crawl', name: 'Draft', seeds, maxProfiles: 2, draft: true },
    });
    await Outreach.start(user, { steps: TWO_MESSAGES, settings: { draft: true }, writes: [] });
  },

  'a crawl of a place': afterOnePage(async (user) => {
    await user.setPace({ caps: { profilesPerDay: 1 } });
    const { campaign } = await user.api.call('POST /campaigns', {
      body: {
        type: 'crawl',
        name: 'Place',
        search: { location: 'Porto' },
        maxSearchResults: 2,
        maxProfiles: 4,
      },
    });
    return { jobId: campaign.id };
  }),
  'a map of connections': afterOnePage(({ api }) =>
    api.call('POST /lists/connections', { body: { maxConnections: 3, expand: 3, maxPerConnection: 5 } }),
  ),
  "a company's people": afterOnePage(({ api }) =>
    api.call('POST /lists/employees', { body: { company: COMPANY, maxSearchPages: 2 } }),
  ),
  "a post's responders": afterOnePage(async (user) => {
    const { posts } = await user.sandbox.person({
      id: required((await user.friends(1))[0], 'friend').memberId,
    });
    const post = `urn:li:activity:${required(posts[0], 'post').id}`;
    return user.api.call('POST /lists/post', { body: { post } });
  }),
  'a Sales Navigator search': afterOnePage(async ({ api, sandbox, userId, viewer }) => {
    const { index: member } = await sandbox.person({ id: viewer });
    const { cookies } = await sandbox.signIn({ member, salesNavigator: true });
    await api.call('POST /session', { userId, body: { cookies } });
    return api.call('POST /lists/sales-navigator', { body: { keywords: 'engineer', maxResults: 110 } });
  }),

  async 'a sync'(user) {
    await user.sandbox.fillInbox({ viewer: user.viewer, threads: 3 });
    await user.setPace({ gaps: { other: steadyGap(3600) } });
    const { jobId } = await user.api.call('POST /sync');
    await eventually('it waits', async () => (await user.job(jobId)).progress.waiting);
  },

  async 'a disabled webhook'(user) {
    const { url, secret } = await startReceiver();
    const { webhook } = await user.api.call('POST /webhooks', {
      body: { url, secret, events: ['action_post_completed'] },
    });
    await user.api.call('PATCH /webhooks/:id', { params: webhook, body: { active: false } });
    await user.completed((await user.api.call('POST /post', { body: { text: 'A post' } })).action.jobId);
  },

  async 'bans, replies and finished work'(user) {
    const { api, sandbox, viewer } = user;
    await sandbox.fillInbox({ viewer, threads: 3 });
    const people = (await user.strangers(2)).map(({ publicId }) => publicId);
    await api.call('POST /do-not-contact', { body: { people, companies: ['Example'], note: 'A ban' } });
    await api.call('POST /saved-replies', { body: { name: 'Thanks', text: 'Thanks, {{firstName}}' } });
    await api.call('POST /keys', { body: { name: 'Agent', scope: 'write_with_approval' } });
    await api.call('POST /browsers');
    await user.completed((await api.call('POST /diagnosis')).jobId);
    await user.completed((await api.call('POST /sync')).jobId);
  },
};
