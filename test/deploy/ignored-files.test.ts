import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { claimDataDir } from '../../clients/cli/stack/data-dir.js';
import { temporaryDir } from '../support/command.js';

const COMMANDS = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith('.md'))
  .flatMap((path) => [...readFileSync(path, 'utf8').matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block))
  .join('\n');

const named = (pattern) => [...COMMANDS.matchAll(pattern)].map(([, name]) => name);

/** What the commands in the docs read or write in the checkout, and what Andante names by itself. */
const USER_FILES = [
  ...new Set([
    ...named(
      /(?:[<>] |@|--(?:file|report|out|secrets) |andante (?:backup|restore|learn|start) )([\w.-]+\.\w+)\b/g,
    ),
    ...named(/--data-dir ([\w.-]+)/g).map((folder) => `${folder}/secrets.json`),
    '.env',
    '.env.old',
    'andante-2030-01-01T090000Z.backup',
    'foxglove-systems-dossier.html',
    'examples/cookies.txt',
    'docs/www.linkedin.com.har',
  ]),
];

function checkoutWith(files) {
  const dir = temporaryDir();
  for (const path of files) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), '');
  }
  for (const name of ['.gitignore', 'package.json']) copyFileSync(name, join(dir, name));
  return dir;
}

const lines = (cwd, command, ...args) =>
  String(execFileSync(command, args, { cwd }))
    .trim()
    .split('\n');

function seenByGit(dir) {
  lines(dir, 'git', 'init', '--quiet');
  return lines(dir, 'git', 'ls-files', '--others', '--exclude-standard');
}

test('Git ignores every file that the docs tell users to make, and none of the source', () => {
  expect(USER_FILES).toEqual(
    expect.arrayContaining(['andante.backup', 'andante.dump', 'cookies.txt', 'restored/secrets.json']),
  );
  const source = ['core/new.ts', 'docs/new.md', 'examples/leads.csv', 'test/fixtures/new.csv', 'Dockerfile'];
  expect(seenByGit(checkoutWith([...USER_FILES, ...source])).sort()).toEqual(
    ['.gitignore', 'package.json', ...source].sort(),
  );
});

test('a data folder ignores itself in any repository', () => {
  const dir = temporaryDir();
  writeFileSync(join(dir, 'notes.txt'), '');
  claimDataDir(join(dir, 'any name'));
  expect(seenByGit(dir)).toEqual(['notes.txt']);
});

test('the npm package has none of those files', () => {
  const dir = checkoutWith([...USER_FILES, 'dist/cli/main.js', 'examples/leads.csv']);
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  writeFileSync(join(dir, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const [{ files }] = JSON.parse(lines(dir, 'npm', 'pack', '--dry-run', '--json').join(''));
  expect(files.map(({ path }) => path).sort()).toEqual([
    'dist/cli/main.js',
    'examples/leads.csv',
    'package.json',
  ]);
});

test('the Docker build is given only what it names, which is all that the build reads', () => {
  const [first, ...exceptions] = readFileSync('.dockerignore', 'utf8').match(/^[^#\n].*/gm);
  const sourceFolders = JSON.parse(readFileSync('tsconfig.json', 'utf8')).include;
  expect(first).toBe('*');
  expect(exceptions.map((line) => line.slice(1)).sort()).toEqual(
    [...sourceFolders, 'scripts', 'package.json', 'package-lock.json', 'tsconfig.json'].sort(),
  );
});
