import type { ReactNode } from 'react';
import { describeSearch } from '../../../../core/people/search-words.js';
import type { ScheduleType, Settings } from '../../../../core/schedules/schedule.js';
import { Check, Input, TextArea, type Values } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { CrawlLimits } from '../campaigns/crawl-form.js';
import { ScopeChoice, scopeIn } from '../dossiers/scope-choice.js';
import { ProfilesFields } from './profiles-fields.js';
import { MostPeople, SearchFields, SourceFields, type Stored, searchIn, sourceIn } from './source-fields.js';

interface TypeForm {
  label: string;
  lead: string;
  usualEvery: string;
  defaults?: Stored;
  Fields(props: { stored: Stored; userId?: string }): ReactNode;
  settingsIn(values: Values, stored: Stored): Settings;
  describe?(stored: Stored): string | undefined;
}

const companiesOf = ({ company, companies }: Stored): string[] => [companies ?? company ?? []].flat();

export const TYPE_FORMS: Record<ScheduleType, TypeForm> = {
  search: {
    label: 'Search',
    lead: 'Each run adds the search results that are not yet on the list.',
    usualEvery: '1w',
    defaults: { maxResults: 100 },
    Fields: ({ stored }) => (
      <SourceFields stored={stored}>
        <SearchFields stored={stored}>
          <MostPeople stored={stored} />
        </SearchFields>
      </SourceFields>
    ),
    settingsIn: (values, stored) => ({
      ...sourceIn(values, stored),
      search: searchIn(values, stored),
      maxResults: values.number('maxResults'),
    }),
    describe: ({ search, url }) => (search ? describeSearch(search) : url),
  },
  sales_navigator: {
    label: 'Sales Navigator',
    lead: 'Each run adds the leads that are not yet on the list. The account needs a Sales Navigator seat.',
    usualEvery: '1w',
    defaults: { maxResults: 100 },
    Fields: ({ stored }) => (
      <SourceFields stored={stored}>
        <div className="grid">
          <Input
            label="Sales Navigator URL"
            name="url"
            required={!stored.listId || Boolean(stored.url)}
            hint="The URL of a lead search, a saved search or a lead list."
            defaultValue={stored.url}
          />
          <MostPeople stored={stored} />
        </div>
      </SourceFields>
    ),
    settingsIn: (values, stored) => ({
      ...sourceIn(values, stored),
      url: values.text('url'),
      maxResults: values.number('maxResults'),
    }),
    describe: ({ url, savedSearch, leadList, keywords }) => savedSearch ?? leadList ?? keywords ?? url,
  },
  crawl: {
    label: 'Crawl',
    lead: 'Each run reads people whom the earlier runs did not reach.',
    usualEvery: '1w',
    defaults: { maxProfiles: 100, maxDepth: 2 },
    Fields: ({ stored }) => (
      <SourceFields stored={stored}>
        <SearchFields stored={stored} />
        <TextArea
          label="Profile URLs"
          name="seeds"
          hint="Enter one on each line."
          defaultValue={stored.seeds?.join('\n')}
        />
        <CrawlLimits stored={{ maxProfiles: stored.maxProfiles, maxDepth: stored.maxDepth }} />
      </SourceFields>
    ),
    settingsIn: (values, stored) => ({
      ...sourceIn(values, stored),
      search: searchIn(values, stored),
      seeds: values.lines('seeds'),
      maxProfiles: values.number('maxProfiles'),
      maxDepth: values.number('maxDepth'),
    }),
    describe: ({ search, seeds = [] }) =>
      [search && describeSearch(search), seeds.length > 0 && `people around ${seeds.length} profiles`]
        .filter(Boolean)
        .join(', and '),
  },
  post: {
    label: 'Post responders',
    lead: "Each run adds the people who have reacted to or commented on one post, or on an author's new posts.",
    usualEvery: '1d',
    defaults: { reactions: true, comments: true },
    Fields: ({ stored }) => (
      <SourceFields stored={stored}>
        <div className="grid">
          <Input
            label="Author"
            name="author"
            hint="The URL of a person's profile or a company's page."
            defaultValue={stored.author}
          />
          <Input label="Or one post" name="post" hint="The URL of the post." defaultValue={stored.post} />
        </div>
        <Check label="People who reacted" name="reactions" defaultChecked={stored.reactions} />
        <Check label="People who commented" name="comments" defaultChecked={stored.comments} />
      </SourceFields>
    ),
    settingsIn: (values, stored) => ({
      ...sourceIn(values, stored),
      author: values.text('author'),
      post: values.text('post'),
      reactions: values.isOn('reactions'),
      comments: values.isOn('comments'),
    }),
    describe: ({ author, post }) => (author ? `Responses to the posts of ${author}` : `Responses to ${post}`),
  },
  invitations: {
    label: 'Received invitations',
    lead: 'Each run adds the people who have invited the account. A campaign that begins with "Invite" accepts them.',
    usualEvery: '1d',
    Fields: ({ stored }) => <SourceFields stored={stored} />,
    settingsIn: sourceIn,
  },
  profiles: {
    label: 'Job changes',
    lead: "Each run reads a list's profiles again, oldest first, and reports who has changed jobs.",
    usualEvery: '30d',
    Fields: ProfilesFields,
    settingsIn: (values) => ({ listId: values.text('listId'), changedListId: values.text('changedListId') }),
  },
  dossier: {
    label: 'Company changes',
    lead: 'Each run builds the dossiers of these companies again, and reports what has changed.',
    usualEvery: '1w',
    Fields: ({ stored }) => (
      <Card title="What to watch">
        <TextArea
          label="Companies"
          name="companies"
          path="companies company"
          required
          hint="Enter one name, website or LinkedIn URL on each line."
          defaultValue={companiesOf(stored).join('\n')}
        />
        <ScopeChoice defaultValue={stored.scope} />
      </Card>
    ),
    settingsIn: (values) => ({ companies: values.lines('companies'), scope: scopeIn(values) }),
    describe: (stored) => companiesOf(stored).join(', '),
  },
};
