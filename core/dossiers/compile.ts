import { missingOfJobs } from '../companies/company.js';
import type { Profile } from '../people/person.js';
import { missingFrom } from '../results/coverage.js';
import type { Missing } from '../results/missing.js';
import { DAY } from '../time.js';
import { totalsOf } from './census.js';
import type { Dossier, DossierInput, Findings, Member, Section, Tally } from './dossier.js';
import { LEADING, SENIORITIES } from './seniority.js';
import { functionOf } from './titles.js';

export type Staff = Member & { standing: 'seen' | 'not_seen' | 'left'; lookedUp: boolean };

/** A dossier as it is stored. The report is made from it on demand, so an erased person is gone from every copy. */
export interface Source {
  id: string;
  at: Date;
  isRunning: boolean;
  input: DossierInput;
  findings: Findings;
  staff: Staff[];
}

const MOST_LISTED = 50;
const PENDING: Section = { status: 'pending', basis: 'Not read yet.' };

const number = (count: number): string => count.toLocaleString('en');
const plural = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
const failed = (why: string): Section => ({ status: 'failed', basis: `Could not be read. ${why}` });
const sentences = (missing: Missing[]): string => missing.map(({ message }) => ` ${message}`).join('');
const seenIn = ({ staff }: Source): Staff[] => staff.filter(({ standing }) => standing === 'seen');
const isLeader = ({ seniority }: Member): boolean => LEADING.includes(seniority);

function bySeniority<T extends Pick<Member, 'seniority'>>(people: readonly T[]): T[] {
  return people.toSorted(
    (first, second) => SENIORITIES.indexOf(first.seniority) - SENIORITIES.indexOf(second.seniority),
  );
}

function tally(names: readonly (string | null)[]): Tally {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name ?? 'Unknown', (counts.get(name ?? 'Unknown') ?? 0) + 1);
  return [...counts]
    .map(([name, count]) => ({ name, count }))
    .sort((first, second) => second.count - first.count || first.name.localeCompare(second.name));
}

function peopleOf(source: Source): Dossier['people'] {
  const { census, errors, company } = source.findings;
  const seen = seenIn(source);
  const { listed, anonymous, missing } = totalsOf(census, seen.length, company?.staffCount ?? null);
  const isComplete = missing.length === 0 && !errors.people;
  const shortfall = errors.people ? ` The search failed: ${errors.people}` : sentences(missing);
  const basis = `${number(seen.length)} visible of about ${number(Math.max(listed, company?.staffCount ?? 0))}${anonymous > 0 ? `; ${number(anonymous)} more are shown only as "LinkedIn Member"` : ''}.${isComplete ? '' : shortfall}`;
  const status = isComplete
    ? seen.length > 0
      ? 'complete'
      : 'empty'
    : seen.length === 0 && errors.people
      ? 'failed'
      : 'partial';
  const levels = tally(seen.map(({ seniority }) => seniority));
  return {
    ...(census.pages === 0 && !errors.people ? PENDING : { status, basis }),
    visible: seen.length,
    anonymous,
    listed,
    byFunction: tally(seen.map((one) => one.function)),
    bySeniority: SENIORITIES.flatMap((level) => levels.filter(({ name }) => name === level)),
    byPlace: tally(seen.map(({ location }) => location)),
  };
}

/** A section that is drawn from the people is no better than they are. */
function derived(people: Section, count: number, basis: string): Section {
  if (people.status === 'pending' || people.status === 'failed')
    return { status: people.status, basis: people.basis };
  return { status: people.status === 'partial' ? 'partial' : count > 0 ? 'complete' : 'empty', basis };
}

function jobsOf({ findings: { openings, errors }, at }: Source): Dossier['jobs'] {
  const { items, nextStart } = openings;
  const total = Math.max(openings.total ?? 0, items.length);
  const missing = missingOfJobs(openings);
  const read: Section =
    nextStart === null && !errors.jobs && missing.length === 0
      ? {
          status: items.length > 0 ? 'complete' : 'empty',
          basis: `${plural(items.length, 'opening')} on LinkedIn.`,
        }
      : {
          status: 'partial',
          basis: `${number(items.length)} of about ${plural(total, 'opening')}.${sentences(missing)}${errors.jobs ? ` ${errors.jobs}` : ''}`,
        };
  return {
    ...(nextStart === 0 ? (errors.jobs ? failed(errors.jobs) : PENDING) : read),
    total,
    last30Days: items.filter(({ listedAt }) => listedAt && at.getTime() - Date.parse(listedAt) < 30 * DAY)
      .length,
    byFunction: tally(items.map(({ title }) => functionOf(title))),
    byPlace: tally(items.map(({ location }) => location)),
    openings: items,
  };
}

function postsOf({ findings: { posts, errors } }: Source): Dossier['posts'] {
  if (!posts) return { ...(errors.posts ? failed(errors.posts) : PENDING), posts: [], meanEngagement: null };
  const engagements = posts.flatMap(({ likes, comments, shares }) =>
    likes === null || comments === null || shares === null ? [] : likes + comments + shares,
  );
  const sum = engagements.reduce((all, one) => all + one, 0);
  return posts.length > 0
    ? {
        status: 'complete',
        basis: `The latest ${plural(posts.length, 'post')}.`,
        posts,
        meanEngagement: engagements.length > 0 ? Math.round(sum / engagements.length) : null,
      }
    : { status: 'empty', basis: 'The page shows no posts.', posts, meanEngagement: null };
}

const isWhole = ({ status }: Section): boolean => status === 'complete' || status === 'empty';

/** A section that is still pending at the end was cut off by a cancellation or a failure. */
function missingOf(sections: Record<string, Section>, { isRunning }: Source): Missing[] {
  return Object.entries(sections)
    .filter(([, section]) => !isWhole(section) && !(isRunning && section.status !== 'failed'))
    .map(([name, { status, basis }]) => ({
      reason: status === 'failed' ? 'failed' : 'incomplete',
      message: `Its ${name}: ${basis}`,
    }));
}

function leadersStatusOf(people: Section): NonNullable<Dossier['changes']>['leadersStatus'] {
  if (isWhole(people)) return 'complete';
  return people.status === 'partial' ? 'partial' : 'failed';
}

function changesOf(now: Source, before: Source): Dossier['changes'] {
  const earlier = new Map(
    before.staff.filter(({ standing }) => standing !== 'left').map((one) => [one.personId, one]),
  );
  const sawEveryone = isWhole(peopleOf(before));
  const [was, is] = [before.findings.company?.staffCount ?? null, now.findings.company?.staffCount ?? null];
  const knownJobs = new Set(before.findings.openings.items.map(({ id }) => id));
  const earlierJobs = jobsOf(before).status;
  const sawAllJobs = earlierJobs !== 'partial' && before.findings.openings.coverage !== undefined;
  const isNew = ({ id, listedAt }: Dossier['jobs']['openings'][number]): boolean =>
    !knownJobs.has(id) && (sawAllJobs || Date.parse(listedAt ?? '') > before.at.getTime());
  const came = bySeniority(seenIn(now).filter(isLeader)).flatMap((leader) => {
    const then = earlier.get(leader.personId);
    if (then && isLeader(then)) return [];
    return {
      ...leader,
      how: then ? ('promoted' as const) : sawEveryone ? ('joined' as const) : ('newly_seen' as const),
    };
  });
  return {
    since: before.at.toISOString(),
    previousId: before.id,
    headCount: was !== null && is !== null ? { before: was, after: is } : null,
    leadersStatus: leadersStatusOf(peopleOf(now)),
    leadersCame: came,
    leadersLeft: now.staff.filter(({ standing }) => standing === 'left'),
    leadersNotSeen: now.staff.filter(({ standing }) => standing === 'not_seen'),
    newJobs: [earlierJobs, jobsOf(now).status].some((status) => status === 'failed' || status === 'pending')
      ? null
      : now.findings.openings.items.filter(isNew),
  };
}

export function compileDossier(
  source: Source,
  previous: Source | undefined,
  profiles: ReadonlyMap<string, Profile>,
): Dossier {
  const seen = bySeniority(seenIn(source));
  const [people, jobs, posts] = [peopleOf(source), jobsOf(source), postsOf(source)];
  const leaders = seen.filter(isLeader);
  const [connections, second] = [
    seen.filter(({ degree }) => degree === 1),
    seen.filter(({ degree }) => degree === 2),
  ];
  const missing = missingOf({ people, jobs, posts }, source);
  const sawAllWarm =
    source.findings.census.slices.every(
      ({ network, start, coverage }) =>
        network === 'O' || (start === null && missingFrom(coverage, 'people').length === 0),
    ) && !source.findings.errors.people;
  const read = leaders.filter(({ personId }) => profiles.has(personId)).length;
  return {
    id: source.id,
    status: source.isRunning
      ? 'running'
      : !source.findings.company
        ? 'failed'
        : missing.length === 0
          ? 'complete'
          : 'partial',
    missing,
    asOf: source.at.toISOString(),
    company: source.findings.company,
    people,
    leaders: {
      ...derived(
        people,
        leaders.length,
        `${plural(leaders.length, 'leader')} by title among the ${number(seen.length)} visible; ${number(read)} read in full.`,
      ),
      total: leaders.length,
      people: leaders
        .slice(0, Math.max(MOST_LISTED, source.input.maxLeaders))
        .map((leader) => ({ ...leader, profile: profiles.get(leader.personId) ?? null })),
    },
    jobs,
    posts,
    warmPaths: {
      ...derived(
        sawAllWarm ? { ...people, status: 'complete' } : people,
        connections.length + second.length,
        `${plural(connections.length, 'connection')} of yours, and ${number(second.length)} at second degree.`,
      ),
      connections,
      secondDegree: second.slice(0, MOST_LISTED),
      secondDegreeTotal: second.length,
    },
    changes: previous && !source.isRunning ? changesOf(source, previous) : null,
  };
}
