import { setTimeout as delay } from 'node:timers/promises';
import { patientFetch } from '../../clients/cli/connection.js';
import { Andante } from '../../clients/typed/index.js';
import { connect } from '../support/accounts.js';
import { firstWorker, startCluster } from '../support/cluster.js';
import { peakMegabytes, type Result } from '../support/figures.js';
import { leadFile } from '../support/lead-file.js';

const USUAL = 100_000;
const PARTS = ['import', 'export', 'worker'] as const;

/** Each in a fresh process: the import of a list, its export, and a worker that runs outreach to it for a while. */
async function peaksAt(leads: number): Promise<Record<(typeof PARTS)[number], number>> {
  const cluster = await startCluster();
  const client = await cluster.tenant();
  const { list } = await new Andante({ url: cluster.url, key: client.key, fetch: patientFetch }).call(
    'POST /lists',
    { file: await leadFile(cluster, leads) },
  );
  const importPeak = peakMegabytes(cluster.api.pid());
  await cluster.api.kill();
  await cluster.ready();
  let lines = 0;
  const { body } = await client.download('GET /exports/lists/:id', { params: list });
  for await (const bytes of body ?? []) lines += bytes.filter((byte: number) => byte === 10).length;
  if (lines !== leads + 1) throw new Error(`The export has ${lines} lines.`);
  const exportPeak = peakMegabytes(cluster.api.pid());
  await connect(cluster, client, 0, ['fast']);
  await client.call('POST /campaigns', {
    body: { type: 'outreach', name: 'Bench', listId: list.id, steps: [{ type: 'invite' }] },
  });
  await delay(20_000);
  const workerPeak = peakMegabytes(firstWorker(cluster).pid());
  await cluster.stop();
  return { import: importPeak, export: exportPeak, worker: workerPeak };
}

export async function measureMemory(): Promise<Result[]> {
  const [usual, tenfold] = [await peaksAt(USUAL), await peaksAt(10 * USUAL)];
  return PARTS.map((part) => ({
    what: `Peak memory of the ${part}, with a list of 1,000,000`,
    figure: `${tenfold[part]} MB: ${(tenfold[part] / usual[part]).toFixed(2)}x`,
    baseline: `with 100,000, ${usual[part]} MB`,
    target: 'within 1.5x, and under 1 GB',
    holds: tenfold[part] <= 1.5 * usual[part] && tenfold[part] < 1024,
  }));
}
