import { deepStrictEqual, ok } from 'node:assert';
import { temporalClient } from '../../bench/support/temporal.js';
import { sandboxControl } from '../../sandbox/control-client.js';
import type { Stage } from './stage.js';

const COMPANY = 'quietwater-holdings';

export async function checkTemporal(stage: Stage): Promise<void> {
  const { andante } = stage;
  const sandbox = sandboxControl(stage.sandboxUrl);
  const viewer = (await andante.call('GET /accounts')).accounts[0]?.memberId ?? '';
  await sandbox.hire({ company: COMPANY, start: 3000, count: 2, title: 'Chief Executive Officer' });
  await sandbox.behave({ viewer, acceptPercent: 100, replyPercent: 0, answerSeconds: 1 });

  const output = await stage.start('temporal', {}, [COMPANY]).ended();

  const { campaigns } = await andante.call('GET /campaigns');
  deepStrictEqual(
    campaigns.map(({ name, status }) => [name, status]),
    [[`Leaders of ${COMPANY}`, 'completed']],
  );
  const { leads } = await andante.call('GET /campaigns/:id/leads', {
    params: { id: campaigns[0]?.id ?? '' },
  });
  const completed = leads.filter(({ status }) => status === 'completed');
  ok(completed.length > 0, 'No lead completed its sequence.');
  deepStrictEqual(JSON.parse(/^Leads: (.*)$/m.exec(output)?.[1] ?? '{}').completed, completed.length);
  const messages = (await sandbox.writes({ viewer })).filter(({ kind }) => kind === 'message');
  deepStrictEqual(messages.length, completed.length);

  const temporal = await temporalClient(stage.temporalAddress);
  const { events } = await temporal.workflow.getHandle(`approach-${COMPANY}`).fetchHistory();
  await temporal.connection.close();
  const scheduled = events?.flatMap(
    (event) => event.activityTaskScheduledEventAttributes?.activityType?.name ?? [],
  );
  deepStrictEqual(scheduled, ['runDossier', 'listFromDossier', 'runOutreach']);
}
