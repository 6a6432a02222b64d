import { inputOf } from '../jobs/inputs.js';
import { hasEnded } from '../jobs/job.js';
import { getJob, type Job } from '../jobs/store/jobs.js';
import { findProfiles } from '../people/store/profiles.js';
import type { Db } from '../store/database.js';
import { backToWhole, type History, sawAllJobs, sawAllPeople } from './changes.js';
import { compileDossier } from './compile.js';
import type { Dossier } from './dossier.js';
import { isLeader, type Staff } from './staff.js';
import { findStaff, getDossier } from './store/dossiers.js';
import { findEarlierBuilds, findSightings } from './store/history.js';
import { findIntroducers } from './store/introducers.js';

/** How many partial dossiers are looked through for one that read a whole section. */
const MOST_EARLIER = 10;

const readAt = ({ lastTurnAt, createdAt }: Job): Date => lastTurnAt ?? createdAt;
const idsOf = (staff: readonly Staff[]): string[] => staff.map(({ personId }) => personId);

async function readHistory(db: Db, id: string, previousId: string): Promise<History> {
  const people = backToWhole(await findEarlierBuilds(db, id, 'people', MOST_EARLIER), sawAllPeople);
  return {
    previous: { id: previousId, at: readAt(await getJob(db, previousId)) },
    headCount: await findEarlierBuilds(db, id, 'headCount', 1),
    jobs: backToWhole(await findEarlierBuilds(db, id, 'jobs', MOST_EARLIER), sawAllJobs),
    people,
    sightings: await findSightings(db, id, people),
  };
}

export async function readDossier(db: Db, job: Job): Promise<Dossier> {
  const { findings, previousId } = await getDossier(db, job.id);
  const staff = await findStaff(db, job.id);
  const seen = staff.filter(({ standing }) => standing === 'seen');
  const isRunning = !hasEnded(job);
  return compileDossier({
    id: job.id,
    startedAt: job.createdAt,
    at: readAt(job),
    isRunning,
    input: inputOf(job, 'dossier'),
    findings,
    staff,
    visible: seen.length,
    profiles: await findProfiles(db, idsOf(staff.filter(({ lookedUp }) => lookedUp))),
    introducers: await findIntroducers(
      db,
      job,
      idsOf(seen.filter((one) => one.degree === 2 || isLeader(one))),
    ),
    history: previousId && !isRunning ? await readHistory(db, job.id, previousId) : undefined,
  });
}
