import { openAsBlob, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from './crawls.mjs';

const word = (number) => (Math.imul(number, 2_654_435_761) >>> 0).toString(36);

export function leadFile({ dataDir }, count, from = 0) {
  const path = join(dataDir, 'leads.csv');
  const rows = range(count).map(
    (row) =>
      `First${word(row % 900)},Last${word(row % 9000)},https://www.linkedin.com/in/lead-${word(from + row)},Company ${row % 5000},Engineer,Topic ${row % 50}`,
  );
  writeFileSync(path, `First name,Last name,URL,Company,Title,Topic\n${rows.join('\n')}\n`);
  return openAsBlob(path);
}
