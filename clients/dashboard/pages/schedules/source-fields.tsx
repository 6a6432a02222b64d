import type { ReactNode } from 'react';
import type { MatchRules } from '../../../../core/people/match/rules.js';
import type { PeopleFilters } from '../../../../core/people/people-search.js';
import { useApi } from '../../api.js';
import { Input, Select, type Values } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Picker } from '../../ui/picker.js';
import { PICKERS, pickedIn } from '../campaigns/crawl-settings.js';
import { MatchFields, matchIn } from '../campaigns/match-fields.js';

/** The settings that the forms show. Any other stays as it is stored. */
export type Stored = {
  listId?: string;
  changedListId?: string;
  match?: MatchRules;
  search?: PeopleFilters;
  url?: string;
  savedSearch?: string;
  leadList?: string;
  keywords?: string;
  seeds?: string[];
  post?: string;
  author?: string;
  reactions?: boolean;
  comments?: boolean;
  maxResults?: number;
  maxProfiles?: number;
  maxDepth?: number;
  company?: string | string[];
  companies?: string[];
  scope?: string;
};

export function useListOptions(storedId: string | undefined): Record<string, string> {
  const lists = useApi('GET /lists', { query: { limit: 200 } }).data?.lists ?? [];
  // The stored list may be beyond the first 200, or deleted. Without an option, the field would fall back to another list.
  return {
    ...(storedId && { [storedId]: 'The current list' }),
    ...Object.fromEntries(lists.map(({ id, name }) => [id, name])),
  };
}

/** Renders the fields that all sources share, around the source's own fields. */
export function SourceFields({ stored, children }: { stored: Stored; children?: ReactNode }): ReactNode {
  const options = { '': 'A new list', ...useListOptions(stored.listId) };
  return (
    <>
      <Card title="Source">
        {children}
        <Select
          label="Add people to"
          name="listId"
          options={options}
          defaultValue={stored.listId ?? ''}
          hint="A campaign that uses this list stays open and picks up each new person."
        />
      </Card>
      <Card title="Lead rules" lead="Optional. If you enter rules, only people who match them are added.">
        <MatchFields stored={stored.match} />
      </Card>
    </>
  );
}

export const sourceIn = (values: Values, { match }: Stored): Stored => ({
  listId: values.text('listId'),
  match: matchIn(values, match) ?? undefined,
});

export function MostPeople({ stored }: { stored: Stored }): ReactNode {
  return (
    <Input
      label="Maximum new people per run"
      name="maxResults"
      type="number"
      min={1}
      defaultValue={stored.maxResults}
    />
  );
}

export function SearchFields({ stored, children }: { stored: Stored; children?: ReactNode }): ReactNode {
  const { search, url } = stored;
  return (
    <div className="grid tight">
      <Input
        label="Keywords"
        name="keywords"
        path="search url"
        placeholder="engineer"
        hint="You can also paste the URL of a LinkedIn search."
        defaultValue={search?.keywords ?? url}
      />
      <Input label="Job title" name="title" defaultValue={search?.title} />
      <Picker label="Location" name="location" kind="place" defaultValue={pickedIn({ search }, 'location')} />
      <Picker label="Company" name="company" kind="company" defaultValue={pickedIn({ search }, 'company')} />
      <Picker label="School" name="school" kind="school" defaultValue={pickedIn({ search }, 'school')} />
      {children}
    </div>
  );
}

export function searchIn(values: Values, stored: Stored): PeopleFilters | undefined {
  const search = { ...stored.search, keywords: values.text('keywords'), title: values.text('title') };
  for (const name of Object.keys(PICKERS) as (keyof typeof PICKERS)[]) {
    const id = values.text(`${name}Id`);
    if (!id && !values.changed(name)) continue;
    search[name] = id ? undefined : values.text(name);
    search[PICKERS[name]] = id ? [id] : undefined;
  }
  return Object.values(search).some(Boolean) ? search : undefined;
}
