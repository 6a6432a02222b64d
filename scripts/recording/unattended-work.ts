// Work that waits for a timetable, for a set time or for the owner's own code.
import { deepStrictEqual as same } from 'node:assert';
import { required } from '../../bench/support/values.js';
import type { Body } from '../../clients/typed/index.js';
import { INVITE, message, Outreach, TWO_MESSAGES } from '../upgrade/outreach.js';
import { COMPANY, CRAWL, holdAtCap } from '../upgrade/reads.js';
import type { Arranged } from '../upgrade/situation.js';
import { eventually } from '../upgrade/timing.js';
import type { Person, User } from '../upgrade/user.js';

/** Later than the stop, and within the five minutes for which the tests take the release to have been down. */
const SOON = '270s';
const ONE_MESSAGE = { caps: { messagesPerDay: 1 } };

const fileOf = (people: Person[]): string =>
  people.map(({ publicId }) => `linkedin.com/in/${publicId}`).join('\n');

async function scheduleAtCap(user: User, body: Body<'POST /schedules'>): Promise<void> {
  const { schedule } = await user.api.call('POST /schedules', { body });
  await user.waitsFor(required(schedule.runs[0], 'first run').id, 'daily_cap');
}

function leadAtCap({ api }: User, id: string): Promise<unknown> {
  return eventually('a lead waits for the cap', async () =>
    (await api.call('GET /campaigns/:id/leads', { params: { id } })).leads.some(
      ({ waiting }) => waiting?.reason === 'daily_cap',
    ),
  );
}

export const UNATTENDED_WORK: Record<string, (user: User) => Promise<unknown>> = {
  async 'a scheduled search'(user) {
    await user.setPace({ caps: { searchPagesPerDay: 1 } });
    await scheduleAtCap(user, {
      type: 'search',
      every: '1w',
      search: { keywords: 'engineer' },
      maxResults: 75,
    });
  },

  async 'a watch of profiles'(user) {
    await user.setPace({ caps: { profilesPerDay: 1 } });
    const { list } = await user.api.call('POST /lists', { file: fileOf(await user.strangers(3)) });
    await scheduleAtCap(user, { type: 'profiles', every: '30d', listId: list.id, changedListId: 'new' });
  },

  async 'a watch of companies'(user) {
    await user.setPace({ caps: { searchPagesPerDay: 0 } });
    const limits = { maxSearchPages: 1, maxLeaders: 0, maxJobs: 1 };
    await scheduleAtCap(user, {
      type: 'dossier',
      every: '1w',
      companies: [COMPANY, 'junipero-studio'],
      ...limits,
    });
  },

  async 'a paused schedule'(user) {
    const { schedule } = await user.api.call('POST /schedules', {
      body: { type: 'invitations', every: '1d' },
    });
    await user.completed(required(schedule.runs[0], 'first run').id);
    await user.api.call('POST /schedules/:id/pause', { params: schedule });
  },

  async 'a job change'(user) {
    // All situations share the sandbox, so this is someone whom no other names.
    const people = await user.sandbox.people({ start: 3000, count: 10 });
    const { memberId: id } = required(
      people.find(({ hidden }) => !hidden),
      'person',
    );
    const read = async (): Promise<unknown> =>
      user.completed(
        (await user.api.call('POST /profiles/batch', { body: { profiles: [id], reuseProfilesForDays: 0 } }))
          .jobId,
      );
    await read();
    await user.sandbox.changeJob({ id });
    await read();
    same((await user.api.call('GET /job-changes')).jobChanges.length, 1);
  },

  async 'a snoozed conversation and a digest'(user) {
    const { api, sandbox, viewer } = user;
    await sandbox.fillInbox({ viewer, threads: 2 });
    await user.completed((await api.call('POST /sync')).jobId);
    const params = required((await api.call('GET /conversations')).conversations[0], 'conversation');
    await api.call('PATCH /conversations/:id', { params, body: { snoozedUntil: '3d' } });
    await api.call('PATCH /digest', { body: { hour: 7, timeZone: 'Europe/Lisbon' } });
  },

  async 'a lead at an ask step'(user) {
    const outreach = await Outreach.start(user, {
      steps: [{ type: 'ask', name: 'qualify' }, message('About {{interest}}')],
      writes: [],
    });
    await outreach.leadWaitsFor('answer');
  },

  async 'a lead from a CRM'(user) {
    await user.setPace(ONE_MESSAGE);
    const steps = [message('First'), message('About {{project}}')];
    const { campaign } = await user.api.call('POST /campaigns', {
      body: { type: 'outreach', name: 'CRM', keepOpen: true, steps },
    });
    await user.api.call('PUT /campaigns/:id/leads', {
      params: campaign,
      body: { profileUrl: fileOf(await user.friends(1)), externalId: '4711', fields: { project: 'tides' } },
    });
    await leadAtCap(user, campaign.id);
  },

  async 'an applied definition'(user) {
    await user.setPace(ONE_MESSAGE);
    const { campaign } = await user.api.call('PUT /definitions', {
      body: {
        definition: { key: 'spring', type: 'outreach', name: 'Spring', steps: TWO_MESSAGES },
        leadFile: { base64: btoa(fileOf(await user.friends(1))) },
      },
    });
    await leadAtCap(user, required(campaign, 'campaign').id);
  },

  async 'a crawl with changed rules'(user) {
    const { jobId: id } = await holdAtCap(user, CRAWL);
    await user.api.call('PATCH /campaigns/:id', {
      params: { id },
      body: { match: { exclude: ['sales'] }, maxProfiles: 8 },
    });
    await user.waitsFor(id, 'daily_cap');
  },
};

/** Each falls due while the release is down. */
export const WORK_DUE_SOON: Record<string, (user: User) => Promise<Pick<Arranged, 'assertStands'>>> = {
  async 'a scheduled message'(user) {
    const { action } = await user.api.call('POST /send', {
      body: { profileUrl: fileOf(await user.friends(1)), message: 'Later', sendAt: SOON },
    });
    return { assertStands: () => user.assertWaitsFor(action.jobId, 'scheduled') };
  },

  async 'a campaign with a start time'(user) {
    const params = await Outreach.start(user, { steps: TWO_MESSAGES, settings: { draft: true }, writes: [] });
    await user.api.call('POST /campaigns/:id/start', { params, body: { at: SOON } });
    return { assertStands: () => user.assertWaitsFor(params.id, 'start_time') };
  },

  async 'a campaign paused until a time'(user) {
    const outreach = await Outreach.start(user, { steps: TWO_MESSAGES, pace: ONE_MESSAGE, writes: [] });
    await outreach.leadWaitsFor('daily_cap');
    await user.api.call('POST /campaigns/:id/pause', { params: outreach, body: { until: SOON } });
    return { assertStands: () => user.assertWaitsFor(outreach.id, 'paused') };
  },

  async "a stopped lead's invitation"(user) {
    const outreach = await Outreach.start(user, {
      steps: [INVITE, message('First')],
      settings: { withdrawAfter: SOON },
      writes: [],
    });
    await outreach.leadWaitsFor('acceptance');
    await outreach.tellEachLead('stop');
    await user.completed(outreach.id);
    return { assertStands: () => user.assertWrote(outreach.people, ['Note']) };
  },
};
