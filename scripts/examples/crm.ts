import { deepStrictEqual } from 'node:assert';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { sandboxControl } from '../../sandbox/control-client.js';
import type { Stage } from './stage.js';

interface Outreach {
  status: string;
  reason: string | null;
  invitedAt: string | null;
}

export async function checkCrm(stage: Stage): Promise<void> {
  const { andante } = stage;
  const sandbox = sandboxControl(stage.sandboxUrl);
  const viewer = (await andante.call('GET /accounts')).accounts[0]?.memberId ?? '';
  await sandbox.behave({ viewer, acceptPercent: 0, replyPercent: 0 });
  const { connections } = await sandbox.person({ id: viewer });
  const [replier = '', customer = '', banned = ''] = (await sandbox.people({ start: 1000, count: 30 }))
    .filter(({ hidden, memberId }) => !hidden && !connections.includes(memberId))
    .map(({ memberId }) => memberId);

  const contacts = new Map<string, Outreach>();
  const crm = createServer(async (request, response) => {
    const { outreach } = (await json(request)) as { outreach: Outreach };
    contacts.set(request.url?.split('/').at(-1) ?? '', outreach);
    response.end();
  }).unref();
  await once(crm.listen(0, '127.0.0.1'), 'listening');
  const bridge = stage.start('crm', {
    CRM_URL: `http://127.0.0.1:${(crm.address() as AddressInfo).port}`,
    WEBHOOK_SECRET: 'the-secret-of-the-crm-example',
    PORT: '0',
  });
  const [, url = ''] = await bridge.printed(/Post contacts to (\S+)/);
  async function post(id: string, memberId: string, step: string): Promise<unknown> {
    const contact = { id, linkedIn: `https://www.linkedin.com/in/${memberId}`, stage: step, topic: 'queues' };
    return (await fetch(url, { method: 'POST', body: JSON.stringify(contact) })).json();
  }

  await andante.call('POST /do-not-contact', { body: { people: [banned] } });
  deepStrictEqual(await post('3', banned, 'prospect'), { status: 'skipped', reason: 'do_not_contact' });
  await post('1', replier, 'prospect');
  await post('2', customer, 'prospect');
  await post('2', customer, 'prospect');
  await stage.until(
    'the CRM hears of both invitations',
    () => contacts.get('1')?.invitedAt && contacts.get('2')?.invitedAt,
  );

  deepStrictEqual(await post('2', customer, 'customer'), { stopped: 1 });
  deepStrictEqual(await post('4', customer, 'lost'), { stopped: 0 });
  await sandbox.message({ viewer, member: replier, text: 'Gladly.' });
  await andante.call('POST /sync');
  const statuses = (): string => ['1', '2', '3'].map((id) => contacts.get(id)?.status).join();
  await stage.until('the CRM hears how each lead ended', () => statuses() === 'replied,stopped,skipped');
  const writes = await stage.until('the invitation is withdrawn', async () => {
    const all = await sandbox.writes({ viewer });
    return all.length >= 3 && all;
  });
  deepStrictEqual(
    writes.map(({ kind }) => kind),
    ['invitation', 'invitation', 'withdrawal'],
  );
  crm.close();
}
