import type { Reply } from '../../typed/index.js';
import { type Cell, listing, localTime, printable, table } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

type Schedule = Reply<'GET /schedules/:id'>['schedule'];

const HEAD = ['ID', 'NAME', 'TYPE', 'EVERY', 'NEXT RUN', 'LAST RUN'];

function rowOf({ id, name, type, every, nextRunAt, pauseReason, runs: [last] }: Schedule): Cell[] {
  const paused = pauseReason === 'paused' ? 'paused' : `paused: ${pauseReason}`;
  const lastRun = last && `${last.status}, added ${last.added}`;
  return [id, name, type, every, nextRunAt ? localTime(nextRunAt) : paused, lastRun];
}

function describe({ schedule }: { schedule: Schedule }): string {
  const { pauseMessage, skippedAt, listId, changedListId, runs } = schedule;
  const rows = runs.map(({ id, startedAt, status, added, error, missing, leftOut }) => [
    id,
    localTime(startedAt),
    status,
    added,
    [...(error ? [error] : []), ...missing, ...leftOut].map(({ message }) => message).join(' '),
  ]);
  return [
    table([HEAD, rowOf(schedule)]),
    pauseMessage && printable(pauseMessage),
    skippedAt && `The run of ${localTime(skippedAt)} was skipped, because earlier work had not ended.`,
    listId && `List: ${listId}`,
    changedListId && `List of those who changed jobs: ${changedListId}`,
    `\n${listing(['JOB', 'STARTED', 'STATUS', 'ADDED', 'NOTES'], rows, 'No runs.')}`,
  ]
    .filter(Boolean)
    .join('\n');
}

export const schedulesCommand = commandGroup(
  'schedules',
  'repeat searches and crawls, and watch for changes',
  [
    routeCommand('list', 'GET /schedules', {
      print: ({ schedules }) => listing(HEAD, schedules.map(rowOf), 'No schedules.'),
    }),
    routeCommand('add <type>', 'POST /schedules', {
      print: describe,
      follow: ({ schedule }) => schedule.runs[0]?.id ?? '',
    }),
    routeCommand('show <schedule>', 'GET /schedules/:id', { print: describe }),
    routeCommand('edit <schedule>', 'PATCH /schedules/:id', {
      helpFrom: 'POST /schedules',
      print: describe,
    }),
    routeCommand('pause <schedule>', 'POST /schedules/:id/pause', { print: describe }),
    routeCommand('resume <schedule>', 'POST /schedules/:id/resume', { print: describe }),
    routeCommand('run <schedule>', 'POST /schedules/:id/run', {
      print: describe,
      follow: ({ jobId }) => jobId,
    }),
    routeCommand('remove <schedule>', 'DELETE /schedules/:id', { print: () => 'Removed.' }),
  ],
);
