import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { table } from '../output.js';
import { heading, resultOf, type Stage } from './stage.js';

export async function showDossier(stage: Stage): Promise<void> {
  const { api } = stage;
  const company = 'foxglove-systems';
  heading(`Dossier: ${company}`);
  const { jobId: id } = await api.call('POST /dossiers', { body: { company } });
  await resultOf(stage, id);
  const {
    dossier: { people, leaders, warmPaths, jobs, posts },
  } = await api.call('GET /dossiers/:id', { params: { id } });
  console.log(
    table(
      Object.entries({
        People: people,
        Leaders: leaders,
        'Warm paths': warmPaths,
        Jobs: jobs,
        Posts: posts,
      }).map(([name, { basis }]) => ['', name, basis]),
    ),
  );
  const path = join(mkdtempSync(join(tmpdir(), 'andante-report-')), `${company}.html`);
  writeFileSync(path, await (await api.download('GET /dossiers/:id/report', { params: { id } })).text());
  console.log(`\n  The report is at ${path}`);
}
