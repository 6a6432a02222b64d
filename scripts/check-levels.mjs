import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';

// Checks that each folder of core/ imports values only from the folders before it. Types may come from anywhere, since they
// leave no call behind. To tell a later folder something, announce a change or use a hook (see docs/architecture.md).

/** Stands for the small helpers that lie directly in core/. */
const HELPERS = '.';

const LEVELS = {
  ground: [HELPERS, 'store', 'files', 'wording', 'results'],
  engine: ['tenants', 'webhooks', 'jobs', 'temporal', 'pacing'],
  who: ['accounts', 'operations', 'relay', 'queue', 'people', 'companies'],
  activity: ['attachments', 'lookups', 'inbox', 'actions', 'lists'],
  processes: ['crawl', 'dossiers', 'outreach', 'watches', 'saved-replies', 'reports', 'progress'],
  spanning: [
    'events',
    'agents',
    'definitions',
    'labels',
    'schedules',
    'attention',
    'alerts',
    'recovery',
    'retention',
    'erasure',
    'deletions',
  ],
  wiring: ['process'],
};
const ORDER = Object.values(LEVELS).flat();

/** Matches `import … from`, `export … from`, a bare import and a dynamic one, unless it is of types only. */
const VALUE_IMPORT = /(?:^(?:import|export) (?!type )(?:[^;'=]*? from )?|\bimport\(\s*)'(\.[^']*)'/gm;

const folderOf = (file) => (file.includes('/') ? file.split('/')[0] : HELPERS);

function problemsIn(file, source) {
  const folder = folderOf(file);
  if (!ORDER.includes(folder))
    return [`core/${folder} has no level. Add it to LEVELS in scripts/check-levels.mjs.`];
  return [...source.matchAll(VALUE_IMPORT)]
    .map(([, specifier]) => posix.join(posix.dirname(file), specifier))
    .filter((imported) => ORDER.indexOf(folderOf(imported)) > ORDER.indexOf(folder))
    .map((imported) => `core/${file} imports a value from core/${imported}, which is on a higher level.`);
}

const root = process.argv[2] ?? 'core';
const problems = new Set(
  readdirSync(root, { recursive: true })
    .map((file) => file.replaceAll(sep, '/'))
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => problemsIn(file, readFileSync(`${root}/${file}`, 'utf8'))),
);
for (const problem of problems) console.error(problem);
process.exitCode = problems.size > 0 ? 1 : 0;
