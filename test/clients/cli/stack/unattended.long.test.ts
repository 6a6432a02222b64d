import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readRuntime } from '../../../../clients/cli/stack/data-dir.js';
import { identify, runningPid } from '../../../../clients/cli/stack/pid-files.js';
import { client } from '../../../support/client.js';
import { temporaryDir } from '../../../support/command.js';
import { eventually } from '../../../support/eventually.js';

const UNIT = readFileSync('deploy/andante.service', 'utf8');
const setting = (name) => new RegExp(`^${name}=(.*)$`, 'm').exec(UNIT)[1];

/** Does what the unit asks of systemd: it runs ExecStart, and runs it again whenever it exits. */
function runUnit(cwd) {
  expect([setting('Restart'), setting('StartLimitIntervalSec')]).toEqual(['always', '0']);
  const [command, ...args] = setting('ExecStart').split(' ');
  const env = {
    PATH: process.env.PATH,
    HOME: process.env.HOME,
    ANDANTE_TEMPORAL_CLI: process.env.ANDANTE_TEMPORAL_CLI,
    NODE_OPTIONS: `--import ${resolve('test/support/loopback-only.mjs')}`,
  };
  const exitCodes = [];
  let child: ChildProcess;
  let isStopping = false;
  function start() {
    child = spawn(command, [...args, '--port', '0'], { cwd, env, stdio: 'ignore' });
    child.once('exit', (code) => {
      exitCodes.push(code);
      if (!isStopping) start();
    });
  }
  async function stop() {
    isStopping = true;
    if (child.kill('SIGTERM')) await once(child, 'exit');
  }
  start();
  onTestFinished(stop);
  return { exitCodes, stop };
}

test("under the systemd unit's command and restart rule, a crawl survives the death of Postgres and of Temporal", async () => {
  const checkout = temporaryDir();
  symlinkSync(resolve('dist'), join(checkout, 'dist'));
  const dataDir = join(checkout, '.andante');
  const pidOf = (name) => runningPid(join(dataDir, `${name}.pid`));
  async function connect() {
    const { apiUrl, sandboxApiKey } = await eventually(() => readRuntime(dataDir));
    return client(apiUrl, sandboxApiKey);
  }
  const { exitCodes, stop } = runUnit(checkout);
  let user = await connect();
  const { campaign } = await user.post('/campaigns', {
    type: 'crawl',
    name: 'Crawl',
    search: { keywords: 'engineer' },
    maxProfiles: 500,
    pace: { minGapSeconds: 1 },
  });

  for (const [exits, server] of ['postgres', 'temporal'].entries()) {
    process.kill(pidOf(server), 'SIGKILL');
    await eventually(() => exitCodes.length > exits);
    user = await connect();
    const { done } = await user.progress(campaign.id);
    await eventually(async () => (await user.progress(campaign.id)).done > done);
  }
  expect((await user.get('/tenant')).tenant.writesHeld).toBe(false);

  const pids = ['postgres', 'temporal'].map(pidOf);
  await stop();
  expect(exitCodes).toEqual([3, 3, 0]);
  expect(pids.map(identify)).toEqual([undefined, undefined]);
});
