// Installs Andante outside the checkout and runs its demo and its example programs: from `npm pack`, or with --git from the last commit.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkExamples } from './examples/run.js';

const root = new URL('..', import.meta.url);
const folder = mkdtempSync(join(tmpdir(), 'andante-package-'));
process.once('exit', () => rmSync(folder, { recursive: true }));
const run = (command: string, args: string[], cwd: string | URL = folder): void =>
  void execFileSync(command, args, { cwd, stdio: 'inherit' });

function pack(): string {
  run('npm', ['pack', '--silent', '--pack-destination', folder], root);
  return `./${readdirSync(folder)[0]}`;
}

const source = process.argv.includes('--git') ? `git+${root.href.replace(/\/$/, '')}` : pack();
writeFileSync(join(folder, 'package.json'), '{"private": true, "type": "module"}');
// A git URL also installs the tools that build and lint, of which one asks for a newer Node.
const strictness = process.argv.includes('--git') ? [] : ['--engine-strict'];
run('npm', ['install', ...strictness, '--no-audit', '--no-fund', '--loglevel=error', source]);
run(process.execPath, ['--input-type=module', '--eval', "import { Andante, verifyWebhook } from 'andante';"]);
run(process.execPath, [
  '--import',
  new URL('test/support/loopback-only.mjs', root).href,
  'node_modules/.bin/andante',
  'demo',
]);

const installed = join(folder, 'node_modules/andante');
const tool = (path: string): string => fileURLToPath(new URL(`node_modules/${path}`, root));
cpSync(join(installed, 'examples'), join(folder, 'examples'), { recursive: true });
run(tool('.bin/tsc'), ['-p', 'examples', '--typeRoots', tool('@types')]);
await checkExamples(installed, folder);
