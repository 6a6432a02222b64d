import type { ReactNode } from 'react';
import { isNumericId } from '../../../../core/people/people-search.js';
import { FILTER_LABELS, valuesOfSearch } from '../../../../core/people/search-words.js';
import { useAccounts } from '../../api.js';
import { counted } from '../../format.js';
import { Facts } from '../../ui/bits.js';
import { Card } from '../../ui/page.js';
import { type Crawl, storedOf } from './crawl-settings.js';

/** Each filter with what is really searched, which for a name is the match that was taken. */
function searchFacts(crawl: Crawl): [string, string][] {
  const facts = new Map<string, string[]>();
  for (const { filter, text } of valuesOfSearch(storedOf(crawl).search ?? {})) {
    const taken = crawl.matched.find((one) => one.filter === filter && one.asked === text);
    const plain = isNumericId(text) && filter !== 'keywords' ? `No. ${text} on LinkedIn` : text;
    const shown = taken ? `${taken.name}${taken.detail ? ` (${taken.detail})` : ''}` : plain;
    facts.set(FILTER_LABELS[filter], [...(facts.get(FILTER_LABELS[filter]) ?? []), shown]);
  }
  return [...facts].map(([label, texts]) => [label, texts.join(', ')]);
}

function rulesOf(crawl: Crawl): string {
  const { groups = [], leadScore } = storedOf(crawl).match ?? {};
  const lines = groups.map(({ keywords, weight, required }) => {
    const worth = leadScore === undefined ? '' : ` (worth ${weight}${required ? ', required' : ''})`;
    return keywords.join(' or ') + worth;
  });
  if (lines.length === 0) return 'No rule, so any headline will do';
  return leadScore === undefined
    ? lines.join('\nand ')
    : [`A score of ${leadScore} from:`, ...lines].join('\n');
}

export function CrawlPlan({ crawl }: { crawl: Crawl }): ReactNode {
  const { match, keepToPlace, maxProfiles = 0, maxDepth = 0, followConnections } = storedOf(crawl);
  const account = useAccounts()?.find(({ id }) => id === crawl.accountId);
  const reach = `Up to ${counted(maxProfiles, 'profile')}, at most ${counted(maxDepth, 'step')} from the start`;
  return (
    <Card title="What it looks for">
      <Facts
        facts={[
          ['Account', account?.name],
          ...searchFacts(crawl),
          ['Starts from', crawl.seedCount > 0 && `${counted(crawl.seedCount, 'profile')} that you named`],
          ['Must match', rulesOf(crawl)],
          ['Must not match', match?.exclude.join(', ')],
          ['Must live', keepToPlace && "In the search's place"],
          ['How far', followConnections ? `${reach}, also through connections` : reach],
        ]}
      />
    </Card>
  );
}
