import { labelOf } from '../companies/company.js';
import { createJob } from '../jobs/start.js';
import type { Tx } from '../store/store.js';
import { newCensus } from './census.js';
import type { DossierInput, Findings } from './dossier.js';

export async function createDossier(
  tx: Tx,
  id: string,
  { id: accountId, tenantId }: { id: string; tenantId: string },
  input: DossierInput,
  name = labelOf(input.company),
): Promise<void> {
  await createJob(tx, {
    id,
    tenantId,
    accountId,
    kind: 'dossier',
    name,
    input,
    total: 5,
    emitsEndEvent: true,
    summary: 'Compile a company dossier',
  });
  const findings: Findings = {
    company: null,
    census: newCensus(),
    openings: { items: [], total: null, nextStart: 0 },
    posts: null,
    errors: {},
  };
  await tx.db
    .insertInto('dossiers')
    .values({ jobId: id, tenantId, findings: JSON.stringify(findings) })
    .execute();
}
