import type { Command } from 'commander';
import { AndanteError } from '../../../core/errors.js';
import type { Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { listing, show } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

type DecidingOptions = ConnectionOptions & { campaign?: string; text?: string };

async function decide(
  decision: 'approve' | 'reject',
  ids: string[],
  options: DecidingOptions,
): Promise<void> {
  const [{ campaign: campaignId, text }, [id]] = [options, ids];
  const isClear = text === undefined ? Boolean(id) !== Boolean(campaignId) : ids.length === 1 && !campaignId;
  if (!isClear)
    throw new AndanteError(
      'invalid_request',
      `It is not clear what to ${decision}.`,
      'Give ids from `andante approvals`, or use --campaign for all texts of one campaign. With --text, give one id.',
    );
  const api = connect(options);
  const done = decision === 'approve' ? 'Approved' : 'Rejected';
  if (id && text !== undefined) {
    const edited = await api.call('POST /approvals/:id', { params: { id }, body: { decision, text } });
    return show(options, edited, () => `${done} 1.`);
  }
  const body = campaignId ? { decision, campaignId } : { decision, ids };
  show(options, await api.call('POST /approvals', { body }), ({ decided, skipped }) =>
    [`${done} ${decided}.`, ...skipped.map(({ id, reason }) => `Left ${id}: ${reason}`)].join('\n'),
  );
}

type Approval = Reply<'GET /approvals'>['approvals'][number];

/** Names an action as a sequence, `preview` and `leads` name its step. */
function stepNameOf({ type, inmail }: Approval): string {
  if (type === 'send') return inmail ? 'inmail' : 'message';
  return type === 'connect' ? 'invite' : type;
}

/** All that the approval covers, after the message that it answers. */
function wholeTextOf({ conversation, inmail, text, attachments }: Approval): string {
  const last = conversation?.messages.at(-1);
  const parts = [
    last &&
      `(after ${last.direction === 'in' ? 'their' : 'your'} message "${last.text || last.attachmentNames.join(', ')}")`,
    inmail?.subject && `(subject: ${inmail.subject})`,
    text,
    ...attachments.map(({ name }) => `(attached: ${name})`),
  ];
  return parts.filter(Boolean).join(' ');
}

function decidingCommand(decision: 'approve' | 'reject'): Command {
  return clientCommand(decision)
    .description(`${decision} texts by their ids`)
    .argument('[ids...]')
    .option('--campaign <id>', 'every text that is waiting in this campaign')
    .action((ids: string[], options: DecidingOptions) => decide(decision, ids, options));
}

export const approvalsCommand = commandGroup(
  'approvals',
  'show, approve and reject texts that are waiting for approval',
  [
    routeCommand('list', 'GET /approvals', {
      description: 'show the full text of each pending approval',
      help: { type: 'Only this action. An invite is `connect`, and a message or InMail is `send`.' },
      print: ({ approvals }) =>
        listing(
          ['ID', 'ACTION', 'FROM', 'TO', 'TEXT'],
          approvals.map((approval) => [
            approval.id,
            stepNameOf(approval),
            approval.sender.userId,
            approval.person?.name || approval.person?.profileUrl,
            wholeTextOf(approval),
          ]),
          'Nothing waits for approval.',
        ),
    }),
    decidingCommand('approve').option('--text <text>', 'send this text instead of the draft'),
    decidingCommand('reject'),
  ],
);
