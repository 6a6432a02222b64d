import { readFileSync } from 'node:fs';
import semver from 'semver';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { DYNAMIC_CONFIG } from '../../clients/cli/stack/temporal-server.js';

const read = (name) => readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8');

test("in Compose, every setting in .env reaches Andante's containers, but for where they listen", () => {
  const { services } = parse(read('docker-compose.yml'), { merge: true });
  for (const { env_file, environment } of [services.api, services.worker, services.migrate]) {
    expect(env_file).toBe('.env');
    const fixed = Object.entries(environment).filter(
      ([name, value]) => !String(value).startsWith(`\${${name}:`),
    );
    expect(fixed.map(([name]) => name)).toEqual(['ANDANTE_HOST', 'ANDANTE_PORT']);
  }
});

test("the image's last stage has the root certificates that Temporal's SDK needs", () => {
  expect(
    read('Dockerfile')
      .split(/^FROM /m)
      .at(-1),
  ).toMatch(/apt-get install .*ca-certificates/);
});

test('every package that users install runs on the oldest Node that Andante does', () => {
  const { packages } = JSON.parse(read('package-lock.json'));
  const oldest = semver.minVersion(packages[''].engines.node);
  const tooNew = Object.entries(packages).filter(
    ([, { engines, dev }]) => !dev && engines?.node && !semver.satisfies(oldest, engines.node),
  );
  expect(tooNew.map(([path]) => path)).toEqual([]);
});

test("Compose gives Temporal the development server's dynamic settings", () => {
  const settings = Object.entries(parse(read('deploy/temporal-dynamic-config.yaml')));
  expect(Object.fromEntries(settings.map(([name, [{ value }]]) => [name, value]))).toEqual(DYNAMIC_CONFIG);
});

test("Compose builds one image for all of Andante's services, and gives Postgres enough shared memory", () => {
  const { services } = parse(read('docker-compose.yml'), { merge: true });
  const ours = [services.api, services.worker, services.migrate, services.sandbox];
  expect(ours.map(({ image, pull_policy }) => [image, pull_policy])).toEqual(
    Array(4).fill(['andante', 'never']),
  );
  expect(ours.filter(({ build }) => build)).toHaveLength(1);
  expect(services.postgres.shm_size).toBe('512mb');
});
