import { ACCOUNT_MOVES } from './accounts.js';
import { ACTION_MOVES } from './actions.js';
import { APPROVAL_MOVES } from './approvals.js';
import { CAMPAIGN_MOVES } from './campaigns.js';
import { CRM_MOVES } from './crm.js';
import { INBOX_MOVES } from './inbox.js';
import { LINKEDIN_MOVES } from './linkedin.js';
import { LIST_MOVES } from './lists.js';
import { PRIVACY_MOVES } from './privacy.js';
import { ROW_MOVES } from './rows.js';
import { SCHEDULE_MOVES } from './schedules.js';
import { TEAM_MOVES } from './team.js';
import { TIME_MOVES } from './time.js';

export const MOVES = {
  ...ACCOUNT_MOVES,
  ...ACTION_MOVES,
  ...APPROVAL_MOVES,
  ...CAMPAIGN_MOVES,
  ...CRM_MOVES,
  ...INBOX_MOVES,
  ...LINKEDIN_MOVES,
  ...LIST_MOVES,
  ...PRIVACY_MOVES,
  ...ROW_MOVES,
  ...SCHEDULE_MOVES,
  ...TEAM_MOVES,
  ...TIME_MOVES,
};

export type MoveName = keyof typeof MOVES;
export const MOVE_NAMES = Object.keys(MOVES) as MoveName[];
export const PLAYED_ROUTES = [...new Set(Object.values(MOVES).flatMap(({ routes = [] }) => routes))];
