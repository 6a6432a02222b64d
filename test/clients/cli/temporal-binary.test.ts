import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findTemporalBinary } from '../../../clients/cli/stack/temporal-binary.js';
import { temporaryDir } from '../../support/command.js';

const cliOf = (server) => `#!/bin/sh\necho "temporal version 1.0.0 (Server ${server}, UI 2.0.0)"\n`;
const serverOf = (path) => /Server ([\d.]+)/.exec(readFileSync(path, 'utf8'))[1];
const installs = (text, path) => `printf '%s' '${text}' > "${path}"; /bin/chmod +x "${path}"`;

const FROM_CONDA = `for arg; do [ "$last" = --prefix ] && prefix=$arg; last=$arg; done; /bin/mkdir -p "$prefix/bin"`;
const WORKING = {
  micromamba: `${FROM_CONDA}; ${installs(cliOf('1.31.0'), '$prefix/bin/temporal')}`,
  sdk: `for folder; do :; done; ${installs(cliOf('1.33.0'), '$folder/temporal-sdk-typescript')}`,
  python3:
    'for arg; do [ "$last" = --dest ] && echo other bytes > "$arg/temporal.whl"; last=$arg; done; true',
};

/** A machine with an empty cache, on which every program that could download anything is a script of this test. */
function machineWith(programs) {
  const [bin, cache] = [temporaryDir(), temporaryDir()];
  const calls = join(bin, 'calls');
  writeFileSync(calls, '');
  for (const [name, script] of Object.entries({ ...WORKING, ...programs }))
    if (script)
      writeFileSync(join(bin, name), `#!/bin/sh\necho ${name} >> ${calls}\n${script}`, { mode: 0o755 });
  vi.stubEnv('PATH', bin).stubEnv('XDG_CACHE_HOME', cache).stubEnv('ANDANTE_TEMPORAL_CLI', '');
  // The SDK downloads in a Node process of its own.
  const { execPath } = process;
  process.execPath = join(bin, 'sdk');
  onTestFinished(() => {
    process.execPath = execPath;
    vi.unstubAllEnvs();
  });
  return { bin, cache, calls: () => readFileSync(calls, 'utf8').split('\n').filter(Boolean) };
}

test('an installed CLI comes first, and nothing is downloaded', async () => {
  const { bin, calls } = machineWith({});
  writeFileSync(join(bin, 'temporal'), cliOf('1.30.0'), { mode: 0o755 });
  expect(await findTemporalBinary('cli')).toBe(join(bin, 'temporal'));
  expect(calls()).toEqual([]);
});

test("conda-forge's build is next, and is downloaded once", async () => {
  const { bin, calls } = machineWith({});
  mkdirSync(join(bin, 'temporal'));
  const found = await findTemporalBinary('cli');
  expect(serverOf(found)).toBe('1.31.0');
  expect(await findTemporalBinary('cli')).toBe(found);
  expect(calls()).toEqual(['micromamba']);
});

test.each([
  ['is not installed', '', ['sdk']],
  ['fails', 'exit 1', ['micromamba', 'sdk']],
  [
    'installs a program that does not run',
    `${FROM_CONDA}; ${installs('#!/bin/sh\nexit 1', '$prefix/bin/temporal')}`,
    ['micromamba', 'sdk'],
  ],
])("the download from Temporal's makers follows if micromamba %s", async (_how, micromamba, expected) => {
  const { calls } = machineWith({ micromamba });
  const found = await findTemporalBinary('cli');
  expect(serverOf(found)).toBe('1.33.0');
  expect(await findTemporalBinary('cli')).toBe(found);
  expect(calls()).toEqual(expected);
});

test('the wheel is last, and one with another hash is rejected with a way to install the CLI', async () => {
  const { calls } = machineWith({ micromamba: 'echo no network >&2; exit 1', sdk: 'exit 1' });
  await expect(findTemporalBinary('cli')).rejects.toMatchObject({
    message: expect.stringMatching(/conda-forge: no network.*PyPI: .*SHA-256/s),
    action: expect.stringContaining('brew install temporal'),
  });
  expect(calls()).toEqual(['micromamba', 'sdk', 'python3']);
});

test('of the downloaded CLIs, a data folder gets the one that can open its database', async () => {
  const { cache, calls } = machineWith({});
  await findTemporalBinary('cli');
  writeFileSync(join(cache, 'andante/temporal-bin-1.9.1'), cliOf('1.32.0'), { mode: 0o755 });
  const chosenFor = async (server) => serverOf(await findTemporalBinary('cli', server));
  expect([await chosenFor('1.32.4'), await chosenFor('1.29.0'), await chosenFor(undefined)]).toEqual([
    '1.32.0',
    '1.31.0',
    '1.31.0',
  ]);
  expect(calls()).toEqual(['micromamba']);
});
