import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Stack } from '../upgrade/stack.js';
import { checkCrm } from './crm.js';
import { checkQualifier } from './qualifier.js';
import { Stage } from './stage.js';
import { checkTemporal } from './temporal.js';

/** Each check is named after its example's folder. */
const CHECKS: Record<string, (stage: Stage) => Promise<void>> = {
  crm: checkCrm,
  qualifier: checkQualifier,
  temporal: checkTemporal,
};

const FIRST_MEMBER = 100;

/** Runs the programs in `folder`/examples side by side, against `andante up` from the package in `packageRoot`. */
export async function checkExamples(packageRoot: string, folder: string, only: string[] = []): Promise<void> {
  const unknown = only.find((name) => !(name in CHECKS));
  if (unknown) throw new Error(`No example is named ${unknown}. Use ${Object.keys(CHECKS).join(', ')}.`);
  const checks = Object.entries(CHECKS).filter(([name]) => only.length === 0 || only.includes(name));
  const stack = new Stack(mkdtempSync(join(tmpdir(), 'andante-examples-')));
  await stack.start(packageRoot);
  const outcomes = await Promise.allSettled(
    checks.map(async ([name, check], index) => {
      const startedAt = Date.now();
      const stage = await Stage.open(stack.runtime, folder, name, FIRST_MEMBER + index);
      await check(stage).finally(() => stage.close());
      console.log(`The example ${name} passed in ${Math.round((Date.now() - startedAt) / 1000)} s.`);
    }),
  );
  await stack.stop('SIGTERM');
  const failures = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason] : []));
  if (failures.length > 0)
    console.error(readFileSync(join(stack.dataDir, 'andante.log'), 'utf8').slice(-4000));
  rmSync(stack.dataDir, { recursive: true });
  if (failures.length > 0) throw new AggregateError(failures, 'An example failed.');
}
