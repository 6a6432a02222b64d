import { writeFileSync } from 'node:fs';
import { stringify } from 'yaml';
import { counted } from '../../../core/text.js';
import type { Andante, Reply } from '../../typed/index.js';
import { readDefinitionFile } from '../campaign-file.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { printable, show, table } from '../output.js';

type Applied = Reply<'PUT /definitions'>;

const HEADINGS = {
  created: { done: 'Created', dry: 'Would create' },
  updated: { done: 'Updated', dry: 'Would update' },
  unchanged: { done: 'Nothing has changed in', dry: 'Nothing has changed in' },
};

function describeChange({ field, kind, before, after }: Applied['changes'][number]): string {
  if (kind === 'added') return `+ ${field}: ${JSON.stringify(after)}`;
  if (kind === 'removed') return `- ${field}: ${JSON.stringify(before)}`;
  if (kind === 'moved') return `~ ${field}: was step ${before}`;
  return `~ ${field}: ${JSON.stringify(before)} -> ${JSON.stringify(after)}`;
}

export function describeTouches(touches: NonNullable<Applied['touches']>, isDryRun?: boolean): string {
  return table([
    [isDryRun ? 'Leads that would be affected' : 'Leads affected', touches.leads],
    ['Skipping a removed step', touches.passOver],
    ['Already past a new step', touches.miss],
    ['With an approved text that changes', touches.approved],
    ['Changing their sender', touches.changeSender],
  ]);
}

function describeApplied(applied: Applied, key: string, isDryRun?: boolean): string {
  const { outcome, campaign, status, changes, leads, touches, warnings } = applied;
  const lines = [
    `${HEADINGS[outcome][isDryRun ? 'dry' : 'done']} the campaign "${key}" (${[campaign?.id, status].filter(Boolean).join(', ')}).`,
    ...changes.map(describeChange),
    ...(leads?.added ? [`+ ${counted(leads.added, 'lead', 'leads')}`] : []),
    ...(leads?.corrected ? [`~ ${counted(leads.corrected, 'lead', 'leads')} with other values`] : []),
  ];
  return [
    ...lines.map(printable),
    ...(touches ? ['', describeTouches(touches, isDryRun)] : []),
    ...warnings.map((warning) => printable(`Warning: ${warning}`)),
  ].join('\n');
}

export async function saveDefinition(
  api: Andante,
  id: string,
  { json, out }: { json?: boolean; out?: string },
): Promise<void> {
  const { definition, notes } = await api.call('GET /campaigns/:id/definition', { params: { id } });
  const text =
    json || out?.endsWith('.json')
      ? `${JSON.stringify(definition, null, 2)}\n`
      : notes.map((note) => `# ${printable(note)}\n`).join('') + stringify(definition, { lineWidth: 0 });
  if (out) writeFileSync(out, text);
  else process.stdout.write(text);
}

export const applyCommand = clientCommand('apply')
  .description("create or update the campaign that a file's key names")
  .argument('<file>', 'a JSON or YAML file; settings that it leaves out return to their defaults')
  .option('--dry-run', 'show what would change and how many leads it would affect, and change nothing')
  .option('--encoding <name>', "the encoding of the campaign's lead file, if it is not UTF-8")
  .action(async (file: string, options: ConnectionOptions & { dryRun?: boolean; encoding?: string }) => {
    const { dryRun, encoding } = options;
    const body = await readDefinitionFile(file, encoding);
    const applied = await connect(options).call('PUT /definitions', { body: { ...body, dryRun } });
    show(options, applied, () => describeApplied(applied, body.definition.key, dryRun));
  });
