import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { OPERATION_NAMES } from '../../../core/operations/operations.js';

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');

test('the docs grade every operation, and the README counts them rightly', () => {
  const rows = [...read('docs/linkedin.md').matchAll(/^\| (.+?) +\| (Recorded|Unverified) +\|/gm)];
  expect(rows.map(([, name]) => name)).toEqual(
    expect.arrayContaining(OPERATION_NAMES.map((name) => `\`${name}\``)),
  );
  const recorded = rows.filter(([, , grade]) => grade === 'Recorded').length;
  expect(read('README.md').replace(/\s+/g, ' ')).toContain(
    `Of its ${rows.length} operations, ${recorded} rest on a recording and ${rows.length - recorded} are unverified.`,
  );
});
