import { Command } from 'commander';
import { VERSION } from '../../core/package.js';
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

export const program = new Command('andante')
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
