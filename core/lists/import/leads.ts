import { ImportReport } from '../../files/import-report.js';
import type { OpenedFile } from '../../files/table.js';
import { wakeCampaignsOnList } from '../../outreach/wake-leads.js';
import { importPeople } from '../../people/import.js';
import { ERASED, withoutErased } from '../../people/store/erased.js';
import type { Tx } from '../../store/store.js';
import { addListFields, appendLeads, findListedMembers } from '../store/lists.js';
import type { ColumnReport } from './fields.js';
import type { ChosenColumns } from './roles.js';
import { type LeadRow, readLeads } from './rows.js';

const BATCH = 2000;

type GoodRow = Extract<LeadRow, { ids: unknown }>;

/** Reads a file in batches, and gives each good row with its stored person. */
export async function* importedPeople(
  tx: Tx,
  tenantId: string,
  rows: AsyncIterable<LeadRow>,
  report: ImportReport,
  addressOfMember = new Map<string, string>(),
): AsyncGenerator<(GoodRow & { personId: string })[]> {
  const batch: GoodRow[] = [];
  const flush = async (): Promise<(GoodRow & { personId: string })[]> => {
    const given = batch.splice(0);
    const erased = new Set(given.flatMap(({ ids }) => (ids.publicId && ids.memberId ? ids : [])));
    for (const ids of await withoutErased(tx.db, tenantId, [...erased])) erased.delete(ids);
    for (const { row, ids } of given) if (erased.has(ids)) report.skip(row, 'erased', ERASED.message);
    const good = given.filter(({ ids }) => !erased.has(ids));
    // A member id beside an address stays with the lead, as nothing has shown that they are one person's.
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
  chosen: ChosenColumns,
): Promise<{ report: ImportReport; columns: ColumnReport }> {
  const report = new ImportReport(file.warnings);
  const { columns, rows } = await readLeads(file, chosen);
  const members = await findListedMembers(tx.db, list.id);
  for await (const batch of importedPeople(tx, list.tenantId, rows, report, members)) {
    const added = await appendLeads(
      tx,
      list.id,
      batch.map(({ personId, lead, ids: { publicId, memberId } }) => ({
        personId,
        ...lead,
        details: publicId && memberId ? { ...lead.details, memberId } : lead.details,
      })),
    );
    for (const { row, personId } of batch) {
      if (added.delete(personId)) report.imported++;
      else report.skip(row, 'duplicate', 'This person is already in the list.');
    }
  }
  await addListFields(
    tx,
    list.id,
    columns.flatMap(({ name, field }) => (field ? name : [])),
  );
  await wakeCampaignsOnList(tx, { id: list.id });
  report.skipped.sort((first, second) => first.row - second.row);
  return { report, columns };
}
