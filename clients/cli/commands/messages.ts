import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { followJob } from '../follow.js';
import { EXIT, show } from '../output.js';

const CONVERSATION_ID = /^([\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$|2-\w+=+$|urn:li:msg_conversation:)/;

export const messageCommands = [
  clientCommand('sync')
    .description('sync the inbox now')
    .option('--limit-per-thread <messages>', 'messages in one page of a thread', Number)
    .option('--max-pages-per-thread <pages>', 'pages of each thread', Number)
    .option('--exhaust-pagination', 'read every page')
    .action(
      async (
        options: ConnectionOptions & {
          limitPerThread?: number;
          maxPagesPerThread?: number;
          exhaustPagination?: boolean;
        },
      ) => {
        const { limitPerThread, maxPagesPerThread, exhaustPagination } = options;
        const api = connect(options);
        const { jobId } = await api.call('POST /sync', {
          body: { limitPerThread, maxPagesPerThread, exhaustPagination },
        });
        const job = await followJob(api, jobId);
        show(
          options,
          { job },
          () => `${job.progress.total} conversations, ${job.progress.done} of them read in full.`,
        );
      },
    ),
  clientCommand('send')
    .description('send one message')
    .requiredOption('--recipient <who>', 'a profile address or id, or a conversation id')
    .requiredOption('--text <text>')
    .option('--idempotency-key <key>', 'a repeat with the same key sends nothing')
    .action(
      async (options: ConnectionOptions & { recipient: string; text: string; idempotencyKey?: string }) => {
        const { recipient, text, idempotencyKey } = options;
        const body = {
          message: text,
          [CONVERSATION_ID.test(recipient) ? 'conversationId' : 'profileUrl']: recipient,
        };
        const sent = await connect(options).call('POST /send', { body, idempotencyKey });
        show(options, sent, ({ action: { id, status, waiting } }) =>
          status === 'completed' ? 'Sent.' : `The action ${id} is ${status}. ${waiting?.message ?? ''}`,
        );
        if (sent.action.status !== 'completed')
          process.exitCode = sent.action.endedAt ? EXIT.failed : EXIT.waiting;
      },
    ),
];
