import type { Route } from '../world/api.js';

/** The routes that change something and are no move, under the reason why. */
export const EXEMPT: Record<string, Route[]> = {
  'It stores and sends nothing.': [
    'POST /lists/preview',
    'POST /campaigns/preview',
    'POST /campaigns/:id/preview',
    'POST /lists/:id/leads/:person/preview',
  ],
  'A draft does nothing, and once it is started it is a campaign as `startCampaign` makes one.': [
    'POST /campaigns/:id/start',
    'POST /campaigns/:id/duplicate',
    'PUT /campaigns/:id',
    'DELETE /campaigns/:id',
  ],
  'It is a `send` with a cost or files, which `npm run chaos` judges.': [
    'POST /inmail',
    'POST /attachments',
    'DELETE /attachments/:id',
  ],
  'It is a new `send` of words that have not gone, and takes the same path from there.': [
    'POST /actions/:id/retry',
  ],
  'Each story begins with it.': ['POST /admin/tenants', 'POST /keys'],
  'It decides who may call, and not what a call does.': ['POST /keys/:id/rotate', 'DELETE /keys/:id'],
  'It tells of what has happened, and nothing that reaches LinkedIn rests on it.': [
    'POST /webhooks',
    'PATCH /webhooks/:id',
    'DELETE /webhooks/:id',
    'POST /webhooks/:id/rotate',
    'POST /webhooks/:id/test',
    'POST /webhooks/deliveries/:id/replay',
  ],
  'It keeps notes for the team, and nothing that reaches LinkedIn rests on them.': [
    'PATCH /lists/:id',
    'PATCH /conversations/:id',
    'POST /saved-replies',
    'PATCH /saved-replies/:id',
    'DELETE /saved-replies/:id',
  ],
  'It changes a row, and does to its leads what retrying or stopping them does.': [
    'PATCH /lists/:id/leads/:person',
    'DELETE /lists/:id/leads/:person',
  ],
  'It needs a real browser, which `npm run test:browser` has.': [
    'POST /browsers',
    'DELETE /browsers/:userId',
  ],
  'It changes how LinkedIn is asked, and the ids of the sandbox are current.': [
    'POST /operations/ids',
    'DELETE /operations/ids',
  ],
  "It only reads, and reads people outside the story's cast.": [
    'POST /diagnosis',
    'POST /dossiers',
    'POST /dossiers/:id/schedule',
    'DELETE /dossier-schedules/:id',
  ],
  "It fills a list as the move `collect` does, but with people outside the story's cast.": [
    'POST /dossiers/:id/list',
    'POST /lists/post',
    'POST /lists/sales-navigator',
    'POST /lists/employees',
    'POST /lists/connections',
  ],
};
