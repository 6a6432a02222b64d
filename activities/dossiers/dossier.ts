import { nextSlice } from '../../core/dossiers/census.js';
import { type DossierInput, type Findings, PARTS_OF, type Part } from '../../core/dossiers/dossier.js';
import { distantLeaders, nextLeader } from '../../core/dossiers/leaders.js';
import { readDossier } from '../../core/dossiers/read.js';
import { findLeaders, getDossier, type StaffRow, saveFindings } from '../../core/dossiers/store/dossiers.js';
import { linkToPrevious } from '../../core/dossiers/store/history.js';
import { findIntroducers } from '../../core/dossiers/store/introducers.js';
import { newsIn } from '../../core/dossiers/wording.js';
import type { Done } from '../../core/jobs/answer.js';
import { DONE, done } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { hasEnded } from '../../core/jobs/job.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { recordEvent } from '../../core/webhooks/record-event.js';
import type { Locked } from '../jobs/lock.js';

/** Which parts of a dossier have yet to be read. One that has failed has not. */
export interface DossierState {
  lacksCompany: boolean;
  lacksJobs: boolean;
  lacksPosts: boolean;
  lacksPeople: boolean;
  lacksLeaders: boolean;
  lacksIntroducers: boolean;
}

export type SectionName = keyof Findings['errors'];

export async function findingsOf({ tx, job }: Locked): Promise<Findings & { input: DossierInput }> {
  return { ...(await getDossier(tx.db, job.id)).findings, input: inputOf(job, 'dossier') };
}

/** The next leader whose shared connections must be looked up, because nothing that is stored names an introducer. */
export async function nextWithoutIntroducer(
  { tx, job }: Locked,
  leaders: readonly StaffRow[],
): Promise<StaffRow | undefined> {
  const distant = distantLeaders(leaders, inputOf(job, 'dossier').maxIntroducerSearches);
  const known = await findIntroducers(
    tx.db,
    job,
    distant.map(({ personId }) => personId),
  );
  return distant.find(({ personId }) => !known.has(personId));
}

export async function openDossier(locked: Locked): Promise<Done<DossierState>> {
  const { tx, job } = locked;
  const { company, openings, posts, census, errors, input } = await findingsOf(locked);
  const parts = PARTS_OF[input.scope];
  const leaders = census.pages > 0 ? await findLeaders(tx.db, job.id) : [];
  const lacksLeaders = nextLeader(leaders, input.maxLeaders) !== undefined;
  const lacksIntroducers =
    !errors.introducers && (await nextWithoutIntroducer(locked, leaders)) !== undefined;
  const lacks: Record<Part, boolean> = {
    company: !company,
    jobs: !errors.jobs && openings.nextStart !== null && openings.items.length < input.maxJobs,
    posts: !errors.posts && !posts,
    people: !errors.people && nextSlice(census) !== undefined && census.pages < input.maxSearchPages,
    leaders: lacksLeaders || lacksIntroducers,
  };
  const unread = parts.filter((part) => lacks[part]);
  updateJob(tx, job, { done: unread[0] ? parts.indexOf(unread[0]) : job.total });
  return done({
    lacksCompany: unread.includes('company'),
    lacksJobs: unread.includes('jobs'),
    lacksPosts: unread.includes('posts'),
    lacksPeople: unread.includes('people'),
    lacksLeaders,
    lacksIntroducers,
  });
}

export async function recordFailedSection(
  locked: Locked,
  { section, message }: { section: SectionName; message: string },
): Promise<Done<DossierState>> {
  const { errors, openings } = await findingsOf(locked);
  if (section === 'jobs' && openings.nextStart === 0) await linkToPrevious(locked.tx, locked.job);
  await saveFindings(locked.tx, locked.job.id, { errors: { ...errors, [section]: message } });
  return openDossier(locked);
}

export async function finishDossier({ tx, job }: Locked): Promise<Done<void>> {
  if (hasEnded(job)) return DONE;
  const dossier = await readDossier(tx.db, { ...job, status: 'completed' });
  const { status, missing, company, people, leaders, jobs, posts, warmPaths, changes } = dossier;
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
  const message = changes && newsIn(changes);
  if (company && changes && message) {
    const { companyId, slug, name } = company;
    const about = { dossierId: job.id, name, company: { companyId, slug, name } };
    await recordEvent(tx, job, 'company_changed', { ...about, changes, message });
  }
  return DONE;
}
