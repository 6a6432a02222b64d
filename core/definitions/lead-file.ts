import { createHash } from 'node:crypto';
import { sql } from 'kysely';
import { z } from 'zod';
import { AndanteError } from '../errors.js';
import type { OpenedFile } from '../files/spool.js';
import type { Job } from '../jobs/store/jobs.js';
import { type GoodRow, importLeads } from '../lists/import/leads.js';
import type { LeadFacts } from '../lists/lead.js';
import { type List, listLeads } from '../lists/store/lists.js';
import { findRemoved } from '../lists/store/removals.js';
import { correctRow, type RowChange } from '../outreach/edits/row-changes.js';
import { runAgain } from '../outreach/restart-lead.js';
import type { Tx } from '../store/store.js';
import { counted, nameKey } from '../text.js';
import { fingerprintOf } from '../version.js';
import type { CampaignKey } from './store/keys.js';

export const leadChangesSchema = z.object({
  added: z.number(),
  corrected: z.number().describe('Their row in the file has changed since it was last applied.'),
});

export interface LeadFile {
  opened: OpenedFile;
  digest: string;
}

interface AppliedLeadFile extends z.infer<typeof leadChangesSchema> {
  warnings: string[];
  digests: Pick<CampaignKey, 'fileDigest' | 'rowDigests'>;
}

/** Each is corrected on its own, while the campaign is locked. */
const MOST_CORRECTED = 5000;
const SKIPS_SHOWN = 5;

function digestOfRow(listId: string, { ids, lead }: GoodRow): number {
  return createHash('sha256')
    .update(fingerprintOf([listId, ids, lead]))
    .digest()
    .readInt32BE();
}

/** What the file has no column for stays as it is. */
function changeOf(stored: LeadFacts, given: LeadFacts, columns: readonly string[]): RowChange | undefined {
  const valuesOf = ({
    firstName,
    lastName,
    company,
    title,
    details,
  }: LeadFacts): Record<string, string | null | undefined> => ({
    firstName,
    lastName,
    company,
    title,
    email: details.email,
  });
  const storedValues = valuesOf(stored);
  const storedFields = new Map(Object.entries(stored.fields).map(([name, cell]) => [nameKey(name), cell]));
  const values = Object.entries(valuesOf(given)).filter(
    ([name, value]) => value && value !== storedValues[name],
  );
  const fields = columns
    .map((name) => [name, given.fields[name] || null] as const)
    .filter(([name, cell]) => cell !== (storedFields.get(nameKey(name)) || null));
  if (values.length + fields.length === 0) return undefined;
  return { ...Object.fromEntries(values), fields: Object.fromEntries(fields) };
}

/**
 * Adds a file's new people to a campaign's list, and corrects the rows that have changed in the file. A row that has not changed
 * there is left alone, so a correction or a removal that someone made in Andante stays. The caller must hold the campaign's row lock.
 */
export async function applyLeadFile(
  tx: Tx,
  campaign: Job,
  list: List,
  { fileDigest: lastDigest, rowDigests: lastRows }: CampaignKey,
  file: LeadFile,
): Promise<AppliedLeadFile | undefined> {
  const fileDigest = fingerprintOf([list.id, file.digest]);
  if (fileDigest === lastDigest) return undefined;
  const unchanged = new Set(lastRows);
  const rowDigests: number[] = [];
  const seen = new Set<string>();
  const edited: { personId: string; stored: LeadFacts; given: LeadFacts }[] = [];
  let alreadyListed = 0;

  const { report, columns } = await importLeads(tx, list, file.opened, {}, async (batch) => {
    const people = batch.map(({ personId, ids }) => ({ ...ids, id: personId }));
    const among = sql<boolean>`person_id = any(${people.map(({ id }) => id)})`;
    const { rows } = await listLeads(tx.db, list.id, { limit: batch.length + 1 }, among);
    const listed = new Map(rows.map(({ personId, facts }) => [personId, facts]));
    const removed = await findRemoved(tx.db, list.id, people);
    const fresh = batch.filter((row) => {
      const { personId, lead: given } = row;
      const stored = listed.get(personId);
      if (!stored && removed.has(personId)) return false;
      // The import reports a person's second row as a duplicate.
      if (seen.has(personId)) return true;
      seen.add(personId);
      const digest = digestOfRow(list.id, row);
      rowDigests.push(digest);
      if (!stored) return true;
      alreadyListed++;
      if (!unchanged.has(digest)) edited.push({ personId, stored, given });
      return false;
    });
    if (fresh.some(({ personId }) => !listed.has(personId))) await runAgain(tx, campaign);
    return fresh;
  });

  const fieldNames = columns.flatMap(({ name, field }) => (field ? name : []));
  const corrections = edited.flatMap(({ personId, stored, given }) => {
    const change = changeOf(stored, given, fieldNames);
    return change ? { personId, change } : [];
  });
  if (corrections.length > MOST_CORRECTED)
    throw new AndanteError(
      'too_large',
      `The lead file changes ${corrections.length} existing rows, and at most ${MOST_CORRECTED} can be changed at once.`,
      'Apply the changes in several parts.',
    );
  for (const { personId, change } of corrections) await correctRow(tx, list.id, personId, change);

  const notInFile = list.size - alreadyListed;
  const warnings = [
    ...report.warnings,
    ...report.skipped
      .slice(0, SKIPS_SHOWN)
      .map(({ row, message }) => `Row ${row} of the lead file was skipped: ${message}`),
  ];
  if (report.skippedCount > SKIPS_SHOWN) warnings.push(`In all, ${report.skippedCount} rows were skipped.`);
  if (notInFile > 0)
    warnings.push(
      `The campaign's list has ${counted(notInFile, 'person', 'people')} missing from the lead file. They stay in the campaign until you stop them.`,
    );
  return {
    added: report.imported,
    corrected: corrections.length,
    warnings,
    digests: { fileDigest, rowDigests },
  };
}
