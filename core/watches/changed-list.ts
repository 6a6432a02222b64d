import { JOB_CHANGE_FIELDS } from '../lists/collect.js';
import { addFoundLeads } from '../lists/lists.js';
import { findListed } from '../lists/store/rows.js';
import { correctRow } from '../outreach/edits/row-changes.js';
import type { JobChange } from '../people/job-change.js';
import type { Tx } from '../store/store.js';
import { cleanCompany } from '../wording/company.js';
import { cleanTitle } from '../wording/title.js';
import { markPutOnList, type StoredJobChange } from './store/job-changes.js';

/** A field goes into a text as it is, so these are cleaned first. A lead that lacks one is held. */
function fieldsOf({ before, after }: JobChange): [name: string, value: string | undefined][] {
  const values: Record<(typeof JOB_CHANGE_FIELDS)[number], string | undefined> = {
    oldTitle: cleanTitle(before.title),
    oldCompany: cleanCompany(before.companyName),
    newTitle: cleanTitle(after.title),
    newCompany: cleanCompany(after.companyName),
  };
  return JOB_CHANGE_FIELDS.map((name) => [name, values[name]]);
}

/** Says whether it added a row. Someone whom the list already has gets the values of the change, also in texts that have not left. */
export async function putOnChangedList(tx: Tx, listId: string, change: StoredJobChange): Promise<boolean> {
  const { personId, after } = change;
  const job = { company: after.companyName, title: after.title };
  const values = fieldsOf(change);
  await markPutOnList(tx, change.id, listId);
  if ((await findListed(tx.db, listId, [personId])).has(personId)) {
    const fields = Object.fromEntries(values.map(([name, value]) => [name, value ?? null]));
    await correctRow(tx, listId, personId, { ...job, fields });
    return false;
  }
  const fields = Object.fromEntries(values.flatMap(([name, value]) => (value ? [[name, value]] : [])));
  return (await addFoundLeads(tx, listId, [{ personId, ...job, fields }])).has(personId);
}
