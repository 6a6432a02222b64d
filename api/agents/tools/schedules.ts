import { NEW_SCHEDULE_OUTLINE } from '../../schedules/bodies.js';
import type { Tool } from './tool.js';

const RARE_SETTINGS = [
  'pace',
  'chosen',
  'filters',
  'keepToPlace',
  'maxFrontier',
  'maxConnectionsPerPerson',
  'reuseProfilesForDays',
  'maxIntroducerSearches',
];

export const SCHEDULE_TOOLS: Tool[] = [
  {
    name: 'create_schedule',
    operations: ['POST /schedules'],
    abridged: Object.fromEntries(
      Object.entries(NEW_SCHEDULE_OUTLINE).filter(([name]) => !RARE_SETTINGS.includes(name)),
    ),
    without: RARE_SETTINGS,
    effect: 'starts',
    reachesLinkedIn: true,
    description:
      'Repeat work, starting now. These types add new people to listId or a new list, and take `match` as start_crawl does: search (search or url), sales_navigator (url, savedSearch or leadList), crawl (seeds or search), post (post, or author for their new posts), invitations. The type profiles reads listId again and adds people who changed jobs to changedListId, which may be "new". The type dossier watches companies.',
  },
  {
    name: 'list_schedules',
    operations: ['GET /schedules'],
    shows: ['settings'],
    effect: 'reads',
    description: 'List schedules with their settings, why any is paused, and what their last runs added.',
  },
  {
    name: 'edit_schedule',
    operations: ['PATCH /schedules/:id'],
    without: RARE_SETTINGS,
    effect: 'stops',
    description:
      'Change a schedule. Each setting that you give replaces the stored one, and null removes it.',
  },
  {
    name: 'control_schedule',
    operations: {
      pause: 'POST /schedules/:id/pause',
      resume: 'POST /schedules/:id/resume',
      run: 'POST /schedules/:id/run',
      delete: 'DELETE /schedules/:id',
    },
    effect: 'stops',
    description: 'Pause, resume or delete a schedule, or run it now. A run that has started continues.',
  },
];
