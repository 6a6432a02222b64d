import type { ReactNode } from 'react';
import { rulesOfCrawl } from '../../../../core/crawl/implied-match.js';
import { api } from '../../api.js';
import { counted } from '../../format.js';
import { Form, Input, type Values } from '../../ui/form.js';
import { resultOpener } from '../../ui/open-result.js';
import { Card } from '../../ui/page.js';
import { CrawlLimits } from './crawl-form.js';
import { type Crawl, storedOf } from './crawl-settings.js';
import { hasChangedMatch, MatchFields, matchIn } from './match-fields.js';

/** For a crawl that has begun. */
export function CrawlCorrection({ crawl }: { crawl: Crawl }): ReactNode {
  const { id, version, status, counts, rules } = crawl;
  const stored = storedOf(crawl);
  // The fields begin with any implied rules, so that adding a rule does not silently drop them.
  const match = rulesOfCrawl(stored);

  async function save(values: Values): Promise<void> {
    const open = resultOpener();
    const changedNumber = (name: string): number | undefined =>
      values.changed(name) ? values.number(name) : undefined;
    await api.call('PATCH /campaigns/:id', {
      params: { id },
      body: {
        version,
        name: values.changed('name') ? values.text('name') : undefined,
        match: hasChangedMatch(values) ? matchIn(values, match) : undefined,
        maxProfiles: changedNumber('maxProfiles'),
        maxDepth: changedNumber('maxDepth'),
      },
    });
    open(`/campaigns/${id}`);
  }

  const goingOn =
    status === 'completed' ? ' If you raise a limit, the crawl continues from where it stopped.' : '';
  return (
    <Form draft={`correction:${id}`} submit="Save changes" onSubmit={save}>
      <Card>
        <Input label="Name" name="name" required defaultValue={crawl.name ?? ''} />
      </Card>
      <Card
        title="Lead rules"
        lead="When you change the rules, Andante checks the stored profiles again and updates the list. This uses no profile reads. Rows that you added or edited stay, and so do leads that a campaign has started."
      >
        {rules.isImplied && rules.inWords.length > 0 && (
          <p className="soft">
            These rules come from the search. If you change them, they also apply to the search results and to
            the profiles that you listed.
          </p>
        )}
        <MatchFields stored={match} />
      </Card>
      <Card title="Limits" lead={`The crawl has read ${counted(counts.visited, 'profile')}.${goingOn}`}>
        <CrawlLimits stored={stored} />
      </Card>
    </Form>
  );
}
