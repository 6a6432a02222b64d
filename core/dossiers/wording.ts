import type { Company } from '../companies/company.js';
import { mainPosition } from '../wording/main-position.js';
import type { Changes, Dossier, Member, Reachable, Section } from './dossier.js';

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
  return filled(facts);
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

const MOST_NAMED = 10;

function listed(names: readonly (string | null)[], most = MOST_NAMED): string {
  const rest = names.length - most;
  return names.slice(0, most).join(', ') + (rest > 0 ? ` and ${number(rest)} more` : '');
}

/** How the account reaches a person, or nothing if it has no way. */
export function pathOf({ degree, introducers }: Member & Partial<Reachable>): string {
  if (degree === 1) return 'Your connection';
  if (introducers?.length)
    return `Through ${listed(
      introducers.map(({ name }) => name),
      3,
    )}`;
  if (degree !== 2) return '';
  return introducers ? 'Second degree; LinkedIn shows no shared connection' : 'Second degree';
}

/** The most senior leader with a warm path, or else the most senior. */
export function firstToCall({ leaders: { people } }: Dossier): Reachable | undefined {
  return people.find(({ degree, introducers }) => degree === 1 || introducers?.length) ?? people[0];
}

export function adviceOf(dossier: Dossier): string {
  const leader = firstToCall(dossier);
  if (!leader || dossier.status === 'running') return '';
  const [colleague] = dossier.warmPaths.connections;
  const isWarm = leader.degree === 1 || leader.introducers?.length;
  const otherwise = colleague
    ? `Your connection ${named([colleague])} works there`
    : 'No introducer is known';
  return `${named([leader])}. ${isWarm ? pathOf(leader) : otherwise}.`;
}

function named(people: readonly (Member & { previousTitle?: string | null })[]): string {
  return people
    .map(({ name, title, previousTitle }) => {
      const role = [title, previousTitle && `was ${previousTitle}`].filter(Boolean).join(', ');
      return role ? `${name} (${role})` : name;
    })
    .join(', ');
}

const LEADERS_COMPARED = {
  complete: '',
  partial: "Only some of the company's people were seen, so other leaders may have come or gone.",
  failed: "Not known, because the company's people could not be read.",
  not_compared: 'Not compared, because that takes two dossiers that read the people.',
};

type Lines = Record<string, string | false | null | undefined>;

const filled = (lines: Lines): [string, string][] =>
  Object.entries(lines).flatMap(([name, value]) => (value ? [[name, value] as [string, string]] : []));

/** Only what has certainly changed. */
function certainChanges(changes: Changes, mostJobs: number): Lines {
  const { headCount, leadersCame, leadersChanged, leadersLeft, newJobs, closedJobs } = changes;
  const who = (way: string): string =>
    named([...leadersChanged, ...leadersCame].filter(({ how }) => how === way));
  const titles = (jobs: Changes['newJobs']): string =>
    listed(jobs?.map(({ title }) => title) ?? [], mostJobs);
  return {
    'Head count':
      headCount &&
      headCount.before !== headCount.after &&
      `${number(headCount.before)} to ${number(headCount.after)}`,
    'New leaders': who('joined'),
    Promoted: who('promoted'),
    'Stepped down': who('stepped_down'),
    'In another role': who('moved'),
    Left: named(leadersLeft),
    'New jobs': titles(newJobs),
    'Closed jobs': titles(closedJobs),
  };
}

/** The changes in a few sentences, or nothing if there are none. */
export function newsIn(changes: Changes): string {
  return filled(certainChanges(changes, MOST_NAMED))
    .map(([name, value]) => `${name}: ${value}.`)
    .join(' ');
}

/** The changes, with what is unchanged and what is not known. */
export function changesIn(changes: Changes): [string, string][] {
  const { headCount, leadersStatus, leadersCame, leadersNotSeen, newJobs, comparedWith, previousId } =
    changes;
  const certain = certainChanges(changes, Infinity);
  const older = Object.entries({
    'Head count': comparedWith.headCount,
    Leaders: comparedWith.leaders,
    Jobs: comparedWith.jobs,
  });
  return filled({
    ...certain,
    'Head count': certain['Head count'] || (headCount && `Unchanged at ${number(headCount.after)}`),
    'New jobs':
      certain['New jobs'] ||
      (newJobs ? 'None' : 'Not known, because that takes two dossiers that read the jobs.'),
    Leaders: LEADERS_COMPARED[leadersStatus],
    'Seen for the first time': named(leadersCame.filter(({ how }) => how === 'newly_seen')),
    'Not seen, but not known to have left': leadersStatus === 'complete' && named(leadersNotSeen),
    'Compared with an older dossier': older
      .flatMap(([name, build]) => (build && build.id !== previousId ? `${name}: ${date(build.asOf)}` : []))
      .join('. '),
  });
}
