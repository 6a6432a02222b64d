import { expect, test } from 'vitest';
import { taskQueueOf } from '../../core/temporal/task-queue.js';
import { dumpDatabase } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { startProxy, startReceiver } from '../support/servers.js';
import { historyText, sharedSystem } from '../support/system.js';

const system = sharedSystem();

test('no secret reaches a log, a reply, a history or a plain column, and no name a history', async () => {
  const tenant = await system.tenant();
  const replies = [];
  const call = async (...request) => replies[replies.push(await tenant.send(...request)) - 1].data;
  const proxy = await startProxy({ credentials: 'owner:MARKEDpassword' });
  const receiver = await startReceiver((_request, number) => (number === 1 ? { status: 500 } : {}));
  const cookies = 'li_at=AQEDMARKEDcookie0123456789; JSESSIONID="ajax:MARKEDcsrf"; bcookie=MARKEDother';
  const people = await system.people(4);
  for (const { memberId, index } of people) {
    await system.sandbox.updatePerson({
      id: memberId,
      firstName: 'Plantedname',
      headline: 'Plantedline',
      publicId: `planted-${index}`,
    });
  }

  await call('POST', '/session', `{"cookies": "${cookies}"}`);
  await call('POST', '/session', { cookies: 'JSESSIONID=MARKEDalone' });
  await call('POST', '/session', { cookies: 'li_at=MARKEDrefused' });
  await call('POST', '/session', { cookies, proxyUrl: 'socks5://owner:MARKEDpassword@127.0.0.1' });
  await call('POST', '/session', { cookies, proxyUrl: `http://owner:MARKEDwrong@127.0.0.1:${proxy.port}` });
  await call('POST', '/session', {
    cookies,
    proxyUrl: `http://owner:MARKEDpassword@127.0.0.1:${proxy.port}`,
  });
  await call('PATCH', '/accounts/default', { pace: 'fast' });
  const events = ['job_completed', 'job_failed', 'session_expired'];
  await call('POST', '/webhooks', {
    url: `${receiver.url}/MARKEDpath?t=MARKEDquery`,
    secret: 'MARKEDsecret',
    events,
  });

  const viewer = (await call('GET', '/session')).account.memberId;
  for (const effect of [
    { type: 'reset' },
    { type: 'status', status: 500, body: `Plantedname ${cookies}` },
    { type: 'malformed' },
    { type: 'set_cookie', name: 'li_at', value: 'AQEDMARKEDrotated0123456789' },
    { type: 'status', status: 401 },
  ]) {
    await system.sandbox.addFault({ viewer, operation: 'profile', effect });
  }
  const seeds = people.map(({ index }) => `planted-${index}`);
  const { campaign } = await call('POST', '/campaigns', {
    type: 'crawl',
    name: 'Own label',
    seeds,
    maxDepth: 0,
  });
  await receiver.next('session_expired');
  await call('POST', '/session', {
    cookies: (await system.sandbox.signIn({ member: (await system.sandbox.person({ id: viewer })).index }))
      .cookies,
  });
  await receiver.next('job_completed', ({ jobId }) => jobId === campaign.id);
  await call('GET', `/profile/${seeds[0]}`);
  await call('GET', '/profile/planted-nobody');
  await call('GET', '/search/people?keywords=Plantedname');
  for (const path of ['/accounts', '/usage', '/webhooks', '/jobs', '/keys', '/people'])
    await call('GET', path);

  const { length: jobs } = await system.sql('select from jobs');
  const histories = await eventually(async () => {
    const found = [];
    const query = `TaskQueue = "${taskQueueOf(system.settings)}"`;
    for await (const { history } of system.temporal.workflow.list({ query }).intoHistories())
      found.push(historyText(history));
    return found.length >= jobs + 2 && found.join('\n');
  });
  const database = await dumpDatabase(system.settings.DATABASE_URL);
  const logs = system.logs.join('');
  expect(database).toContain('Plantedname');
  expect(histories).toContain(campaign.id);
  expect(logs).toContain('A step failed');
  for (const text of [
    logs,
    JSON.stringify(replies),
    histories,
    database,
    JSON.stringify(receiver.requests.map(({ raw }) => raw)),
  ]) {
    expect(text.match(new RegExp(`.{0,80}(MARKED|${tenant.key})`))?.[0]).toBeUndefined();
  }
  expect(`${histories}${logs}`.match(/.{0,80}planted/i)?.[0]).toBeUndefined();
});
