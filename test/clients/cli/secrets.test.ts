import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sandboxControl } from '../../../sandbox/control-client.js';
import { client } from '../../support/client.js';
import { andante, COMMAND_ARGS, startStack, temporaryDir } from '../../support/command.js';
import { mcpClient } from '../../support/mcp.js';
import { startProxy, startReceiver } from '../../support/servers.js';

const LOOPBACK = { ANDANTE_ALLOW_NETWORKS: '127.0.0.1' };
const OLDER_BACKUP = 'test/fixtures/backups/0.2.0.gz';

const secretsIn = (dataDir) => JSON.parse(readFileSync(join(dataDir, 'secrets.json'), 'utf8'));
const textOf = (backup) => String(gunzipSync(readFileSync(backup)));

test('a redirected start prints no key, and no other user can read its files', async () => {
  const dataDir = temporaryDir();
  const { output, runtime } = await startStack(dataDir);
  expect(output()).not.toMatch(/voy_|sign-in/);
  expect(output()).not.toContain(runtime.adminSecret);
  expect(output()).toContain(join(dataDir, 'runtime.json'));
  const readable = readdirSync(dataDir).filter((name) => statSync(join(dataDir, name)).mode & 0o077);
  expect(readable.filter((name) => !/\.pid$|^\.gitignore$/.test(name))).toEqual([]);
});

test.runIf(process.platform === 'linux')('a terminal is shown the keys and the sign-in link', () => {
  const dataDir = temporaryDir();
  const up = [process.execPath, ...COMMAND_ARGS, 'up', '--data-dir', dataDir, '--port', '0'].join(' ');
  const untilReady = `until [ -e ${dataDir}/runtime.json ] || ! kill -0 $!; do sleep 0.2; done`;
  // `script` gives the command a terminal.
  const shown = String(execFileSync('script', ['-qc', `${up} & ${untilReady}; kill $!; wait`, '/dev/null']));
  const { apiKey, sandboxApiKey } = secretsIn(dataDir);
  expect(shown).toContain(`/#/sign-in/${apiKey}/${sandboxApiKey}`);
});

test('an agent that is given no key needs approval, and has one key however often it starts', async () => {
  const dataDir = temporaryDir();
  const { runtime } = await startStack(dataDir);
  const user = client(runtime.apiUrl, runtime.sandboxApiKey);
  const sandbox = sandboxControl(runtime.sandboxUrl);
  const { memberId: viewer } = (await user.get('/session')).account;
  const [{ others }] = await sandbox.threads({ viewer });
  const args = ['--data-dir', dataDir, '--sandbox'];
  const start = () => mcpClient(undefined, undefined, { transport: 'stdio', args });
  const liveKeys = async (of) => (await of.get('/keys')).keys.filter(({ revokedAt }) => !revokedAt);

  await Promise.all([start(), start()]);
  const agent = await start();
  await agent.use('send_message', { profileUrl: others[0], message: 'Hello', idempotencyKey: 'first' });
  expect((await user.get('/actions')).actions).toMatchObject([{ status: 'awaiting_approval' }]);
  expect(await sandbox.writes({ viewer })).toEqual([]);

  expect((await andante(['mcp', '--data-dir', dataDir]).exited).code).toBe(0);
  for (const tenant of [user, client(runtime.apiUrl, runtime.apiKey)])
    expect((await liveKeys(tenant)).map(({ scope }) => scope).sort()).toEqual([
      'write',
      'write_with_approval',
    ]);

  await user.delete(`/keys/${(await liveKeys(user)).find(({ scope }) => scope !== 'write').id}`);
  expect(await andante(['mcp', ...args]).exited).toEqual({
    code: 4,
    output: expect.stringMatching(/was revoked.*\n.*delete/),
  });
});

test('a backup gives away no secret, and without them all other data is restored', async () => {
  const [dataDir, restoredDir, files] = [temporaryDir(), temporaryDir(), temporaryDir()];
  const file = join(files, 'andante.backup');
  const proxyUrl = `http://ann:proxy-password@127.0.0.1:${(await startProxy()).port}`;
  const receiver = await startReceiver();
  const first = await startStack(dataDir, LOOPBACK);
  let user = client(first.runtime.apiUrl, first.runtime.sandboxApiKey, 'proxied');
  const { cookies } = await sandboxControl(first.runtime.sandboxUrl).signIn({ member: 7 });
  await user.post('/session', { cookies, proxyUrl }, { 'idempotency-key': 'session' });
  const hook = { url: `${receiver.url}/a-private-path`, events: ['session_expired'], secret: 'hook-secret' };
  const { webhook } = await user.post('/webhooks', hook);
  const colleague = await user.post('/keys', { name: 'Colleague' }, { 'idempotency-key': 'key' });
  const { list } = await user.post('/lists', 'linkedin.com/in/ann-example');
  const erased = 'linkedin.com/in/bob-example';
  await user.delete('/people/bob-example');
  await first.stop();
  // As 0.2.0 wrote it.
  const olderSignIn = { type: 'sign_in', token: 'AQED-a-cookie-in-an-older-folder', member: 3 };
  writeFileSync(join(dataDir, 'sandbox/changes.jsonl'), `${JSON.stringify(olderSignIn)}\n`, { flag: 'a' });

  expect(await andante(['backup', file, '--data-dir', dataDir]).exited).toEqual({
    code: 0,
    output: expect.stringContaining(join(dataDir, 'secrets.json')),
  });
  const { bootstrapped, ...stored } = secretsIn(dataDir);
  const secrets = [
    ...Object.values(stored),
    colleague.apiKey,
    'AQED',
    'a-private-path',
    hook.secret,
    'proxy-password',
  ];
  expect(secrets.filter((secret) => textOf(file).includes(secret))).toEqual([]);

  const foreign = join(files, 'secrets.json');
  writeFileSync(foreign, JSON.stringify({ ...stored, encryptionKey: 'another'.repeat(8) }));
  expect(await andante(['restore', file, '--data-dir', restoredDir, '--secrets', foreign]).exited).toEqual({
    code: 2,
    output: expect.stringContaining('does not belong to this backup'),
  });
  expect(await andante(['restore', file, '--data-dir', restoredDir]).exited).toEqual({
    code: 0,
    output: expect.stringMatching(/new keys.*Connect 2 accounts.*proxy of 1.*1 webhook/s),
  });

  const { runtime, output } = await startStack(restoredDir, LOOPBACK);
  expect(Object.values(secretsIn(restoredDir)).filter((value) => secrets.includes(value))).toEqual([]);
  expect((await client(runtime.apiUrl, stored.apiKey).send('GET', '/accounts')).statusCode).toBe(401);
  expect((await client(runtime.apiUrl, runtime.apiKey).get('/accounts')).accounts).toEqual([]);
  expect((await client(runtime.apiUrl, colleague.apiKey).get(`/lists/${list.id}`)).list.size).toBe(1);
  user = client(runtime.apiUrl, runtime.sandboxApiKey, 'proxied');
  const kinds = async () => (await user.as(undefined).get('/attention')).items.map(({ kind }) => kind);
  expect(await kinds()).toEqual(
    expect.arrayContaining(['session_expired', 'writes_held', 'webhook_disabled']),
  );

  // New cookies alone would send the account's requests around its proxy.
  expect((await user.send('POST', '/session', { cookies })).message).toMatch(/proxy/);
  expect((await user.post('/session', { cookies, proxyUrl })).sessionValid).toBe(true);

  expect((await user.send('POST', '/send', { profileUrl: erased, message: 'Hello' })).error.code).toBe(
    'erased',
  );

  const path = `/webhooks/${webhook.id}`;
  expect((await user.get('/webhooks')).webhooks).toMatchObject([{ active: false, events: hook.events }]);
  expect((await user.send('PATCH', path, { active: true })).statusCode).toBe(409);
  expect((await user.send('POST', `${path}/test`)).statusCode).toBe(409);
  expect((await user.send('POST', `${path}/rotate`, {})).statusCode).toBe(409);
  await user.post('/webhooks', hook);
  expect((await user.get('/webhooks')).webhooks).toMatchObject([{ active: true }]);
  await receiver.next('session_expired');
  expect(await kinds()).not.toContain('webhook_disabled');
  expect(output()).not.toContain('"level":"error"');
});

test('a backup of 0.2.0 is restored with the keys that it holds', async () => {
  const dataDir = temporaryDir();
  const { secrets } = JSON.parse(textOf(OLDER_BACKUP).split('\n')[1]);
  expect((await andante(['restore', OLDER_BACKUP, '--data-dir', dataDir]).exited).code).toBe(0);
  const { runtime } = await startStack(dataDir);
  const user = client(runtime.apiUrl, secrets.sandboxApiKey);
  expect((await user.get('/profile/me')).profile.memberId).toBe(
    (await user.get('/session')).account.memberId,
  );
  expect((await user.get('/attention')).items.map(({ kind }) => kind)).toContain('writes_held');
  expect(readFileSync(join(dataDir, 'sandbox/changes.jsonl'), 'utf8')).not.toContain('AQED');
});
