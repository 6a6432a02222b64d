// Runs a worker of your own and one workflow on it: npx tsx examples/temporal/main.ts COMPANY
import { fileURLToPath } from 'node:url';
import { Client } from '@temporalio/client';
import { NativeConnection, Worker } from '@temporalio/worker';
import { createActivities } from 'andante/temporal';
import type { approachLeaders } from './workflows.js';

const { ANDANTE_URL: url, ANDANTE_API_KEY: key, TEMPORAL_ADDRESS: address = '127.0.0.1:7233' } = process.env;
const [company] = process.argv.slice(2);
if (!url || !key || !company) throw new Error('Set ANDANTE_URL and ANDANTE_API_KEY, and name a company.');

const taskQueue = 'sales';
const connection = await NativeConnection.connect({ address });
const worker = await Worker.create({
  connection,
  taskQueue,
  workflowsPath: fileURLToPath(new URL('workflows.ts', import.meta.url)),
  activities: createActivities({ url, key }),
});

// If this program is stopped and run again, it goes on with the same workflow.
const leads = await worker.runUntil(
  new Client({ connection }).workflow.execute<typeof approachLeaders>('approachLeaders', {
    workflowId: `approach-${company}`,
    workflowIdConflictPolicy: 'USE_EXISTING',
    taskQueue,
    args: [company],
  }),
);
console.log(`Leads: ${JSON.stringify(leads)}`);
await connection.close();
