import { setTimeout as delay } from 'node:timers/promises';
import { patientFetch } from '../../dist/clients/cli/connection.js';
import { Andante } from '../../dist/clients/typed/index.js';
import { startCluster } from '../support/cluster.mjs';
import { peakMegabytes } from '../support/figures.mjs';
import { leadFile } from '../support/lead-file.mjs';

const USUAL = 100_000;

/** Each in a fresh process: the import of a list, its export, and a worker that runs outreach to it for a while. */
async function peaksAt(leads) {
  const cluster = await startCluster();
  const client = await cluster.tenant();
  const { list } = await new Andante({ url: cluster.url, key: client.key, fetch: patientFetch }).call(
    'POST /lists',
    { file: await leadFile(cluster, leads) },
  );
  const peaks = { import: peakMegabytes(cluster.api.child.pid) };
  await cluster.api.kill();
  await cluster.ready();
  let lines = 0;
  for await (const bytes of (await client.download('GET /exports/lists/:id', { params: list })).body)
    lines += bytes.filter((byte) => byte === 10).length;
  if (lines !== leads + 1) throw new Error(`The export has ${lines} lines.`);
  peaks.export = peakMegabytes(cluster.api.child.pid);
  await cluster.connect(client, 0, ['fast']);
  await client.call('POST /campaigns', {
    body: { type: 'outreach', name: 'Bench', listId: list.id, steps: [{ type: 'invite' }] },
  });
  await delay(20_000);
  peaks.worker = peakMegabytes(cluster.workers[0].child.pid);
  await cluster.stop();
  return peaks;
}

export async function measure() {
  const [usual, tenfold] = [await peaksAt(USUAL), await peaksAt(10 * USUAL)];
  return Object.keys(usual).map((part) => ({
    what: `Peak memory of the ${part}, with a list of 1,000,000`,
    figure: `${tenfold[part]} MB: ${(tenfold[part] / usual[part]).toFixed(2)}x`,
    baseline: `with 100,000, ${usual[part]} MB`,
    target: 'within 1.5x, and under 1 GB',
    holds: tenfold[part] <= 1.5 * usual[part] && tenfold[part] < 1024,
  }));
}
