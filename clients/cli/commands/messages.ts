import { basename } from 'node:path';
import type { Command } from 'commander';
import type { Reply } from '../../../api/contract/operations.js';
import { counted } from '../../../core/text.js';
import type { Andante } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { followJob } from '../follow.js';
import { openFile } from '../open-file.js';
import { EXIT, listing, localTime, show } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

const CONVERSATION_ID =
  /^([\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$|2-\w+=+$|urn:li:\w*(conversation|Thread):|.*\/messaging\/thread\/)/;

type Sending = ConnectionOptions & { recipient: string; text: string; idempotencyKey?: string };

const sendingCommand = (name: string, recipient: string): Command =>
  clientCommand(name)
    .requiredOption('--recipient <who>', recipient)
    .requiredOption('--text <text>', 'the message')
    .option('--idempotency-key <key>', 'makes a retry safe: the same key sends no second message');

function showSent(options: Sending, sent: Reply<'POST /send'>): void {
  const { sendAt, waiting } = sent.action;
  if (sendAt && waiting?.reason === 'scheduled') {
    show(options, sent, ({ action }) => `The action ${action.id} is scheduled for ${localTime(sendAt)}.`);
    return;
  }
  show(options, sent, ({ action: { id, status } }) =>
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
    .option('--limit-per-thread <messages>', 'how many messages to read in each page of a thread', Number)
    .option('--max-pages-per-thread <pages>', 'how many pages of each thread to read', Number)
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
          () =>
            `${counted(job.progress.total, 'conversation', 'conversations')}, ${job.progress.done} of them read in full.`,
        );
      },
    ),
  sendingCommand('send', 'a profile URL or id, or a conversation id')
    .description('send one message')
    .option('--attach <files...>', 'files to attach')
    .option(
      '--send-at <when>',
      'send it later, unless they write first: a time, a date, or a duration such as 2w',
    )
    .option('--even-if-they-write', 'with --send-at, send it even if they write first')
    .action(async (options: Sending & { attach?: string[]; sendAt?: string; evenIfTheyWrite?: boolean }) => {
      const [api, { recipient, text, attach, idempotencyKey }] = [connect(options), options];
      const body = {
        message: text,
        sendAt: options.sendAt,
        evenIfTheyWrite: options.evenIfTheyWrite,
        attachments: attach && (await upload(api, attach, idempotencyKey)),
        [CONVERSATION_ID.test(recipient) ? 'conversationId' : 'profileUrl']: recipient,
      };
      showSent(options, await api.call('POST /send', { body, idempotencyKey }));
    }),
  commandGroup('scheduled', 'show and cancel scheduled messages', [
    routeCommand('list', 'GET /actions', {
      description: 'show the scheduled messages that have not been sent yet',
      fixed: { scheduled: true },
      only: ['limit', 'cursor'],
      print: ({ actions }) =>
        listing(
          ['ID', 'TO', 'DUE', 'WAITING', 'TEXT'],
          actions.map(({ id, person, sendAt, waiting, text }) => [
            id,
            person ? person.name || person.profileUrl : 'A group',
            sendAt && localTime(sendAt),
            waiting?.reason,
            text,
          ]),
          'No scheduled messages.',
        ),
    }),
    routeCommand('cancel <id>', 'POST /actions/:id/cancel', { print: () => 'Cancelled.' }),
  ]),
  sendingCommand('inmail', 'a profile URL or id')
    .description('send one InMail to someone who is not a connection')
    .option('--subject <subject>', 'the subject line')
    .option('--spend-credit', 'use a paid InMail credit if the message is not free')
    .action(async (options: Sending & { subject?: string; spendCredit?: boolean }) => {
      const { recipient: profileUrl, text: message, subject, spendCredit, idempotencyKey } = options;
      const body = { profileUrl, message, subject, maxCredits: spendCredit ? 1 : 0 };
      showSent(options, await connect(options).call('POST /inmail', { body, idempotencyKey }));
    }),
];
