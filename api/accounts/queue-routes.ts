import { z } from 'zod';
import { JOB_KINDS } from '../../core/jobs/job.js';
import { progressSchema } from '../../core/jobs/progress-schema.js';
import { findJobs } from '../../core/jobs/store/jobs.js';
import { explain } from '../../core/jobs/waiting.js';
import { type Budget, DAILY_CAP_OF } from '../../core/pacing/budget.js';
import { countSpentByJob } from '../../core/pacing/store/ledger.js';
import { type Contender, QUEUE_CLASSES } from '../../core/queue/entry.js';
import { QueueView } from '../../core/queue/view.js';
import { requireAccount } from '../http/auth.js';
import { route } from '../http/route.js';
import { userIdSchema } from '../http/schemas.js';

const budgetSchema = z.enum(Object.keys(DAILY_CAP_OF) as Budget[]);
const NOTHING_USED = { profile: 0, search: 0, invitation: 0, message: 0, engagement: 0 };

const queuedSchema = z
  .object({
    jobId: z.string().describe("The job's id. For a campaign's leads, it is the campaign's id."),
    kind: z.enum(JOB_KINDS),
    name: z.string().nullable(),
    class: z.enum(QUEUE_CLASSES),
    budget: z.enum([...budgetSchema.options, 'other']).describe('The budget that its next step spends.'),
    count: z.number().describe("How many of a campaign's leads wait for this. It is 1 for any other job."),
    waiting: progressSchema.shape.waiting.describe(
      'Why the first of them is waiting. Null while it has its turn.',
    ),
  })
  .meta({ title: 'QueuedWork' });

const spenderSchema = z
  .object({
    jobId: z.string().nullable().describe('Null for direct calls.'),
    kind: z.enum(JOB_KINDS).nullable(),
    name: z.string().nullable(),
    used: z.record(budgetSchema, z.number()),
  })
  .meta({ title: 'Spender' });

/** A campaign's leads that wait for the same thing are shown as one item, at the place of the first. */
function itemsOf(entries: readonly Contender[]): { first: Contender; count: number }[] {
  const items = new Map<string, { first: Contender; count: number }>();
  for (const entry of entries) {
    const key = `${entry.ownerId} ${entry.line}`;
    const item = items.get(key) ?? { first: entry, count: 0 };
    item.count++;
    items.set(key, item);
  }
  return [...items.values()];
}

export const queueRoutes = [
  route({
    method: 'GET',
    path: '/accounts/:userId/queue',
    name: 'getQueue',
    summary: "Show an account's queue, and which jobs have spent today's budgets",
    params: z.object({ userId: userIdSchema }),
    data: z.object({
      queue: z.array(queuedSchema).describe('The waiting work, in the order in which it is expected to run.'),
      spent: z
        .array(spenderSchema)
        .describe("What each job has spent since midnight in the account's time zone."),
    }),
    async handle({ store, tenant, params }) {
      const { db } = store;
      const now = store.clock.now();
      const account = await requireAccount(db, tenant, params.userId);
      const items = itemsOf(await new QueueView(db, now).entriesOf(account.id));
      const spends = await countSpentByJob(db, account, now);
      const ids = [...items.map(({ first }) => first.ownerId), ...spends.flatMap(({ jobId }) => jobId ?? [])];
      const jobs = new Map((await findJobs(db, ids)).map((job) => [job.id, job]));
      return {
        queue: items.flatMap(({ first: { ownerId, class: queueClass, turn, hold }, count }) => {
          const job = jobs.get(ownerId);
          if (!job) return [];
          const waiting = hold && explain(hold);
          return {
            jobId: job.id,
            kind: job.kind,
            name: job.name,
            class: queueClass,
            budget: turn.kind,
            count,
            waiting,
          };
        }),
        spent: spends.map(({ jobId, used }) => {
          const job = jobs.get(jobId ?? '');
          return {
            jobId,
            kind: job?.kind ?? null,
            name: job?.name ?? null,
            used: { ...NOTHING_USED, ...used },
          };
        }),
      };
    },
  }),
];
