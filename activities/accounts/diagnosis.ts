import type { Trial } from '../../core/accounts/diagnosis.js';
import type { Account } from '../../core/accounts/store/accounts.js';
import { endJob } from '../../core/jobs/ending.js';
import type { Job } from '../../core/jobs/store/jobs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { explain } from '../../core/jobs/waiting.js';
import { shortestSeconds } from '../../core/pacing/pace.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import { SECOND } from '../../core/time.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { optional } from '../../linkedin/strategies.js';
import type { Locked } from '../jobs/lock.js';
import type { GatedWork, Prepared } from '../jobs/step.js';
import { STALE } from '../jobs/step.js';

const PAGE = { start: 0, count: 10 };

/** Each looks only at the account's own data, or at what a search happens to show. */
const CHECKS: [Turn['kind'], (linkedin: LinkedIn, owner: Account) => Promise<unknown>][] = [
  [
    'profile',
    (linkedin, { memberId }) =>
      linkedin.profile(
        { memberId },
        { contact: true, followers: true, endorsements: true, everySection: true },
      ),
  ],
  ['profile', (linkedin, owner) => linkedin.alsoViewed(owner)],
  ['other', (linkedin, { memberId }) => linkedin.memberPosts(memberId, 1)],
  ['search', (linkedin) => linkedin.searchPeople({ keywords: 'manager' }, PAGE)],
  ['other', (linkedin) => linkedin.typeahead('place', 'Porto')],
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
      const memberId = thread.participants[0]?.memberId ?? '';
      await optional(linkedin.threadsWith(memberId));
      await optional(linkedin.composeOptions(memberId));
      await optional(linkedin.messagesUpTo(thread.threadId, thread.lastActivityAt, 1));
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
      const [post] = await linkedin.companyPosts(card, 1);
      if (!post) return;
      await optional(linkedin.reactions(post.urn, PAGE));
      await optional(linkedin.comments(post.urn, PAGE));
      await linkedin.postThread(post.urn);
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

/** How many kinds of read have been tried, and how many there are. */
export interface DiagnosisState {
  done: number;
  total: number;
}

const trialsOf = (job: Job): Trial[] => (job.state ?? []) as Trial[];

export async function openDiagnosis({ tx, job }: Locked): Promise<DiagnosisState> {
  updateJob(tx, job, { total: CHECKS.length });
  return { done: job.done, total: job.total };
}

function moveOn(locked: Locked, found: Trial[]): Promise<DiagnosisState> {
  const { tx, job } = locked;
  updateJob(tx, job, { done: job.done + 1, state: JSON.stringify([...trialsOf(job), ...found]) });
  return openDiagnosis(locked);
}

/** Tries every way to make one kind of read, to show which ids LinkedIn has retired. */
export async function tryStrategies(opened: Locked): Promise<Prepared<DiagnosisState>> {
  const { tx, job, account } = opened;
  const [kind, check] = CHECKS[job.done] ?? [];
  if (!kind || !check) return STALE;
  if (kind === 'search' && (account.rests.search ?? 0) > tx.now.getTime()) {
    const { message: error } = explain({ reason: 'search_limit', until: null });
    return { result: await moveOn(opened, [{ operation: 'searches', strategy: 'not tried', error }]) };
  }
  const work: GatedWork<DiagnosisState> = {
    turn: { kind, key: `${job.id}:${job.done}`, campaign: null },
    tries: 2,
    async perform(linkedin) {
      const found: Trial[] = [];
      const gapMs = Math.min(shortestSeconds(account.pace.gaps.other), 4) * SECOND;
      await optional(
        check(
          linkedin.tryingEveryWay(gapMs, (trial) => found.push(trial)),
          account,
        ),
      );
      return (locked) => moveOn(locked, found);
    },
  };
  return work;
}

export async function finishDiagnosis({ tx, job }: Locked): Promise<void> {
  await endJob(tx, job, { status: 'completed', result: { trials: trialsOf(job) } });
}
