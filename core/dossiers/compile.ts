import type { AboutPerson, Profile } from '../people/person.js';
import type { Missing } from '../results/missing.js';
import { DAY } from '../time.js';
import { type Build, changesOf, type History } from './changes.js';
import type { Dossier, DossierInput, Reachable, Section, Tally } from './dossier.js';
import {
  derivedSection,
  isWhole,
  jobsSection,
  peopleSection,
  plural,
  postsSection,
  SKIPPED,
  sawFirstTwoDegrees,
  wasRead,
} from './sections.js';
import { SENIORITIES } from './seniority.js';
import { isLeader, memberOf, presentStaff, type Staff } from './staff.js';
import { functionOf } from './titles.js';
import { number } from './wording.js';

/** A dossier as it is stored. The report is made from it on demand, so an erased person is gone from every copy. */
export interface Source extends Build {
  isRunning: boolean;
  input: DossierInput;
  staff: Staff[];
  /** These two are by person id. */
  profiles: ReadonlyMap<string, Profile>;
  introducers: ReadonlyMap<string, AboutPerson[]>;
  history: History | undefined;
}

const MOST_LISTED = 50;

function tally(names: readonly (string | null)[]): Tally {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name ?? 'Unknown', (counts.get(name ?? 'Unknown') ?? 0) + 1);
  return [...counts]
    .map(([name, count]) => ({ name, count }))
    .sort((first, second) => second.count - first.count || first.name.localeCompare(second.name));
}

function reachable(person: Staff, { introducers }: Source): Reachable {
  const known = introducers.get(person.personId) ?? (person.introducersSearched ? [] : null);
  return { ...memberOf(person), introducers: person.degree === 1 ? null : known };
}

function peopleOf({ findings, input }: Source, seen: readonly Staff[]): Dossier['people'] {
  const levels = tally(seen.map(({ seniority }) => seniority));
  return {
    ...peopleSection(findings, seen.length),
    ...(input.scope === 'quick' && SKIPPED),
    visible: seen.length,
    byFunction: tally(seen.map((one) => one.function)),
    bySeniority: SENIORITIES.flatMap((level) => levels.filter(({ name }) => name === level)),
    byPlace: tally(seen.map(({ location }) => location)),
  };
}

function leadersOf(source: Source, people: Section, seen: readonly Staff[]): Dossier['leaders'] {
  const { profiles, input } = source;
  const leaders = seen.filter(isLeader);
  const read = leaders.filter(({ personId }) => profiles.has(personId)).length;
  const basis = `${plural(leaders.length, 'leader')} by title among the ${number(seen.length)} visible; ${number(read)} read in full.`;
  return {
    ...derivedSection(people, leaders.length, basis),
    total: leaders.length,
    people: leaders
      .filter(({ personId, degree }, place) => {
        const hasWarmPath = degree === 1 || source.introducers.has(personId);
        return place < Math.max(MOST_LISTED, input.maxLeaders) || hasWarmPath;
      })
      .map((leader) => ({ ...reachable(leader, source), profile: profiles.get(leader.personId) ?? null })),
  };
}

function introducersBasis({ input, introducers, findings }: Source, second: readonly Staff[]): string {
  const leaders = second.filter(isLeader);
  if (leaders.length === 0 || input.maxIntroducerSearches === 0) return '';
  const named = leaders.filter(({ personId }) => introducers.has(personId)).length;
  const error = findings.errors.introducers;
  const why = error ? ` The search for shared connections failed: ${error}` : '';
  return ` An introducer is known for ${number(named)} of ${plural(leaders.length, 'second-degree leader')}.${why}`;
}

function warmPathsOf(
  source: Source,
  people: Dossier['people'],
  seen: readonly Staff[],
): Dossier['warmPaths'] {
  const { findings } = source;
  const connections = seen.filter(({ degree }) => degree === 1);
  const second = seen.filter(({ degree }) => degree === 2);
  const sawAll = isWhole(people) || sawFirstTwoDegrees(findings, people.listed);
  const status = sawAll && !findings.errors.introducers ? 'complete' : 'partial';
  const basis = `${plural(connections.length, 'connection')} of yours, and ${number(second.length)} at second degree.`;
  return {
    ...derivedSection(
      wasRead(people) ? { ...people, status } : people,
      connections.length + second.length,
      basis + introducersBasis(source, second),
    ),
    connections: connections.map(memberOf),
    secondDegree: second.slice(0, MOST_LISTED).map((person) => reachable(person, source)),
    secondDegreeTotal: second.length,
  };
}

function jobsOf({ findings, at }: Source): Dossier['jobs'] {
  const { items } = findings.openings;
  return {
    ...jobsSection(findings),
    last30Days: items.filter(({ listedAt }) => listedAt && at.getTime() - Date.parse(listedAt) < 30 * DAY)
      .length,
    byFunction: tally(items.map(({ title }) => functionOf(title))),
    byPlace: tally(items.map(({ location }) => location)),
    openings: items,
  };
}

function postsOf({ findings, input }: Source): Dossier['posts'] {
  const posts = findings.posts ?? [];
  const engagements = posts.flatMap(({ likes, comments, shares }) =>
    likes === null || comments === null || shares === null ? [] : likes + comments + shares,
  );
  const sum = engagements.reduce((all, one) => all + one, 0);
  return {
    ...(input.scope === 'quick' ? SKIPPED : postsSection(findings)),
    posts,
    meanEngagement: engagements.length > 0 ? Math.round(sum / engagements.length) : null,
  };
}

/** A section that is still pending at the end was cut off by a cancellation or a failure. */
function missingOf(sections: Record<string, Section>, { isRunning }: Source): Missing[] {
  return Object.entries(sections)
    .filter(([, section]) => !isWhole(section) && section.status !== 'skipped')
    .filter(([, { status }]) => !isRunning || status === 'failed')
    .map(([name, { status, basis }]) => ({
      reason: status === 'failed' ? 'failed' : 'incomplete',
      message: `Its ${name}: ${basis}`,
    }));
}

function statusOf({ isRunning, findings }: Source, missing: readonly Missing[]): Dossier['status'] {
  if (isRunning) return 'running';
  if (!findings.company) return 'failed';
  return missing.length === 0 ? 'complete' : 'partial';
}

export function compileDossier(source: Source): Dossier {
  const { findings, history, staff } = source;
  const seen = presentStaff(staff);
  const people = peopleOf(source, seen);
  const jobs = jobsOf(source);
  const posts = postsOf(source);
  const warmPaths = warmPathsOf(source, people, seen);
  const missing = missingOf(
    { people, jobs, posts, ...(findings.errors.introducers && { 'warm paths': warmPaths }) },
    source,
  );
  return {
    id: source.id,
    scope: source.input.scope,
    status: statusOf(source, missing),
    missing,
    asOf: source.at.toISOString(),
    company: findings.company,
    people,
    leaders: leadersOf(source, people, seen),
    jobs,
    posts,
    warmPaths,
    changes: history && !source.isRunning ? changesOf(source, staff, history) : null,
  };
}
