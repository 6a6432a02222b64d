import type { ReactNode } from 'react';
import type { CrawlSettings } from '../../../../core/crawl/crawl.js';
import type { Match } from '../../../../core/lookups/typeahead.js';
import { api } from '../../api.js';
import { useDraft } from '../../ui/draft.js';
import { AccountChoice, Check, Form, Input, Select, TextArea, type Values } from '../../ui/form.js';
import { resultOpener } from '../../ui/open-result.js';
import { Card, Page } from '../../ui/page.js';
import { Picker } from '../../ui/picker.js';
import { CrawlForecast } from './crawl-forecast.js';
import { type Crawl, crawlIn, ORDERS, pickedIn, storedOf, unshownIn } from './crawl-settings.js';
import { MatchFields } from './match-fields.js';

const NO_RULES =
  "By default, the search results and the profiles that you list are leads. Anyone else is a lead if their headline contains the search's keywords and job title. Rules that you enter here replace this default.";

export function CrawlLimits({
  stored,
  children,
}: {
  stored: Partial<CrawlSettings>;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="grid">
      <Input
        label="Maximum profiles"
        name="maxProfiles"
        type="number"
        min={1}
        defaultValue={stored.maxProfiles}
      />
      <Input
        label="Maximum depth"
        hint="How many links to follow from a starting profile."
        name="maxDepth"
        type="number"
        min={0}
        defaultValue={stored.maxDepth}
      />
      {children}
    </div>
  );
}

export function CrawlForm({ given: draft }: { given?: Crawl }): ReactNode {
  const edits = useDraft(draft ? `campaign:${draft.id}` : 'new-crawl');
  const stored = storedOf(draft);
  const { search, match } = stored;
  const unshown = unshownIn(stored);

  const bodyOf = (values: Values): ReturnType<typeof crawlIn> =>
    crawlIn(values, draft, (field) => edits.edited<Match | null>(field));

  async function save(values: Values, idempotencyKey: string): Promise<void> {
    const open = resultOpener();
    const body = bodyOf(values);
    const staysDraft = values.isOn('draft');
    const { campaign } = await (draft
      ? api.call('PUT /campaigns/:id', {
          params: { id: draft.id },
          body: { ...body, version: draft.version },
        })
      : api.call('POST /campaigns', {
          idempotencyKey,
          userId: values.text('userId'),
          body: { ...body, draft: staysDraft },
        }));
    const { id } = campaign;
    if (draft && !staysDraft) await api.call('POST /campaigns/:id/start', { params: { id }, idempotencyKey });
    open(`/campaigns/${id}`);
  }

  const saveOnly = (
    <button type="submit" name="draft">
      {draft ? 'Save changes' : 'Save as draft'}
    </button>
  );
  return (
    <Form draft={edits} submit="Start crawl" onSubmit={save} more={saveOnly}>
      <Card title="Starting point" lead="Enter a search, a list of profiles, or both.">
        <div className="grid">
          <Input label="Name" name="name" required defaultValue={draft?.name ?? ''} />
          {!draft && <AccountChoice />}
        </div>
        <div className="grid tight">
          <Input
            label="Keywords"
            name="keywords"
            placeholder="engineer"
            hint="You can also paste the URL of a LinkedIn search."
            defaultValue={search?.keywords}
          />
          <Input label="Job title" name="title" defaultValue={search?.title} />
          <Picker
            label="Location"
            name="location"
            kind="place"
            placeholder="Porto"
            defaultValue={pickedIn(stored, 'location')}
          />
          <Picker label="Company" name="company" kind="company" defaultValue={pickedIn(stored, 'company')} />
          <Picker label="School" name="school" kind="school" defaultValue={pickedIn(stored, 'school')} />
        </div>
        {unshown.length > 0 && (
          <p className="soft">This draft's search also filters by: {unshown.join(', ')}.</p>
        )}
        <Check
          label="Only people in this location can be leads"
          name="keepToPlace"
          defaultChecked={stored.keepToPlace || !pickedIn(stored, 'location')}
        />
        <TextArea
          label="Profile URLs"
          name="seeds"
          hint="Enter one on each line."
          defaultValue={draft?.seeds?.join('\n')}
        />
      </Card>
      <Card title="Lead rules" lead={NO_RULES}>
        <MatchFields stored={match} />
      </Card>
      <Card title="Limits">
        <CrawlLimits stored={stored}>
          <Select label="Read first" name="order" options={ORDERS} defaultValue={stored.order} />
        </CrawlLimits>
        <Check
          label="Also follow each person's visible connections"
          name="followConnections"
          defaultChecked={stored.followConnections}
        />
        <Check label="Read contact details" name="contactInfo" defaultChecked={stored.contactInfo} />
      </Card>
      <CrawlForecast draft={edits} accountId={draft?.accountId} bodyOf={bodyOf} />
    </Form>
  );
}

export function NewCrawlPage(): ReactNode {
  return (
    <Page
      title="New crawl"
      lead="A crawl reads profiles to find leads. It sends nothing."
      back={{ href: '/campaigns', label: 'Campaigns' }}
    >
      <CrawlForm />
    </Page>
  );
}
