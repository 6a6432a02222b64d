import { fullName } from '../../../core/wording/full-name.js';
import type { Reply } from '../../typed/index.js';
import { listing, table } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

type Campaign = Reply<'GET /campaigns/:id'>['campaign'];

/** The rows that show a crawl's rules. An outreach campaign has none. */
export function rulesRows(campaign: Campaign): string[][] {
  if (!('rules' in campaign)) return [];
  const { isImplied, inWords } = campaign.rules;
  if (inWords.length === 0) return [['Rules', 'None, so anyone can be a lead']];
  const lines = isImplied
    ? ['Seeds and search hits are leads. Anyone else must match:', ...inWords]
    : inWords;
  return lines.map((line, index) => [index === 0 ? 'Rules' : '', line]);
}

export function describeCrawl({ campaign }: { campaign: Campaign }): string {
  if (!('rules' in campaign)) return `"${campaign.name}" is an outreach campaign, and has no rules.`;
  const { status, isJudging, counts, settings } = campaign;
  return table([
    ['Status', isJudging ? `${status}, and still judging its people by the new rules` : status],
    ['Profiles read', `${counts.visited} of ${settings.maxProfiles}`],
    ['Leads', counts.leads],
    ['Waiting to be read', counts.queued],
    ...rulesRows(campaign),
  ]);
}

export const crawlCommands = [
  commandGroup('crawl', "show a crawl's shortlist, and change its rules and limits", [
    routeCommand('people <crawl>', 'GET /campaigns/:id/people', {
      description: 'list everyone that the crawl has found, best match first',
      defaults: { sort: 'score' },
      print: ({ people }) =>
        listing(
          ['SCORE', 'NAME', 'HEADLINE', 'MATCHED', 'FOUND THROUGH', 'RESULT'],
          people.map((person) => [
            person.score,
            fullName(person) || person.profileUrl,
            person.headline,
            person.matched.join(', '),
            person.foundThroughName ?? person.source,
            [person.reason ?? 'lead', ...person.unmet].join('; '),
          ]),
          'Nobody.',
        ),
    }),
    routeCommand('show <crawl>', 'GET /campaigns/:id', {
      description: 'show the counts and rules of a crawl',
      print: describeCrawl,
    }),
    routeCommand('edit <crawl>', 'PATCH /campaigns/:id', {
      description: 'apply new rules to everyone in a crawl, or raise its limits so that it continues',
      only: ['name', 'match', 'maxProfiles', 'maxDepth', 'version'],
      print: describeCrawl,
      follow: ({ campaign }) => campaign.id,
    }),
  ]),
  routeCommand('people', 'GET /people', {
    print: ({ people }) =>
      listing(
        ['NAME', 'HEADLINE', 'PLACE', 'PROFILE'],
        people.map((person) => [fullName(person), person.headline, person.location, person.profileUrl]),
        'Nobody found.',
      ),
  }),
];
