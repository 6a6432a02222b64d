// Reads that are half done: held by a cap, or caught in the middle of a request.
import { ok, deepStrictEqual as same } from 'node:assert';
import { setTimeout as delay } from 'node:timers/promises';
import { required } from '../../bench/support/values.js';
import { ApiError } from '../../clients/typed/index.js';
import type { Situation } from './situation.js';
import { STILL_MS } from './timing.js';
import type { User } from './user.js';

export const COMPANY = 'foxglove-systems';
const [PROFILES, LEADERS, HITS] = [6, 4, 75];
const CAP_OF = { profile: 'profilesPerDay', search_people: 'searchPagesPerDay' } as const;
const READ_ONCE = ['profile', 'search_people', 'company', 'company_posts', 'jobs'];

interface Read {
  /** It is held after this many of these requests. */
  operation: keyof typeof CAP_OF;
  first: number;
  /** Gives the job's id. */
  start(user: User): Promise<string>;
  assertWhole(user: User, jobId: string): Promise<void>;
}

export interface HeldRead {
  jobId: string;
  liftCap(): Promise<void>;
  assertNothingMoreRead(): Promise<void>;
  assertEndsRightly(): Promise<void>;
}

export const CRAWL: Read = {
  operation: 'profile',
  first: PROFILES / 2,
  async start(user) {
    const seeds = (await user.strangers(1)).map(({ publicId }) => publicId);
    const { campaign } = await user.api.call('POST /campaigns', {
      body: { type: 'crawl', name: 'Upgrade', seeds, maxProfiles: PROFILES },
    });
    return campaign.id;
  },
  async assertWhole(user, jobId) {
    same((await user.job(jobId)).progress.done, PROFILES);
  },
};

const BULK_READ: Read = {
  operation: 'profile',
  first: PROFILES / 2,
  async start(user) {
    const profiles = (await user.strangers(PROFILES)).map(({ publicId }) => publicId);
    return (await user.api.call('POST /profiles/batch', { body: { profiles } })).jobId;
  },
  async assertWhole(user, jobId) {
    const listId = (await user.api.call('GET /lists')).lists[0]?.id;
    same((await user.job(jobId)).result, {
      listId,
      read: PROFILES,
      reused: 0,
      hidden: 0,
      failed: 0,
      status: 'complete',
      added: 0,
      leftOut: [],
      stoppedEarly: false,
      missing: [],
    });
  },
};

const SEARCH: Read = {
  operation: 'search_people',
  first: 1,
  async start(user) {
    return (
      await user.api.call('POST /lists/search', {
        body: { search: { keywords: 'engineer' }, maxResults: HITS },
      })
    ).jobId;
  },
  async assertWhole(user) {
    same(
      (await user.api.call('GET /lists')).lists.map(({ size }) => size),
      [HITS],
    );
  },
};

function dossierHeldAfter(first: number, operation: Read['operation']): Read {
  return {
    operation,
    first,
    async start(user) {
      return (await user.api.call('POST /dossiers', { body: { company: COMPANY, maxLeaders: LEADERS } }))
        .jobId;
    },
    async assertWhole(user, id) {
      const { status, people, leaders, jobs } = (await user.api.call('GET /dossiers/:id', { params: { id } }))
        .dossier;
      const { staff, openings } = await user.sandbox.company({ company: COMPANY });
      same(
        {
          status,
          people: people.visible + people.anonymous,
          leaders: leaders.people.filter(({ profile }) => profile).length,
          jobs: jobs.total,
        },
        {
          status: 'complete',
          people: staff.filter(({ hidden }) => !hidden).length,
          leaders: LEADERS,
          jobs: openings.length,
        },
      );
    },
  };
}

const LOOKUP: Read = {
  operation: 'profile',
  first: 0,
  async start(user) {
    const { publicId: id } = required((await user.strangers(1))[0], 'stranger');
    const answer = await user.api
      .call('GET /profile/:id', { params: { id } })
      .catch((error: unknown) => error);
    ok(answer instanceof ApiError && answer.code === 'deferred', 'The call was not deferred.');
    return (answer.data as { jobId: string }).jobId;
  },
  async assertWhole(user) {
    same((await user.requests('profile')).length, 1);
  },
};

export async function holdAtCap(user: User, read: Read): Promise<HeldRead> {
  const { operation, first } = read;
  await user.setPace({ caps: { [CAP_OF[operation]]: first } });
  const jobId = await read.start(user);
  await user.waitsFor(jobId, 'daily_cap');
  const count = async (): Promise<number> => (await user.requests(operation)).length;
  const countAtCap = await count();
  return {
    jobId,
    liftCap: () => user.setPace({ caps: { [CAP_OF[operation]]: 100 } }),
    async assertNothingMoreRead() {
      await delay(STILL_MS);
      same(await count(), countAtCap, 'It read on while it had to wait.');
    },
    async assertEndsRightly() {
      await user.completed(jobId);
      await read.assertWhole(user, jobId);
      // The request that a kill cut off has no status, and may be made again.
      const answered = (await user.requests()).filter(
        ({ status, operation }) => status === 200 && READ_ONCE.includes(operation),
      );
      const urls = answered.map(({ url }) => url);
      same(
        urls.filter((url, index) => urls.indexOf(url) < index),
        [],
        'It read something twice.',
      );
    },
  };
}

function atCap(read: Read): Situation {
  return async (user) => {
    const held = await holdAtCap(user, read);
    return {
      assertStands: () => user.assertWaitsFor(held.jobId, 'daily_cap'),
      async finish() {
        await held.assertNothingMoreRead();
        await user.assertWaitsFor(held.jobId, 'daily_cap');
        await held.liftCap();
        await held.assertEndsRightly();
      },
    };
  };
}

function inRequest(read: Read): Situation {
  return async (user) => {
    const held = await holdAtCap(user, read);
    return {
      atLastMoment: () => user.catchInRequest(read.operation, held.liftCap),
      assertStands: () => user.assertInRequest(read.operation),
      finish: held.assertEndsRightly,
    };
  };
}

export const READS: Record<string, Situation> = {
  'a crawl at its cap': atCap(CRAWL),
  'a crawl in a request': inRequest(CRAWL),
  'a dossier at its cap, amid its people': atCap(dossierHeldAfter(1, 'search_people')),
  'a dossier in a request, amid its leaders': inRequest(dossierHeldAfter(LEADERS / 2, 'profile')),
  'a bulk read at its cap': atCap(BULK_READ),
  'a bulk read in a request': inRequest(BULK_READ),
  'a search in a request': inRequest(SEARCH),
  'a deferred lookup': atCap(LOOKUP),
};
