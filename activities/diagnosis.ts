import type { Trial } from '../core/accounts/diagnosis.js';
import { updateJob } from '../core/jobs/store/jobs.js';
import { shortestSeconds } from '../core/pacing/pace.js';
import type { Turn } from '../core/pacing/rhythm.js';
import { SECOND } from '../core/time.js';
import type { LinkedIn } from '../linkedin/provider.js';
import { optional } from '../linkedin/strategies.js';
import { type GatedTask, type Locked, type Next, type Planner, withAccount } from './engine/task.js';

const PAGE = { start: 0, count: 10 };

/** Each looks only at the account's own data, or at what a search happens to show. */
const CHECKS: [Turn['kind'], (linkedin: LinkedIn, memberId: string) => Promise<unknown>][] = [
  [
    'profile',
    (linkedin, memberId) =>
      linkedin.profile({ memberId }, { contact: true, followers: true, everySection: true }),
  ],
  ['profile', (linkedin, memberId) => linkedin.alsoViewed(memberId)],
  ['other', (linkedin, memberId) => linkedin.memberPosts(memberId, 1)],
  ['search', (linkedin) => linkedin.searchPeople({ keywords: 'manager' }, PAGE)],
  ['other', (linkedin) => linkedin.findPlace('Porto')],
  ['search', (linkedin) => linkedin.connections(PAGE)],
  ['other', (linkedin) => linkedin.invitations('in', PAGE)],
  ['other', (linkedin) => linkedin.invitations('out', PAGE)],
  ['other', (linkedin) => linkedin.notifications(0)],
  [
    'other',
    async (linkedin) => {
      const { syncToken } = await linkedin.threadChanges(null);
      await linkedin.threadChanges(syncToken);
    },
  ],
  [
    'other',
    async (linkedin) => {
      const thread = (await linkedin.threadsPage('PRIMARY_INBOX', null)).threads.find(
        ({ participants }) => participants.length === 1,
      );
      if (!thread) return;
      await optional(linkedin.threadsWith(thread.participants[0]?.memberId ?? ''));
      await optional(linkedin.newestMessages(thread.threadId, null));
      await linkedin.seenReceipts(thread.threadId);
    },
  ],
  [
    'search',
    async (linkedin) => {
      const [card] = (await linkedin.searchCompanies('systems', PAGE)).items;
      if (!card) return;
      await optional(
        linkedin.company({
          companySlug: card.slug ?? undefined,
          companyId: card.slug ? undefined : card.companyId,
        }),
      );
      await linkedin.companyPosts(card, 1);
    },
  ],
  [
    'search',
    async (linkedin) => {
      const [opening] = (await linkedin.searchJobs({ keywords: 'manager' }, PAGE)).items;
      if (opening) await linkedin.posting(opening.id);
    },
  ],
];

/** Tries every way to read everything once, to show which ids LinkedIn has retired. */
export const diagnosisPlanner: Planner<'tryStrategies'> = {
  async next(locked: Locked): Promise<Next<'tryStrategies'>> {
    const { tx, job, account } = withAccount(locked);
    const trials = (job.state ?? []) as Trial[];
    if (job.total !== CHECKS.length) await updateJob(tx, job, { total: CHECKS.length });
    const [kind, check] = CHECKS[job.done] ?? [];
    if (!kind || !check) return { status: 'completed', result: { trials } };
    const task: GatedTask<'tryStrategies'> = {
      step: 'tryStrategies',
      turn: { kind, key: `${job.id}:${job.done}`, campaign: null },
      tries: 2,
      async perform(linkedin) {
        const found: Trial[] = [];
        const gapMs = Math.min(shortestSeconds(account.pace.gaps.other), 4) * SECOND;
        await optional(
          check(
            linkedin.tryingEveryWay(gapMs, (trial) => found.push(trial)),
            account.memberId,
          ),
        );
        return (current) =>
          updateJob(current.tx, current.job, {
            done: job.done + 1,
            state: JSON.stringify([...trials, ...found]),
          });
      },
    };
    return task;
  },
};
