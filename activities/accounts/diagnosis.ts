import type { Trial } from '../../core/accounts/diagnosis.js';
import type { Account } from '../../core/accounts/store/accounts.js';
import type { Done } from '../../core/jobs/answer.js';
import { DONE, done, STALE } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { inputOf } from '../../core/jobs/inputs.js';
import type { Job } from '../../core/jobs/store/jobs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { explain } from '../../core/jobs/waiting.js';
import type { Operation } from '../../core/operations/operations.js';
import { shortestSeconds } from '../../core/pacing/pace.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import { SECOND } from '../../core/time.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { optional } from '../../linkedin/strategies.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';

const PAGE = { start: 0, count: 10 };

interface Check {
  budget: Turn['kind'];
  reads: Operation[];
  run(linkedin: LinkedIn, owner: Account): Promise<unknown>;
}

/** Each looks only at the account's own data, or at what a search happens to show. */
const CHECKS: Check[] = [
  {
    budget: 'profile',
    reads: [
      'profile',
      'degree',
      'followers',
      'positions',
      'educations',
      'skills',
      'languages',
      'contact',
      'endorsements',
    ],
    run: (linkedin, { memberId }) =>
      linkedin.profile(
        { memberId },
        { contact: true, followers: true, endorsements: true, everySection: true },
      ),
  },
  { budget: 'profile', reads: ['also_viewed'], run: (linkedin, owner) => linkedin.alsoViewed(owner) },
  {
    budget: 'other',
    reads: ['member_posts'],
    run: (linkedin, { memberId }) => linkedin.memberPosts(memberId, 1),
  },
  {
    budget: 'search',
    reads: ['people_search'],
    run: (linkedin) => linkedin.searchPeople({ keywords: 'manager' }, PAGE),
  },
  { budget: 'other', reads: ['typeahead'], run: (linkedin) => linkedin.typeahead('place', 'Porto') },
  { budget: 'search', reads: ['connections'], run: (linkedin) => linkedin.connections(PAGE) },
  { budget: 'other', reads: ['received_invitations'], run: (linkedin) => linkedin.invitations('in', PAGE) },
  { budget: 'other', reads: ['sent_invitations'], run: (linkedin) => linkedin.invitations('out', PAGE) },
  { budget: 'other', reads: ['notifications'], run: (linkedin) => linkedin.notifications(0) },
  {
    budget: 'other',
    reads: ['inbox_changes'],
    async run(linkedin) {
      const { syncToken } = await linkedin.threadChanges(null);
      await linkedin.threadChanges(syncToken);
    },
  },
  {
    budget: 'other',
    reads: [
      'conversations',
      'thread_lookup',
      'compose_options',
      'older_messages',
      'messages',
      'seen_receipts',
    ],
    async run(linkedin) {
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
  },
  {
    budget: 'search',
    reads: ['company_search', 'company', 'company_posts', 'post_reactions', 'post_comments', 'post'],
    async run(linkedin) {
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
  },
  {
    budget: 'search',
    reads: ['job_search', 'job_posting'],
    async run(linkedin) {
      const [opening] = (await linkedin.searchJobs({ keywords: 'manager' }, PAGE)).items;
      if (opening) await linkedin.posting(opening.id);
    },
  },
];

function checksOf(job: Job): Check[] {
  const { only } = inputOf(job, 'diagnosis');
  return only ? CHECKS.filter(({ reads }) => reads.some((read) => only.includes(read))) : CHECKS;
}

/** How many kinds of read have been tried, and how many there are. */
export interface DiagnosisState {
  done: number;
  total: number;
}

const trialsOf = (job: Job): Trial[] => (job.state ?? []) as Trial[];

export async function openDiagnosis({ tx, job }: Locked): Promise<Done<DiagnosisState>> {
  updateJob(tx, job, { total: checksOf(job).length });
  return done({ done: job.done, total: job.total });
}

function moveOn(locked: Locked, found: Trial[]): Promise<Done<DiagnosisState>> {
  const { tx, job } = locked;
  updateJob(tx, job, { done: job.done + 1, state: JSON.stringify([...trialsOf(job), ...found]) });
  return openDiagnosis(locked);
}

/** Tries every way to make one kind of read, to show which ids LinkedIn has retired. */
export async function tryStrategies(opened: Locked): Promise<Plan<DiagnosisState>> {
  const { tx, job, account } = opened;
  const { budget: kind, run: check } = checksOf(job)[job.done] ?? {};
  if (!kind || !check) return STALE;
  if (kind === 'search' && (account.rests.search ?? 0) > tx.now.getTime()) {
    const { message: error } = explain({ reason: 'search_limit', until: null });
    return moveOn(opened, [{ operation: 'searches', strategy: 'not tried', error }]);
  }
  return {
    kind: 'paced',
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
}

export async function finishDiagnosis({ tx, job }: Locked): Promise<Done<void>> {
  await endJob(tx, job, { status: 'completed', result: { trials: trialsOf(job) } });
  return DONE;
}
