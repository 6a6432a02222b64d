import { nextSlice } from '../../core/dossiers/census.js';
import type { Company } from '../../core/dossiers/company.js';
import type { DossierInput, DossierStep, Findings } from '../../core/dossiers/dossier.js';
import { readDossier } from '../../core/dossiers/read.js';
import { startScheduledDossier } from '../../core/dossiers/schedules.js';
import { seniorityOf } from '../../core/dossiers/seniority.js';
import {
  findLeaders,
  getDossier,
  linkToPrevious,
  type StaffRow,
  saveFindings,
  saveStaff,
  updateStaff,
} from '../../core/dossiers/store/dossiers.js';
import { functionOf, titleIn } from '../../core/dossiers/titles.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import type { Profile } from '../../core/people/person.js';
import { saveCards, saveProfile } from '../../core/people/save-profile.js';
import { getPerson } from '../../core/people/store/people.js';
import { companyKey } from '../../core/wording/same-company.js';
import type { Dependencies } from '../dependencies.js';
import { PATIENT_TRIES } from '../engine/failures.js';
import {
  type GatedTask,
  type Locked,
  type LockedWithAccount,
  type Next,
  type Planner,
  withAccount,
} from '../engine/task.js';
import { readCensusPage, requireCompany } from '../read-census.js';
import { readProfile } from '../read-profile.js';

type Task = GatedTask<DossierStep>;

interface Context extends LockedWithAccount {
  input: DossierInput;
  findings: Findings;
}

const [JOBS_PAGE, POSTS] = [25, 10];
/** A section that fails only leaves the dossier partial, so it is not waited for long. */
const SECTION_TRIES = 2;

const classified = (title: string | null): Pick<StaffRow, 'title' | 'seniority' | 'jobFunction'> => ({
  title,
  seniority: seniorityOf(title),
  jobFunction: functionOf(title),
});

function turnOf({ job, input }: Context, kind: Turn['kind'], what: string): Task['turn'] {
  return { kind, key: `${job.id}:${what}`, campaign: input.pace };
}

function ofSection(
  { job, findings }: Context,
  name: keyof Findings['errors'],
): Pick<Task, 'tries' | 'giveUp'> {
  return {
    tries: SECTION_TRIES,
    giveUp: ({ tx }, { message }) =>
      saveFindings(tx, job.id, { errors: { ...findings.errors, [name]: message } }),
  };
}

function factsTask(context: Context): Task {
  return {
    step: 'readCompany',
    turn: turnOf(context, 'other', 'company'),
    tries: PATIENT_TRIES,
    async perform(linkedin) {
      const company = await requireCompany(linkedin, context.input.company);
      return async ({ tx, job }) => {
        await saveFindings(tx, job.id, { company });
        await linkToPrevious(tx, job, company.companyId);
        await updateJob(tx, job, { name: company.name });
      };
    },
  };
}

function peopleTask(context: Context, { companyId, name }: Company): Task | undefined {
  const { census, errors } = context.findings;
  const slice = nextSlice(census);
  if (!slice || errors.people || census.pages >= context.input.maxSearchPages) return undefined;
  return {
    step: 'readSearchPage',
    turn: turnOf(context, 'search', `people:${census.pages}`),
    ...ofSection(context, 'people'),
    tries: 4,
    async perform(linkedin) {
      const page = await readCensusPage(linkedin, companyId, census, slice);
      return async ({ tx, job, account }) => {
        const saved = await saveCards(tx, account, page.people);
        await saveStaff(
          tx,
          saved.map(({ person, seen }) => ({
            dossierId: job.id,
            personId: person.id,
            location: seen.location,
            degree: seen.degree,
            standing: 'seen',
            ...classified(titleIn(seen.headline, name)),
          })),
        );
        await saveFindings(tx, job.id, { census: page.census });
      };
    },
  };
}

/** Someone has left only if they were not found in the search and their whole history shows no present role there. */
function learntFrom(profile: Profile, leader: StaffRow, company: Company): Partial<StaffRow> {
  const role = profile.positions.find(
    ({ current, companyId, companyName }) =>
      current &&
      (companyId
        ? companyId === company.companyId
        : companyKey(companyName ?? '') === companyKey(company.name)),
  );
  if (role)
    return {
      standing: 'seen',
      degree: profile.degree ?? leader.degree,
      ...classified(role.title ?? leader.title),
    };
  const isCertain =
    leader.standing === 'not_seen' &&
    profile.positions.length > 0 &&
    !profile.incomplete.includes('positions');
  return isCertain ? { standing: 'left' } : {};
}

async function leaderTask(context: Context, company: Company): Promise<Task | undefined> {
  const leaders = await findLeaders(context.tx.db, context.job.id);
  // The present leaders and the missing ones each get the limit.
  const nextOf = (isOfKind: (leader: StaffRow) => boolean): StaffRow | undefined => {
    const ofKind = leaders.filter(isOfKind);
    return ofKind.filter(({ lookedUp }) => lookedUp).length < context.input.maxLeaders
      ? ofKind.find(({ lookedUp }) => !lookedUp)
      : undefined;
  };
  const hasReadsLeft = leaders.filter(({ lookedUp }) => lookedUp).length < 2 * context.input.maxLeaders;
  const leader = hasReadsLeft
    ? (nextOf(({ standing }) => standing === 'seen') ?? nextOf(({ standing }) => standing !== 'seen'))
    : undefined;
  if (!leader) return undefined;
  return {
    step: 'visitProfile',
    turn: turnOf(context, 'profile', `leader:${leader.seq}`),
    tries: SECTION_TRIES,
    giveUp: ({ tx }) => updateStaff(tx, leader, { lookedUp: true }),
    async perform(linkedin, { store }) {
      const read = await readProfile(linkedin, await getPerson(store.db, leader.personId), {});
      return async ({ tx, account }) => {
        await updateStaff(tx, leader, {
          lookedUp: true,
          ...(read && learntFrom(read.profile, leader, company)),
        });
        if (read) await saveProfile(tx, account, read, leader.personId);
      };
    },
  };
}

function jobsTask(context: Context, { companyId }: Company): Task | undefined {
  const {
    openings: { items, nextStart: start },
    errors,
  } = context.findings;
  if (start === null || errors.jobs || items.length >= context.input.maxJobs) return undefined;
  return {
    step: 'readOpenings',
    turn: turnOf(context, 'search', `jobs:${start}`),
    ...ofSection(context, 'jobs'),
    async perform(linkedin) {
      const page = await linkedin.searchJobs({ companyId }, { start, count: JOBS_PAGE });
      const all = [...new Map([...items, ...page.items].map((opening) => [opening.id, opening])).values()];
      return ({ tx, job }) => saveFindings(tx, job.id, { openings: { ...page, items: all } });
    },
  };
}

function postsTask(context: Context, company: Company): Task | undefined {
  if (context.findings.posts || context.findings.errors.posts) return undefined;
  return {
    step: 'readPosts',
    turn: turnOf(context, 'other', 'posts'),
    ...ofSection(context, 'posts'),
    async perform(linkedin) {
      const posts = await linkedin.companyPosts(company, POSTS);
      return ({ tx, job }) => saveFindings(tx, job.id, { posts });
    },
  };
}

/** Its progress counts sections. The cheap ones come first, so that a dossier in the making already tells something. */
export const dossierPlanner: Planner<DossierStep> = {
  async next(locked: Locked): Promise<Next<DossierStep>> {
    const { tx, job } = locked;
    const { findings } = await getDossier(tx.db, job.id);
    const context = { ...withAccount(locked), input: job.input as DossierInput, findings };
    if (!findings.company) return factsTask(context);
    for (const [index, section] of [jobsTask, postsTask, peopleTask, leaderTask].entries()) {
      const task = await section(context, findings.company);
      if (!task) continue;
      if (job.done !== index + 1) await updateJob(tx, job, { done: index + 1 });
      return task;
    }
    await updateJob(tx, job, { done: job.total });
    const { status, people, leaders, jobs, posts, warmPaths } = await readDossier(tx.db, {
      ...job,
      status: 'completed',
    });
    const sections = Object.entries({ people, leaders, jobs, posts, warmPaths }).map(
      ([name, { status, basis }]) => [name, { status, basis }],
    );
    return {
      status: 'completed',
      result: {
        dossierId: job.id,
        company: findings.company.name,
        status,
        sections: Object.fromEntries(sections),
      },
    };
  },
};

export interface ScheduleActivities {
  startScheduledDossier(input: { scheduleId: string; jobId: string }): Promise<boolean>;
}

export function createScheduleActivities({ store }: Dependencies): ScheduleActivities {
  return {
    startScheduledDossier: ({ scheduleId, jobId }) =>
      store.transact((tx) => startScheduledDossier(tx, scheduleId, jobId)),
  };
}
