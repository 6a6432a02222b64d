import { openAsBlob, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Cluster } from './cluster.js';
import { range } from './values.js';

const word = (number: number): string => (Math.imul(number, 2_654_435_761) >>> 0).toString(36);

export function leadFile({ dataDir }: Cluster, count: number): Promise<Blob> {
  const path = join(dataDir, 'leads.csv');
  const rows = range(count).map(
    (row) =>
      `First${word(row % 900)},Last${word(row % 9000)},https://www.linkedin.com/in/lead-${word(row)},Company ${row % 5000},Engineer,Topic ${row % 50}`,
  );
  writeFileSync(path, `First name,Last name,URL,Company,Title,Topic\n${rows.join('\n')}\n`);
  return openAsBlob(path);
}
