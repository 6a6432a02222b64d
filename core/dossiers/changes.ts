// What has changed at a company. Each section is compared with the last dossiers that read it, and one that was not read reports nothing.
import { isRole } from '../wording/statements.js';
import type { Changes, Findings } from './dossier.js';
import { isWhole, jobsSection, peopleSection, wasRead } from './sections.js';
import { seniorityOf } from './seniority.js';
import { isLeader, memberOf, presentStaff, rankOf, type Sighting, type Staff } from './staff.js';
import { functionOf } from './titles.js';

/** One dossier of a company. */
export interface Build {
  id: string;
  startedAt: Date;
  at: Date;
  findings: Findings;
  /** How many people it saw. */
  visible: number;
}

/** The earlier dossiers that read each section, the latest first. */
export interface History {
  previous: Pick<Build, 'id' | 'at'>;
  headCount: Build[];
  jobs: Build[];
  people: Build[];
  /** The latest sighting in `people` of everyone who is or was a leader, by person id. */
  sightings: ReadonlyMap<string, Sighting>;
}

export const sawAllPeople = ({ findings, visible }: Build): boolean =>
  isWhole(peopleSection(findings, visible));

/** A section is complete if it comes near LinkedIn's count, but the few openings that it lacks would look new or closed. */
export function sawAllJobs({ findings }: Build): boolean {
  const { items, coverage } = findings.openings;
  const section = jobsSection(findings);
  return isWhole(section) && coverage !== undefined && items.length === section.total;
}

/** A dossier that read part of a section does not replace what the ones before it saw. */
export function backToWhole(builds: readonly Build[], sawAll: (build: Build) => boolean): Build[] {
  const whole = builds.findIndex(sawAll);
  return builds.slice(0, whole < 0 ? undefined : whole + 1);
}

function jobChanges(now: Build, earlier: readonly Build[]): Pick<Changes, 'newJobs' | 'closedJobs'> {
  const oldest = earlier.at(-1);
  if (!oldest) return { newJobs: null, closedJobs: null };
  const known = new Map(
    earlier.flatMap(({ findings }) => findings.openings.items.map((job) => [job.id, job] as const)),
  );
  const { items } = now.findings.openings;
  const open = new Set(items.map(({ id }) => id));
  const knewAll = sawAllJobs(oldest);
  return {
    newJobs: items.filter(
      ({ id, listedAt }) =>
        !known.has(id) && (knewAll || Date.parse(listedAt ?? '') > oldest.startedAt.getTime()),
    ),
    closedJobs: sawAllJobs(now) ? [...known.values()].filter(({ id }) => !open.has(id)) : null,
  };
}

/** A headline can be a slogan, which says nothing about a person's rank. */
const showsRole = ({ title, seniority, isTitleConfirmed }: Sighting): boolean =>
  isTitleConfirmed || seniority !== 'staff' || isRole(title ?? '');

const isChiefExecutive = (title: string | null): boolean => /\b(ceo|chief executive)\b/i.test(title ?? '');

/** It is the same for two wordings of one role. */
const roleKey = (title: string | null): string =>
  [seniorityOf(title), functionOf(title), isChiefExecutive(title), isRole(title ?? '')].join();

/** A headline and a profile often disagree. So unless both dossiers read the profile, the headlines must show the change. */
function hasNewEvidence(then: Sighting, now: Sighting): boolean {
  if (then.isTitleConfirmed && now.isTitleConfirmed) return true;
  if (then.isTitleConfirmed && then.headlineTitle === null) return false;
  return roleKey(then.headlineTitle) !== roleKey(now.headlineTitle);
}

/** How a leader's role has changed. A reworded title is no change. */
function moveOf(then: Sighting, now: Sighting): Changes['leadersChanged'][number]['how'] | undefined {
  if (!hasNewEvidence(then, now) || !showsRole(now)) return undefined;
  if (rankOf(now) !== rankOf(then)) return rankOf(now) < rankOf(then) ? 'promoted' : 'stepped_down';
  if (then.function === now.function)
    return isChiefExecutive(now.title) && /^(co-?)?founder$/i.test(then.title ?? '') ? 'promoted' : undefined;
  if ([then.function, now.function].includes('Other')) return undefined;
  return isChiefExecutive(now.title) && !isChiefExecutive(then.title) ? 'promoted' : 'moved';
}

type LeaderChanges = Pick<Changes, 'leadersCame' | 'leadersChanged' | 'leadersLeft' | 'leadersNotSeen'>;

function leaderChanges(staff: readonly Staff[], { people, sightings }: History): LeaderChanges {
  const withStanding = (standing: Staff['standing']): Changes['leadersLeft'] =>
    staff.filter((one) => one.standing === standing).map(memberOf);
  const changes: LeaderChanges = {
    leadersCame: [],
    leadersChanged: [],
    leadersLeft: withStanding('left'),
    leadersNotSeen: withStanding('not_seen'),
  };
  const knewEveryone = people.some(sawAllPeople);
  for (const now of presentStaff(staff)) {
    const sighting = sightings.get(now.personId);
    const then = sighting?.standing === 'left' ? undefined : sighting;
    const person = { ...memberOf(now), previousTitle: then?.title ?? null };
    if (then && isLeader(then)) {
      const how = moveOf(then, now);
      if (how) changes.leadersChanged.push({ ...person, how });
    } else if (isLeader(now) && !then) {
      changes.leadersCame.push({ ...person, how: knewEveryone || sighting ? 'joined' : 'newly_seen' });
    } else if (isLeader(now) && then && hasNewEvidence(then, now)) {
      changes.leadersCame.push({ ...person, how: showsRole(then) ? 'promoted' : 'newly_seen' });
    }
  }
  return changes;
}

function leadersStatusOf({ findings, visible }: Build, { people }: History): Changes['leadersStatus'] {
  const section = peopleSection(findings, visible);
  if (section.status === 'failed') return 'failed';
  if (!wasRead(section) || people.length === 0) return 'not_compared';
  return isWhole(section) ? 'complete' : 'partial';
}

export function changesOf(now: Build, staff: readonly Staff[], history: History): Changes {
  const leadersStatus = leadersStatusOf(now, history);
  const comparesLeaders = leadersStatus === 'complete' || leadersStatus === 'partial';
  const jobs = wasRead(jobsSection(now.findings)) ? history.jobs : [];
  const before = history.headCount[0]?.findings.company?.staffCount ?? null;
  const after = now.findings.company?.staffCount ?? null;
  const headCount = before !== null && after !== null ? { before, after } : null;
  const baselineOf = ([last]: readonly Build[]): Changes['comparedWith']['jobs'] =>
    last ? { id: last.id, asOf: last.at.toISOString() } : null;
  return {
    since: history.previous.at.toISOString(),
    previousId: history.previous.id,
    comparedWith: {
      headCount: headCount && baselineOf(history.headCount),
      leaders: comparesLeaders ? baselineOf(history.people) : null,
      jobs: baselineOf(jobs),
    },
    headCount,
    leadersStatus,
    ...leaderChanges(comparesLeaders ? staff : [], history),
    ...jobChanges(now, jobs),
  };
}
