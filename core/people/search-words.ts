import { isNumericId, type PeopleFilters } from './people-search.js';

export const FILTER_LABELS: Record<keyof PeopleFilters, string> = {
  keywords: 'Keywords',
  title: 'Job title',
  firstName: 'First name',
  lastName: 'Last name',
  location: 'Place',
  geoUrn: 'Place',
  company: 'Company',
  currentCompany: 'Company',
  pastCompany: 'Past company',
  school: 'School',
  schoolFilter: 'School',
  industry: 'Industry',
  profileLanguage: 'Language',
  network: 'Degree of connection',
  connectionOf: 'Connections of',
};

const DEGREES: Record<string, string> = { F: '1st degree', S: '2nd degree', O: '3rd degree and beyond' };

/** Each value of a search with its filter, in the order in which a person would name them. */
export function valuesOfSearch(search: PeopleFilters): { filter: keyof PeopleFilters; text: string }[] {
  return (Object.keys(FILTER_LABELS) as (keyof PeopleFilters)[]).flatMap((filter) =>
    [search[filter] ?? []].flat().map((value) => ({
      filter,
      text: filter === 'network' ? (DEGREES[value] ?? value) : value,
    })),
  );
}

/** Such as "engineer, Porto". A pasted URL has ids without names, and they still tell two searches apart. */
export function describeSearch({ firstName, lastName, ...search }: PeopleFilters): string {
  // A name stays whole, so that an erasure finds it.
  const name = [firstName, lastName].filter(Boolean).join(' ') || undefined;
  return valuesOfSearch({ ...search, firstName: name })
    .map(({ filter, text }) =>
      isNumericId(text) || filter === 'connectionOf'
        ? `${FILTER_LABELS[filter].toLowerCase()} ${text}`
        : text,
    )
    .join(', ');
}
