import type { ReactNode } from 'react';
import { rulesOfCrawl } from '../../../../core/crawl/implied-match.js';
import { PART_LABELS } from '../../../../core/people/match/rule-words.js';
import { type MatchRules, PROFILE_PARTS } from '../../../../core/people/match/rules.js';
import { isNumericId } from '../../../../core/people/people-search.js';
import { FILTER_LABELS, valuesOfSearch } from '../../../../core/people/search-words.js';
import { useAccounts } from '../../api.js';
import { counted } from '../../format.js';
import { Facts } from '../../ui/bits.js';
import { Card } from '../../ui/page.js';
import { type Crawl, ORDERS, storedOf } from './crawl-settings.js';

/** Lists each filter with the value that is searched. For a name, that is the suggestion that was used. */
function searchFacts(crawl: Crawl): [string, string][] {
  const facts = new Map<string, string[]>();
  for (const { filter, text } of valuesOfSearch(storedOf(crawl).search ?? {})) {
    const taken = crawl.matched.find((one) => one.filter === filter && one.asked === text);
    const plain = isNumericId(text) && filter !== 'keywords' ? `LinkedIn id ${text}` : text;
    const shown = taken ? `${taken.name}${taken.detail ? ` (${taken.detail})` : ''}` : plain;
    facts.set(FILTER_LABELS[filter], [...(facts.get(FILTER_LABELS[filter]) ?? []), shown]);
  }
  return [...facts].map(([label, texts]) => [label, texts.join(', ')]);
}

function headlineRulesOf({ groups, leadScore }: MatchRules): string {
  const lines = groups.map(({ keywords, weight, required }) => {
    const worth = leadScore === undefined ? '' : ` (weight ${weight}${required ? ', required' : ''})`;
    return keywords.join(' or ') + worth;
  });
  if (lines.length === 0) return 'Any headline';
  return leadScore === undefined
    ? lines.join('\nand ')
    : [`A score of ${leadScore} from:`, ...lines].join('\n');
}

function profileRulesOf({ profile = {} }: MatchRules): string {
  return [
    ...PROFILE_PARTS.flatMap((part) =>
      profile[part] ? `${PART_LABELS[part]}: ${profile[part].join(' or ')}` : [],
    ),
    ...(profile.minYears ? [`At least ${counted(profile.minYears, 'year')} of experience`] : []),
  ].join('\n');
}

export function CrawlPlan({ crawl }: { crawl: Crawl }): ReactNode {
  const { order, keepToPlace, maxProfiles = 0, maxDepth = 0, followConnections } = storedOf(crawl);
  const match = rulesOfCrawl(storedOf(crawl));
  const isImplied = crawl.rules.isImplied && crawl.rules.inWords.length > 0;
  const account = useAccounts()?.find(({ id }) => id === crawl.accountId);
  const reach = `Up to ${counted(maxProfiles, 'profile')}, to a depth of ${maxDepth}`;
  return (
    <Card title="Settings">
      <Facts
        facts={[
          ['Account', account?.name],
          ...searchFacts(crawl),
          ['Starts from', crawl.seedCount > 0 && `${counted(crawl.seedCount, 'profile')} that you listed`],
          [
            'Rules',
            isImplied &&
              'Taken from the search. The search results and the profiles that you listed are always leads.',
          ],
          ['Must match', headlineRulesOf(match)],
          ['Must not match', match.exclude.join(', ')],
          ['Profile must have', profileRulesOf(match)],
          ['Must live in', keepToPlace && "The search's location"],
          ['Reads first', order && ORDERS[order]],
          ['Limits', followConnections ? `${reach}, including through connections` : reach],
        ]}
      />
    </Card>
  );
}
