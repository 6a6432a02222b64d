import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { sandboxControl } from '../../sandbox/control-client.js';
import type { Stage } from './stage.js';

const FIRST_LINE = 'Your work on compilers caught my eye.';

/** What the stand-in replies, by the column `case` of the lead's row. */
const VERDICTS = {
  good: { fits: true, firstLine: FIRST_LINE },
  unfit: { fits: false, reason: 'They do not lead a team.' },
  sloppy: { fits: true, firstLine: 'I loved your post about [TOPIC].' },
};

/** A stand-in for a model's API. Its first response is an error, as a real one's sometimes is. */
async function startModel(): Promise<Server> {
  let requests = 0;
  const server = createServer(async (request, response) => {
    const { messages } = (await json(request)) as { messages: { content: string }[] };
    const lead = JSON.parse(messages.at(-1)?.content ?? '');
    if (requests++ === 0 || request.url !== '/v1/chat/completions' || !lead.positions)
      return response.writeHead(503).end();
    const content = JSON.stringify(VERDICTS[lead.fields.case as keyof typeof VERDICTS]);
    return response.end(JSON.stringify({ choices: [{ message: { role: 'assistant', content } }] }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.unref();
}

/** People whom the sender can invite, and has had no dealings with. */
async function findStrangers({ sandboxUrl }: Stage, viewer: string, count: number): Promise<string[]> {
  const sandbox = sandboxControl(sandboxUrl);
  const { connections } = await sandbox.person({ id: viewer });
  const known = [
    viewer,
    ...connections,
    ...(await sandbox.threads({ viewer })).flatMap(({ others }) => others),
  ];
  const people = await sandbox.people({ start: 300, count: 30 });
  return people
    .filter(({ hidden, memberId }) => !hidden && !known.includes(memberId))
    .slice(0, count)
    .map(({ publicId }) => `https://www.linkedin.com/in/${publicId}`);
}

export async function checkQualifier(stage: Stage): Promise<void> {
  const { andante } = stage;
  const model = await startModel();
  const { memberId: viewer } = (await andante.call('GET /session')).account;
  const urls = await findStrangers(stage, viewer, 3);
  const rows = Object.keys(VERDICTS).map((name, index) => `${urls[index]},${name}`);
  const { list } = await andante.call('POST /lists', { file: ['URL,case', ...rows].join('\n') });
  const file = JSON.parse(
    readFileSync(new URL('../../examples/qualifier/campaign.json', import.meta.url), 'utf8'),
  );
  const { campaign } = await andante.call('POST /campaigns', { body: { ...file, listId: list.id } });
  const { apiKey } = await andante.call('POST /keys', { body: { scope: 'write_with_approval' } });

  stage.start('qualifier', {
    ANDANTE_API_KEY: String(apiKey),
    MODEL_URL: `http://127.0.0.1:${(model.address() as AddressInfo).port}/v1`,
    MODEL: 'stand-in',
    POLL_SECONDS: '0.5',
  });
  const leads = await stage.until('the three leads to be answered', async () => {
    const { leads } = await andante.call('GET /campaigns/:id/leads', { params: { id: campaign.id } });
    const settled = leads.filter(({ reason, waiting }) => reason || waiting?.reason === 'approval');
    return settled.length === 3 && leads;
  });
  assert.deepEqual(
    Object.fromEntries(leads.map(({ fields, status, reason }) => [fields.case, [status, reason]])),
    {
      good: ['active', null],
      unfit: ['stopped', 'stopped_by_answer'],
      sloppy: ['held', 'placeholder'],
    },
  );

  const sandbox = sandboxControl(stage.sandboxUrl);
  assert.deepEqual(await sandbox.writes({ viewer }), []);
  const { approvals } = await andante.call('GET /approvals');
  await andante.call('POST /approvals', {
    body: { decision: 'approve', ids: approvals.map(({ id }) => id) },
  });
  const [invitation] = await stage.until('the invitation', async () => {
    const writes = await sandbox.writes({ viewer });
    return writes.length > 0 && writes;
  });
  assert.ok(invitation?.text?.endsWith(`. ${FIRST_LINE}`), `The note was "${invitation?.text}".`);
  model.close();
}
