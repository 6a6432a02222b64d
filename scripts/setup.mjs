// Installs and builds whatever is missing or stale, so that every npm script works in a fresh clone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(command, ...args) {
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const read = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');
const packagesIn = (path) => JSON.parse(read(path) || '{}').packages ?? {};

// Only a package needs its type declarations, which take five times as long as the code.
const withTypes = process.argv.includes('--with-types') && !process.env.ANDANTE_INSTALLING;

const installed = packagesIn('node_modules/.package-lock.json');
const isMissing = ([path, { version, optional }]) =>
  path && !optional && installed[path]?.version !== version;
// An install runs this script again, which must not start another.
if (!process.env.ANDANTE_INSTALLING && Object.entries(packagesIn('package-lock.json')).some(isMissing)) {
  process.env.ANDANTE_INSTALLING = '1';
  console.error('Installing dependencies…');
  run('npm', 'ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error');
}

const sources = JSON.parse(read('tsconfig.json'))
  .include.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => path.includes('.'));
const hash = createHash('sha256');
for (const path of [
  'package-lock.json',
  'tsconfig.json',
  'scripts/build-browser-code.mjs',
  ...sources.sort(),
]) {
  hash.update(path).update(read(path));
}

/** Users' configurations name these files. */
function keepPublishedPaths() {
  for (const folder of ['dist/cli', 'dist/client']) mkdirSync(folder);
  writeFileSync('dist/cli/main.js', "#!/usr/bin/env node\nimport '../clients/cli/main.js';\n", {
    mode: 0o755,
  });
  for (const name of ['index.js', 'index.d.ts'])
    writeFileSync(`dist/client/${name}`, "export * from '../clients/typed/index.js';\n");
}

const stamp = hash.digest('hex');
if (read('dist/.stamp') !== stamp || (withTypes && !existsSync('dist/clients/typed/index.d.ts'))) {
  console.error('Building…');
  rmSync('dist', { recursive: true, force: true });
  // `npm run typecheck` checks the types, which is most of the compiler's time.
  run('node_modules/.bin/tsc', '--noCheck', '--declaration', String(withTypes));
  run(process.execPath, 'dist/worker/build-bundle.js');
  run(process.execPath, 'dist/clients/cli/catalog/build.js');
  run(process.execPath, 'scripts/build-browser-code.mjs');
  keepPublishedPaths();
  writeFileSync('dist/.stamp', stamp);
}
