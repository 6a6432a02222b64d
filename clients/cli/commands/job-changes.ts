import { describeJob } from '../../../core/people/job-change.js';
import { listing, localTime } from '../output.js';
import { routeCommand } from '../route-command.js';

export const jobChangesCommand = routeCommand('job-changes', 'GET /job-changes', {
  description: 'show who has changed jobs, newest first',
  print: ({ jobChanges }) =>
    listing(
      ['NOTICED', 'NAME', 'BEFORE', 'NOW'],
      jobChanges.map(({ noticedAt, person, before, after }) => [
        localTime(noticedAt),
        person.name,
        describeJob(before),
        describeJob(after),
      ]),
      'No job changes. A change is found when a stored profile is read again.',
    ),
});
