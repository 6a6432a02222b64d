import type { Company } from '../companies/company.js';
import { mainPosition } from '../wording/main-position.js';
import type { Dossier, Member, Section } from './dossier.js';

// What the dashboard and both reports say.

export const number = (count: number): string => count.toLocaleString('en');

export const date = (iso: string | null): string =>
  iso
    ? new Date(iso).toLocaleDateString('en-GB', {
        day: 'numeric',
        month: 'short',
        year: 'numeric',
        timeZone: 'UTC',
      })
    : '';

export const LEVELS: Record<string, string> = {
  executive: 'Executive',
  vp: 'Vice president',
  director: 'Director',
  manager: 'Manager',
  senior: 'Senior',
  staff: 'Staff',
  junior: 'Junior',
};

export const METHOD =
  'Compiled by Andante from what LinkedIn showed one account. Seniority and function are inferred from titles.';

export function factsOf(company: Company): [string, string][] {
  const facts = {
    Industry: company.industries.join(', '),
    Headquarters: company.headquarters,
    Founded: company.foundedYear?.toString(),
    Type: company.type,
    'Stated size': company.staffRange,
    Website: company.website,
    Specialities: company.specialities.join(', '),
  };
  return Object.entries(facts).flatMap(([name, value]) => (value ? [[name, value] as [string, string]] : []));
}

/** A count as far as its section bears it out: a lower bound if that is partial, and null if it is unknown. */
export function figureOf({ status }: Section, count: number): string | null {
  if (status === 'complete' || status === 'empty') return number(count);
  return status === 'partial' && count > 0 ? `${number(count)}+` : null;
}

export function hiringOf({ jobs, company }: Dossier): string {
  const [first] = jobs.byFunction;
  if (!first) return '';
  const pace = company?.staffCount
    ? `, or ${Math.round((100 * jobs.total) / company.staffCount)} for every 100 staff`
    : '';
  return `${number(jobs.total)} open${pace}. ${number(jobs.last30Days)} listed in the last 30 days. The largest share is in ${first.name} (${first.count}).`;
}

export function backgroundOf({ profile }: Dossier['leaders']['people'][number]): string {
  const since = mainPosition(profile)?.start?.year;
  const before = [
    ...new Set(
      profile?.positions.filter(({ current }) => !current).flatMap(({ companyName }) => companyName ?? []),
    ),
  ].slice(0, 2);
  return [
    since && `In the role since ${since}`,
    before.length > 0 && `Earlier at ${before.join(' and ')}`,
    profile?.educations[0]?.schoolName,
  ]
    .filter(Boolean)
    .join('. ');
}

const named = (people: readonly Member[]): string =>
  people.map(({ name, title }) => (title ? `${name} (${title})` : name)).join(', ');

const LEADERS_COMPARED = {
  complete: '',
  partial: "Only some of the company's people were seen, so other leaders may have come or gone.",
  failed: "Not known, because the company's people could not be read.",
};

export function changesIn({
  headCount,
  leadersStatus,
  leadersCame,
  leadersLeft,
  leadersNotSeen,
  newJobs,
}: NonNullable<Dossier['changes']>): [string, string][] {
  const came = (way: string): string => named(leadersCame.filter(({ how }) => how === way));
  const changes = {
    'Head count':
      headCount &&
      (headCount.before === headCount.after
        ? `Unchanged at ${number(headCount.after)}`
        : `${number(headCount.before)} to ${number(headCount.after)}`),
    Leaders: LEADERS_COMPARED[leadersStatus],
    'New leaders': came('joined'),
    Promoted: came('promoted'),
    'Seen for the first time': came('newly_seen'),
    Left: named(leadersLeft),
    'Not seen, but not known to have left': leadersStatus === 'complete' && named(leadersNotSeen),
    'New jobs': newJobs
      ? newJobs.map(({ title }) => title).join(', ') || 'None'
      : 'Not known, because one of the two dossiers could not read the jobs.',
  };
  return Object.entries(changes).flatMap(([name, value]) =>
    value ? [[name, value] as [string, string]] : [],
  );
}
