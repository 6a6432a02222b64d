import { nextSlice } from '../../core/dossiers/census.js';
import type { DossierInput, Findings } from '../../core/dossiers/dossier.js';
import { nextLeader } from '../../core/dossiers/leaders.js';
import { readDossier } from '../../core/dossiers/read.js';
import { findLeaders, getDossier, saveFindings } from '../../core/dossiers/store/dossiers.js';
import type { Done } from '../../core/jobs/answer.js';
import { DONE, done } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import type { Locked } from '../jobs/lock.js';

/** Which parts of a dossier have yet to be read. One that has failed has not. */
export interface DossierState {
  lacksCompany: boolean;
  lacksJobs: boolean;
  lacksPosts: boolean;
  lacksPeople: boolean;
  lacksLeaders: boolean;
}

export type SectionName = keyof Findings['errors'];

export async function findingsOf({ tx, job }: Locked): Promise<Findings & { input: DossierInput }> {
  return { ...(await getDossier(tx.db, job.id)).findings, input: inputOf(job, 'dossier') };
}

export async function openDossier(locked: Locked): Promise<Done<DossierState>> {
  const { tx, job } = locked;
  const { company, openings, posts, census, errors, input } = await findingsOf(locked);
  const state = {
    lacksCompany: !company,
    lacksJobs: !errors.jobs && openings.nextStart !== null && openings.items.length < input.maxJobs,
    lacksPosts: !errors.posts && !posts,
    lacksPeople: !errors.people && nextSlice(census) !== undefined && census.pages < input.maxSearchPages,
    lacksLeaders: nextLeader(await findLeaders(tx.db, job.id), input.maxLeaders) !== undefined,
  };
  // Its progress counts sections.
  const firstLacking = Object.values(state).indexOf(true);
  updateJob(tx, job, { done: firstLacking < 0 ? job.total : firstLacking });
  return done(state);
}

export async function recordFailedSection(
  locked: Locked,
  { section, message }: { section: SectionName; message: string },
): Promise<Done<DossierState>> {
  const { errors } = await findingsOf(locked);
  await saveFindings(locked.tx, locked.job.id, { errors: { ...errors, [section]: message } });
  return openDossier(locked);
}

export async function finishDossier({ tx, job }: Locked): Promise<Done<void>> {
  const { status, missing, company, people, leaders, jobs, posts, warmPaths } = await readDossier(tx.db, {
    ...job,
    status: 'completed',
  });
  const sections = Object.entries({ people, leaders, jobs, posts, warmPaths }).map(
    ([name, { status, basis }]) => [name, { status, basis }],
  );
  await endJob(tx, job, {
    status: 'completed',
    result: {
      dossierId: job.id,
      company: company?.name,
      status,
      missing,
      sections: Object.fromEntries(sections),
    },
  });
  return DONE;
}
