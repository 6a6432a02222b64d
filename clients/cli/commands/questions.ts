import { listing, localTime } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

export const questionsCommand = commandGroup('questions', 'show and answer the questions of `ask` steps', [
  routeCommand('list', 'GET /questions', {
    print: ({ questions }) =>
      listing(
        ['QUESTION', 'STEP', 'NAME', 'PROFILE', 'LACKS', 'TIMES OUT', 'CAMPAIGN'],
        questions.map(({ name, stepId, person, lacks, isHeld, timesOutAt, campaignId }) => [
          name,
          stepId,
          person.name,
          person.profileUrl,
          lacks.join(', '),
          isHeld ? 'timed out' : localTime(timesOutAt),
          campaignId,
        ]),
        'No questions.',
      ),
  }),
  routeCommand('answer <campaign> <person>', 'POST /campaigns/:id/leads/:person/answer', {
    print: ({ message }) => message,
  }),
]);
