import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JOB_KINDS } from '../../../core/jobs/job.js';
import { headingOf, subjectOf, summaryOf } from '../../../core/labels/subject.js';

test("only a campaign is labelled with its job's name", () => {
  const named = JOB_KINDS.filter((kind) => subjectOf({ kind, jobName: 'Search: Ada' }).name);
  expect(named).toEqual(['crawl', 'outreach']);
});

test('any name stays inside one code span, and a summary keeps the account within 200 bytes', () => {
  const unit = fc.constantFrom('`', '\n', '[a](b)', '<img>', '\\', '😀', 'é', 'x', ' ');
  fc.assert(
    fc.property(fc.string({ unit, minLength: 1, maxLength: 200, size: 'max' }), (name) => {
      const heading = headingOf({ what: 'Lead 100000 of campaign', name, userId: 'u'.repeat(128) });
      expect(heading).toMatch(/^Lead 100000 of campaign `[^`\n]+`, account `u+…`$/);
      const summary = summaryOf(heading, 'Begun afresh from Postgres');
      expect(summary.startsWith(heading) && summary.isWellFormed()).toBe(true);
      expect(Buffer.byteLength(summary)).toBeLessThanOrEqual(200);
    }),
    { seed: 1 },
  );
});
