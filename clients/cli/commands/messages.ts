import { basename } from 'node:path';
import type { Command } from 'commander';
import type { Reply } from '../../../api/contract/operations.js';
import type { Andante } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { followJob } from '../follow.js';
import { openFile } from '../open-file.js';
import { EXIT, show } from '../output.js';

const CONVERSATION_ID = /^([\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$|2-\w+=+$|urn:li:msg_conversation:)/;

type Sending = ConnectionOptions & { recipient: string; text: string; idempotencyKey?: string };

const sendingCommand = (name: string, recipient: string): Command =>
  clientCommand(name)
    .requiredOption('--recipient <who>', recipient)
    .requiredOption('--text <text>')
    .option('--idempotency-key <key>', 'a repeat with the same key sends nothing');

function showSent(options: Sending, sent: Reply<'POST /send'>): void {
  show(options, sent, ({ action: { id, status, waiting } }) =>
    status === 'completed' ? 'Sent.' : `The action ${id} is ${status}. ${waiting?.message ?? ''}`,
  );
  if (sent.action.status !== 'completed') process.exitCode = sent.action.endedAt ? EXIT.failed : EXIT.waiting;
}

/** A repeat of the send must name the same stored files, so each has a key of its own. */
async function upload(api: Andante, paths: string[], sendKey: string | undefined): Promise<string[]> {
  const ids: string[] = [];
  for (const [index, path] of paths.entries()) {
    const { attachment } = await api.call('POST /attachments', {
      file: await openFile(path),
      query: { name: basename(path) },
      idempotencyKey: sendKey && `${sendKey}-file-${index}`,
    });
    ids.push(attachment.id);
  }
  return ids;
}

export const messageCommands = [
  clientCommand('sync')
    .description('sync the inbox now')
    .option('--limit-per-thread <messages>', 'messages in one page of a thread', Number)
    .option('--max-pages-per-thread <pages>', 'pages of each thread', Number)
    .option('--exhaust-pagination', 'read every page')
    .option('--full', 'read every conversation again, and not only what has changed')
    .action(
      async (
        options: ConnectionOptions & {
          limitPerThread?: number;
          maxPagesPerThread?: number;
          exhaustPagination?: boolean;
          full?: boolean;
        },
      ) => {
        const { limitPerThread, maxPagesPerThread, exhaustPagination, full } = options;
        const api = connect(options);
        const { jobId } = await api.call('POST /sync', {
          body: { limitPerThread, maxPagesPerThread, exhaustPagination, full },
        });
        const job = await followJob(api, jobId);
        show(
          options,
          { job },
          () => `${job.progress.total} conversations, ${job.progress.done} of them read in full.`,
        );
      },
    ),
  sendingCommand('send', 'a profile address or id, or a conversation id')
    .description('send one message')
    .option('--attach <files...>')
    .action(async (options: Sending & { attach?: string[] }) => {
      const [api, { recipient, text, attach, idempotencyKey }] = [connect(options), options];
      const body = {
        message: text,
        attachments: attach && (await upload(api, attach, idempotencyKey)),
        [CONVERSATION_ID.test(recipient) ? 'conversationId' : 'profileUrl']: recipient,
      };
      showSent(options, await api.call('POST /send', { body, idempotencyKey }));
    }),
  sendingCommand('inmail', 'a profile address or id')
    .description('send one InMail, which needs no connection')
    .option('--subject <subject>')
    .option('--spend-credit', 'send it also if it is not free')
    .action(async (options: Sending & { subject?: string; spendCredit?: boolean }) => {
      const { recipient: profileUrl, text: message, subject, spendCredit, idempotencyKey } = options;
      const body = { profileUrl, message, subject, maxCredits: spendCredit ? 1 : 0 };
      showSent(options, await connect(options).call('POST /inmail', { body, idempotencyKey }));
    }),
];
