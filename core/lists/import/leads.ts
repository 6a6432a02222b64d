import { ImportReport } from '../../files/import-report.js';
import type { OpenedFile } from '../../files/table.js';
import { wakeCampaignsOnList } from '../../outreach/wake-leads.js';
import { importPeople } from '../../people/import.js';
import { ERASED } from '../../people/store/erased.js';
import type { Tx } from '../../store/store.js';
import { addListFields, appendLeads } from '../store/lists.js';
import { type LeadRow, readLeads } from './rows.js';

const BATCH = 2000;

type GoodRow = Extract<LeadRow, { ids: unknown }>;

/** Reads a file in batches, and gives each good row with its stored person. */
export async function* importedPeople(
  tx: Tx,
  tenantId: string,
  rows: AsyncIterable<LeadRow>,
  report: ImportReport,
): AsyncGenerator<(GoodRow & { personId: string })[]> {
  const batch: GoodRow[] = [];
  // A member id beside an address is not stored, as nothing has shown that they agree. It still marks a duplicate.
  const addressOfMember = new Map<string, string>();
  const flush = async (): Promise<(GoodRow & { personId: string })[]> => {
    const good = batch.splice(0);
    const sightings = good.map(
      ({ ids: { memberId, publicId, salesNavId }, lead: { firstName, lastName }, card }) => {
        if (memberId && publicId) addressOfMember.set(memberId, publicId);
        const address = publicId ?? addressOfMember.get(memberId ?? '');
        return {
          ...card,
          firstName,
          lastName,
          salesNavId,
          ...(address ? { publicId: address } : { memberId }),
        };
      },
    );
    const personIds = await importPeople(tx, tenantId, sightings);
    return good.flatMap((row, index) => {
      const personId = personIds[index];
      if (!personId) report.skip(row.row, 'erased', ERASED.message);
      return personId ? { ...row, personId } : [];
    });
  };
  for await (const row of rows) {
    if ('reason' in row) report.skip(row.row, row.reason, row.message);
    else if (batch.push(row) === BATCH) yield await flush();
    // A long run of bad rows must not leave the transaction idle.
    if (row.row % (10 * BATCH) === 0) yield await flush();
  }
  yield await flush();
}

/** All of a file's leads go in, or none. */
export async function importLeads(
  tx: Tx,
  list: { id: string; tenantId: string },
  file: OpenedFile,
): Promise<ImportReport> {
  const report = new ImportReport(file.warnings);
  const { fields, rows } = await readLeads(file);
  for await (const batch of importedPeople(tx, list.tenantId, rows, report)) {
    const added = await appendLeads(
      tx,
      list.id,
      batch.map(({ personId, lead }) => ({ personId, ...lead })),
    );
    for (const { row, personId } of batch) {
      if (added.delete(personId)) report.imported++;
      else report.skip(row, 'duplicate', 'This person is already in the list.');
    }
  }
  await addListFields(tx, list.id, fields);
  await wakeCampaignsOnList(tx, { id: list.id });
  report.skipped.sort((first, second) => first.row - second.row);
  return report;
}
