import { setTimeout as delay } from 'node:timers/promises';
import { hasEnded } from '../../core/jobs/job.js';
import { missingIn } from '../../core/results/missing.js';
import type { Andante, Reply } from '../typed/index.js';
import { adviceOf } from './advice.js';
import { EXIT, printable, progressLine } from './output.js';
import { redrawLine } from './terminal.js';

type Job = Reply<'GET /jobs/:jobId'>['job'];

/** Shows a job's progress on standard error until it ends, and sets the exit code if it ends badly. */
export async function followJob(api: Andante, jobId: string): Promise<Job> {
  const { stderr } = process;
  const print = stderr.isTTY ? redrawLine : console.error;
  for (let [shown, pauseMs] = ['', 100]; ; pauseMs = Math.min(pauseMs * 1.2, 1000)) {
    const { job } = await api.call('GET /jobs/:jobId', { params: { jobId } });
    const line = progressLine(job.progress);
    if (line !== shown) print(line);
    shown = line;
    if (hasEnded(job)) {
      if (stderr.isTTY) stderr.write('\n');
      if (job.error) console.error(`${job.error.message}\n${adviceOf(job.error)}`);
      for (const { message } of missingIn(job.result)) console.error(`Partial: ${printable(message)}`);
      if (job.status !== 'completed') process.exitCode = EXIT.failed;
      return job;
    }
    await delay(pauseMs);
  }
}
