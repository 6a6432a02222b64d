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
  'It is for a `send` with files, which `npm run chaos` judges.': [
    'POST /attachments',
    'DELETE /attachments/:id',
  ],
  'Each story begins with it.': ['POST /admin/tenants'],
  'It decides who may call, and not what a call does.': ['DELETE /keys/:id', 'POST /admin/tenants/:id/keys'],
  'It renames or removes the whole tenant, in which a story takes place.': [
    'PATCH /admin/tenants/:id',
    'DELETE /admin/tenants/:id',
  ],
  'It makes the edits, imports and corrections that other moves make one by one.': ['PUT /definitions'],
  'It decides who may read the stored data.': [
    'POST /admin/tenants/:id/sql-user',
    'DELETE /admin/tenants/:id/sql-user',
  ],
  'It tells of what has happened, and nothing that reaches LinkedIn rests on it.': [
    'PATCH /digest',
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
    'POST /lists/invitations',
    'POST /lists/sales-navigator',
    'POST /lists/employees',
    'POST /lists/connections',
  ],
};
