import { ImportReport } from '../../files/import-report.js';
import type { OpenedFile } from '../../files/spool.js';
import { importPeople } from '../../people/import.js';
import { ERASED, withoutErased } from '../../people/store/erased.js';
import { type ListedCard, renewHearsay } from '../../people/store/hearsay.js';
import type { Tx } from '../../store/store.js';
import { headerOf } from '../header.js';
import { addListFields, appendLeads, extendHeader, findListedMembers } from '../store/lists.js';
import { type ColumnReport, fieldRolesIn } from './fields.js';
import type { ChosenColumns } from './roles.js';
import { type LeadRow, readLeads } from './rows.js';

const BATCH = 2000;
/** Long rows fill a batch sooner. */
const BATCH_CHARACTERS = 4_000_000;

export type GoodRow = Extract<LeadRow, { ids: unknown }>;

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
    for (const row of given) if (erased.has(row.ids)) report.skip(row, 'erased', ERASED.message);
    const good = given.filter(({ ids }) => !erased.has(ids));
    // A member id beside a URL stays with the lead, as nothing has shown that they are one person's.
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
      if (!personId) report.skip(row, 'erased', ERASED.message);
      return personId ? { ...row, personId } : [];
    });
  };
  let seen = 0;
  let characters = 0;
  for await (const row of rows) {
    if ('reason' in row) report.skip(row, row.reason, row.message);
    else {
      batch.push(row);
      characters += JSON.stringify(row).length;
    }
    // A long run of bad rows must not leave the transaction idle.
    if (batch.length === BATCH || characters > BATCH_CHARACTERS || ++seen % (10 * BATCH) === 0) {
      characters = 0;
      yield await flush();
    }
  }
  yield await flush();
}

type StoredRow = GoodRow & { personId: string };

/** All of a file's leads go in, or none. `sift` gets each batch first, and gives the rows of it that are to be added. */
export async function importLeads(
  tx: Tx,
  list: { id: string; tenantId: string },
  file: OpenedFile,
  chosen: ChosenColumns,
  sift?: (batch: StoredRow[]) => Promise<StoredRow[]>,
): Promise<{ report: ImportReport; columns: ColumnReport }> {
  const report = new ImportReport(file.warnings);
  const { columns, rows } = await readLeads(file, chosen);
  const members = await findListedMembers(tx.db, list.id);
  for await (const read of importedPeople(tx, list.tenantId, rows, report, members)) {
    const batch = sift ? await sift(read) : read;
    const added = await appendLeads(
      tx,
      list.id,
      batch.map(({ personId, lead, ids: { publicId, memberId } }) => ({
        personId,
        ...lead,
        details: publicId && memberId ? { ...lead.details, memberId } : lead.details,
      })),
    );
    const cards: ListedCard[] = [];
    for (const row of batch) {
      const { personId, lead, card } = row;
      if (added.delete(personId)) cards.push({ personId, ...lead, ...card });
      else report.skip(row, 'duplicate', 'This person is already in the list.');
    }
    report.imported += cards.length;
    await renewHearsay(tx, list.id, cards);
  }
  const fields = new Set(columns.flatMap(({ name, field }) => (field ? name : [])));
  await addListFields(tx, list.id, [...fields], fieldRolesIn(columns));
  await extendHeader(tx, list.id, headerOf(columns));
  tx.announce({ type: 'list', listId: list.id });
  report.sortSkipped(file);
  return { report, columns };
}
