import type { SectionName } from '../../activities/dossiers/dossier.js';
import type { JobInput, Progress } from '../../core/jobs/job.js';
import { postgres, reads } from '../jobs/activities.js';
import { StepFailed } from '../jobs/interruptions.js';
import { runJob } from '../jobs/run-job.js';

/** Reads a company section by section. The cheap ones come first, so that a dossier in the making already tells something. */
export function companyDossier(input: JobInput): Promise<Progress> {
  return runJob(input, async (job) => {
    let dossier = await job.call(postgres.openDossier, 'read where the dossier stands');

    /** A section that fails leaves the dossier partial, and the rest go on. */
    async function readSection(section: SectionName, read: () => Promise<void>): Promise<void> {
      try {
        await read();
      } catch (error) {
        if (!(error instanceof StepFailed)) throw error;
        dossier = await job.call(postgres.recordFailedSection, `go on without its ${section}`, {
          section,
          message: error.message,
        });
      }
    }

    // Without the company there is no dossier, so a failure here ends the job. Only this step does not wait for earlier dossiers.
    if (dossier.lacksCompany) dossier = await job.inTurn(reads.readCompanyPage, "read the company's page");

    await readSection('jobs', async () => {
      while (dossier.lacksJobs)
        dossier = await job.inTurn(reads.readOpenJobs, 'read a page of its open jobs');
    });
    await readSection('posts', async () => {
      if (dossier.lacksPosts) dossier = await job.inTurn(reads.readCompanyPosts, 'read its recent posts');
    });
    await readSection('people', async () => {
      while (dossier.lacksPeople)
        dossier = await job.inTurn(reads.readStaffPage, 'read a page of its people');
    });
    while (dossier.lacksLeaders)
      dossier = await job.inTurn(reads.readLeaderProfile, "read a leader's profile");
    await readSection('introducers', async () => {
      while (dossier.lacksIntroducers)
        dossier = await job.inTurn(reads.readSharedConnections, 'look up who can introduce you to a leader');
    });

    await job.call(postgres.finishDossier, 'compile the dossier');
  });
}
