import { ACCOUNT_TOOLS } from './accounts.js';
import { ACTION_TOOLS } from './actions.js';
import { CRAWL_TOOLS } from './crawls.js';
import { DOSSIER_TOOLS } from './dossiers.js';
import { INBOX_TOOLS } from './inbox.js';
import { JOB_TOOLS } from './jobs.js';
import { LIST_TOOLS } from './lists.js';
import { LOOKUP_TOOLS } from './lookups.js';
import { OUTREACH_TOOLS } from './outreach.js';
import { SCHEDULE_TOOLS } from './schedules.js';
import type { Tool } from './tool.js';

export const TOOLS: Tool[] = [
  ...ACCOUNT_TOOLS,
  ...CRAWL_TOOLS,
  ...LIST_TOOLS,
  ...OUTREACH_TOOLS,
  ...DOSSIER_TOOLS,
  ...JOB_TOOLS,
  ...SCHEDULE_TOOLS,
  ...LOOKUP_TOOLS,
  ...INBOX_TOOLS,
  ...ACTION_TOOLS,
];
