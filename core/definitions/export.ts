import { findSeeds } from '../crawl/store/crawls.js';
import { inputOf } from '../jobs/inputs.js';
import type { Job } from '../jobs/store/jobs.js';
import { positionsOf } from '../outreach/sequence.js';
import { profileUrl } from '../people/person.js';
import type { Db } from '../store/database.js';
import { withContentIds } from './attachments.js';
import { getKeyOfCampaign } from './store/keys.js';

export interface ExportedDefinition {
  definition: Record<string, unknown>;
  /** What another tenant has to supply. */
  notes: string[];
}

/** Every setting is written out, so the file means the same after a default has changed. */
export async function exportDefinition(db: Db, job: Job): Promise<ExportedDefinition> {
  const { key, stepNames, stepIds } = await getKeyOfCampaign(db, job);
  const head = { key, type: job.kind, name: job.name, ...(job.status === 'draft' && { draft: true }) };
  if (job.kind === 'crawl') {
    const { needsApproval: _needsApproval, ...settings } = inputOf(job, 'crawl');
    return {
      definition: { ...head, seeds: (await findSeeds(db, job.id)).map(profileUrl), ...settings },
      notes: [],
    };
  }
  const { steps: stored, removedSteps: _removed, ...settings } = inputOf(job, 'outreach');
  const { steps, fileNames } = await withContentIds(db, job.tenantId, stored);
  for (const { step } of positionsOf(steps)) step.id = stepNames[stepIds.indexOf(step.id ?? '')];
  return {
    definition: { ...head, ...settings, steps },
    notes: [
      'Leads and senders are left out, and stay as they are. For a new campaign, add `list: leads.csv`.',
      ...fileNames.map((name) => `Another tenant must first upload the attachment "${name}".`),
    ],
  };
}
