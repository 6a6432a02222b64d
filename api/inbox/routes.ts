import { z } from 'zod';
import { lockAccount } from '../../core/accounts/store/accounts.js';
import { importReportSchema } from '../../core/files/import-report.js';
import { openTables } from '../../core/files/table.js';
import { archiveQuery } from '../../core/inbox/archive.js';
import { importMessages } from '../../core/inbox/import-messages.js';
import { INBOX_SECTIONS, listingsDownTo, syncOptionsSchema } from '../../core/inbox/inbox.js';
import { ensureInboxJob } from '../../core/inbox/inbox-job.js';
import { rereadAll, retryConversationsNow } from '../../core/inbox/store/catch-up.js';
import { getInbox, updateInbox } from '../../core/inbox/store/inboxes.js';
import { createJob } from '../../core/jobs/start.js';
import { getJob } from '../../core/jobs/store/jobs.js';
import { oneWithProgress } from '../../core/progress/progress.js';
import { timestamp } from '../../core/schemas.js';
import { type Call, route } from '../http/route.js';
import { controlJob, jobSchema, presentJob } from '../jobs/control.js';
import { assertSignedIn } from '../jobs/direct-call.js';

const inboxData = z.object({
  inbox: jobSchema.pick({ status: true, workflowId: true, workflowUrl: true, progress: true }).extend({
    jobId: z.string(),
    polledAt: timestamp.nullable(),
    errors: z
      .partialRecord(z.enum(INBOX_SECTIONS), z.string())
      .describe('The sections that the last poll could not read.'),
  }),
});

async function present(call: Call, accountId: string): Promise<z.infer<typeof inboxData>> {
  const inbox = await getInbox(call.store.db, accountId);
  const job = await oneWithProgress(call.store, await getJob(call.store.db, inbox.jobId));
  return { inbox: { ...presentJob(call, job), ...inbox } };
}

export const inboxRoutes = [
  route({
    method: 'POST',
    path: '/sync',
    name: 'syncInbox',
    needs: 'write_with_approval',
    summary: 'Sync the inbox now',
    description:
      "Starts a job that reads new and changed conversations. The limits apply only to this job. The account's inbox workflow reads the rest afterwards, unless it is paused.",
    headers: ['X-User-Id', 'Idempotency-Key'],
    body: syncOptionsSchema,
    status: 202,
    data: z.object({ jobId: z.string(), workflowId: z.string() }),
    async handle(call) {
      const { id: accountId, tenantId } = await call.account();
      const { id } = await call.once(async (tx, id) => {
        assertSignedIn(await lockAccount(tx, accountId));
        await retryConversationsNow(tx, accountId);
        if (call.body.full) {
          await rereadAll(tx, accountId);
          await updateInbox(tx, accountId, { listings: JSON.stringify(listingsDownTo(0)) });
        }
        await updateInbox(tx, accountId, { listingsRetryAt: null });
        await createJob(tx, {
          id,
          tenantId,
          accountId,
          kind: 'sync',
          input: call.body,
          total: 0,
          emitsEndEvent: true,
          summary: 'Sync an inbox now',
        });
      });
      return { jobId: id, workflowId: (await getJob(call.store.db, id)).workflowId };
    },
  }),
  route({
    method: 'GET',
    path: '/inbox',
    name: 'getInbox',
    summary: "Show the sync status of an account's inbox",
    headers: ['X-User-Id'],
    data: inboxData,
    handle: async (call) => present(call, (await call.account()).id),
  }),
  ...(['pause', 'resume'] as const).map((command) =>
    route({
      method: 'POST',
      path: `/inbox/${command}`,
      name: `${command}Inbox`,
      summary: `${command === 'pause' ? 'Pause' : 'Resume'} an account's inbox workflow`,
      headers: ['X-User-Id'],
      data: inboxData,
      async handle(call) {
        const { id } = await call.account();
        const job = await call.store.transact(async (tx) => ensureInboxJob(tx, await lockAccount(tx, id)));
        await controlJob(call, job.id, command);
        return present(call, id);
      },
    }),
  ),
  route({
    method: 'POST',
    path: '/imports/messages',
    name: 'importMessages',
    summary: "Import messages.csv from LinkedIn's data archive",
    description:
      'The rows may be in any order. No message is stored twice, whether a sync reads it before or after the import. No event is emitted.',
    headers: ['X-User-Id'],
    query: archiveQuery,
    takesFile: true,
    data: importReportSchema.extend({
      alreadyStored: z.number().describe('How many messages were already stored.'),
    }),
    handle: async (call) =>
      importMessages(
        call.store,
        await call.account(),
        await openTables(call.file(), call.query.encoding),
        call.query.owner,
      ),
  }),
];
