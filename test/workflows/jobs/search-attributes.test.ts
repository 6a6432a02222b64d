import { randomUUID } from 'node:crypto';
import { Client, Connection } from '@temporalio/client';
import { expect, inject, onTestFinished, test } from 'vitest';
import { SEARCH_ATTRIBUTES } from '../../../core/jobs/job.js';
import { SearchAttributes } from '../../../core/temporal/search-attributes.js';
import { eventually } from '../../support/eventually.js';

const PERMISSION_DENIED = 7;

test('where the operator service is refused, as on Temporal Cloud, only a missing attribute is warned of', async () => {
  const address = inject('temporalAddress');
  const [operator, refused] = await Promise.all([
    Connection.connect({ address }),
    Connection.connect({ address }),
  ]);
  onTestFinished(() => Promise.all([operator.close(), refused.close()]));
  for (const call of ['listSearchAttributes', 'addSearchAttributes'])
    refused.operatorService[call] = () =>
      Promise.reject(Object.assign(new Error('Refused'), { code: PERMISSION_DENIED }));
  async function check(namespace) {
    const warnings = [];
    const attributes = new SearchAttributes(new Client({ connection: refused, namespace }), {
      warn: (text) => warnings.push(text),
    });
    await attributes.register();
    return { warnings, hasIds: attributes.hasIds, hasWaits: attributes.hasWaits };
  }
  expect(await check('default')).toEqual({ warnings: [], hasIds: true, hasWaits: true });

  const namespace = randomUUID();
  await operator.workflowService.registerNamespace({
    namespace,
    workflowExecutionRetentionPeriod: { seconds: 86_400 },
  });
  const { waitingFor, ...ids } = SEARCH_ATTRIBUTES;
  const searchAttributes = Object.fromEntries(Object.values(ids).map((name) => [name, 2]));
  await eventually(() =>
    operator.operatorService.addSearchAttributes({ namespace, searchAttributes }).catch(() => false),
  );
  expect(
    await eventually(() => check(namespace).then((found) => found.hasIds && !found.hasWaits && found)),
  ).toMatchObject({
    warnings: [expect.stringMatching(new RegExp(`: ${waitingFor}$`))],
  });

  // The operator creates the last one by hand, while a process is running.
  const running = new SearchAttributes(new Client({ connection: refused, namespace }), { warn() {} });
  await running.register();
  expect(running.hasWaits).toBe(false);
  await operator.operatorService.addSearchAttributes({ namespace, searchAttributes: { [waitingFor]: 2 } });
  await running.watchWhileMissing(AbortSignal.timeout(60_000));
  expect(running.hasWaits).toBe(true);
});
