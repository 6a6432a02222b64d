import { inputOf } from '../jobs/inputs.js';
import { hasEnded } from '../jobs/job.js';
import { getJob, type Job } from '../jobs/store/jobs.js';
import { findProfiles } from '../people/store/profiles.js';
import type { Db } from '../store/database.js';
import { compileDossier, type Source } from './compile.js';
import type { Dossier } from './dossier.js';
import type { StoredDossier } from './store/dossiers.js';
import { findStaff, getDossier } from './store/dossiers.js';

async function sourceOf(db: Db, job: Job, { findings }: StoredDossier): Promise<Source> {
  return {
    id: job.id,
    at: job.lastTurnAt ?? job.createdAt,
    isRunning: !hasEnded(job),
    input: inputOf(job, 'dossier'),
    findings,
    staff: await findStaff(db, job.id),
  };
}

export async function readDossier(db: Db, job: Job): Promise<Dossier> {
  const stored = await getDossier(db, job.id);
  const source = await sourceOf(db, job, stored);
  const previous = stored.previousId
    ? await sourceOf(db, await getJob(db, stored.previousId), await getDossier(db, stored.previousId))
    : undefined;
  return compileDossier(
    source,
    previous,
    await findProfiles(
      db,
      source.staff.filter(({ lookedUp }) => lookedUp).map(({ personId }) => personId),
    ),
  );
}
