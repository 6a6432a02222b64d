import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Dossier } from '../../domain/dossier/dossier.js';
import { heading, type Stage, waitFor } from './stage.js';

export async function showDossier({ api, receiver }: Stage): Promise<void> {
  const company = 'foxglove-systems';
  heading(`Dossier: ${company}`);
  const { jobId } = await api.post<{ jobId: string }>('/dossiers', { company });
  await waitFor('the dossier', () => receiver.verified.find(({ data }) => data.jobId === jobId));
  const {
    dossier: { people, leaders, warmPaths, jobs, posts },
  } = await api.get<{ dossier: Dossier }>(`/dossiers/${jobId}`);
  for (const [name, { basis }] of Object.entries({
    People: people,
    Leaders: leaders,
    'Warm paths': warmPaths,
    Jobs: jobs,
    Posts: posts,
  }))
    console.log(`  ${name.padEnd(11)} ${basis}`);
  const path = join(mkdtempSync(join(tmpdir(), 'andante-report-')), `${company}.html`);
  writeFileSync(path, await api.text(`/dossiers/${jobId}/report`));
  console.log(`\n  The report is at ${path}`);
}
