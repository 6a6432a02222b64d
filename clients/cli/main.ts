#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { AndanteError, ConfigError } from '../../core/errors.js';
import { VERSION } from '../../core/package.js';
import { redactText } from '../../core/redact.js';
import { ApiError } from '../typed/index.js';
import { accessCommands } from './commands/access.js';
import { accountsCommand } from './commands/accounts.js';
import { alertCommands } from './commands/alerts.js';
import { approvalsCommand } from './commands/approvals.js';
import { backupCommands } from './commands/backup.js';
import { campaignCommands } from './commands/campaigns.js';
import { crawlCommands } from './commands/crawls.js';
import { demoCommand } from './commands/demo.js';
import { doNotContactCommand } from './commands/do-not-contact.js';
import { doctorCommand } from './commands/doctor.js';
import { dossierCommands } from './commands/dossiers.js';
import { fileCommands } from './commands/files.js';
import { inboxCommand } from './commands/inbox.js';
import { jobChangesCommand } from './commands/job-changes.js';
import { leadsCommand } from './commands/leads.js';
import { learnCommand } from './commands/learn.js';
import { listsCommand } from './commands/lists.js';
import { mcpCommand } from './commands/mcp.js';
import { messageCommands } from './commands/messages.js';
import { partCommands } from './commands/parts.js';
import { questionsCommand } from './commands/questions.js';
import { resultsCommand } from './commands/results.js';
import { schedulesCommand } from './commands/schedules.js';
import { sqlUserCommand } from './commands/sql-user.js';
import { tenantCommand } from './commands/tenant.js';
import { upCommand } from './commands/up.js';
import { webhooksCommand } from './commands/webhooks.js';
import { EXIT } from './output.js';

function exitCodeFor({ code, statusCode }: { code: string; statusCode: number }): number {
  if (code === 'deferred') return EXIT.waiting;
  if (statusCode === 401 || statusCode === 403 || code === 'session_expired') return EXIT.notAllowed;
  if (statusCode === 503) return EXIT.unreachable;
  return [400, 404, 413].includes(statusCode) ? EXIT.badInput : EXIT.failed;
}

function explain(error: unknown): [string, number] {
  if (error instanceof CommanderError) return ['', error.exitCode && EXIT.badInput];
  const problem =
    error instanceof AndanteError ? error.toProblem() : error instanceof ApiError ? error : undefined;
  if (problem) return [`${problem.message}\n${problem.action}`, exitCodeFor(problem)];
  if (error instanceof ConfigError) return [error.message, EXIT.badInput];
  // A system error, such as a missing file or a full disk, says enough without its stack.
  if (error instanceof Error && 'code' in error)
    return [redactText(error.message), error.code === 'ENOENT' ? EXIT.badInput : EXIT.failed];
  return [redactText(error instanceof Error ? String(error.stack) : String(error)), EXIT.failed];
}

function fail(error: unknown): never {
  const [message, code] = explain(error);
  if (message) console.error(message);
  process.exit(code);
}

function throwingOnBadUsage(command: Command): Command {
  for (const child of command.commands) throwingOnBadUsage(child);
  return command.exitOverride();
}

// Node's own report of a crash would go around the filter.
process.on('uncaughtException', fail);

const program = new Command('andante')
  .description('Run LinkedIn crawls, outreach, inbox sync and dossiers as durable Temporal workflows')
  .version(VERSION);
const groups = {
  'Run:': [upCommand, demoCommand, ...backupCommands, ...partCommands],
  'Set up:': [
    ...accessCommands,
    accountsCommand,
    webhooksCommand,
    tenantCommand,
    sqlUserCommand,
    doctorCommand,
    learnCommand,
  ],
  'Campaigns:': [
    ...campaignCommands,
    leadsCommand,
    questionsCommand,
    approvalsCommand,
    resultsCommand,
    schedulesCommand,
  ],
  'Research:': crawlCommands,
  'Inbox:': [inboxCommand, ...messageCommands],
  'Lists and files:': [
    listsCommand,
    jobChangesCommand,
    doNotContactCommand,
    ...fileCommands,
    ...dossierCommands,
  ],
  'Alerts:': alertCommands,
  'Agents:': [mcpCommand],
};
for (const [heading, commands] of Object.entries(groups))
  for (const command of commands) program.addCommand(command.helpGroup(heading));

await throwingOnBadUsage(program).parseAsync().catch(fail);
// A part that would not stop must not keep the process, but what was printed must get out.
process.stdout.write('', () => process.exit());
