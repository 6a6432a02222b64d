// The baseline's worker. It answers each message from its parent with the number of steps so far.
import { fileURLToPath } from 'node:url';
import { DefaultLogger, NativeConnection, Runtime, Worker } from '@temporalio/worker';

Runtime.install({
  logger: new DefaultLogger('ERROR'),
  telemetryOptions: { logging: { filter: 'ERROR', forward: {} } },
});
let steps = 0;
const worker = await Worker.create({
  connection: await NativeConnection.connect({ address: process.env.TEMPORAL_ADDRESS }),
  taskQueue: 'bare',
  workflowsPath: fileURLToPath(new URL('workflow.js', import.meta.url)),
  activities: { nothing: async () => void steps++ },
});
process.on('message', () => process.send?.(steps)).on('disconnect', () => process.exit());
await worker.run();
