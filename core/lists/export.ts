import type { Download } from '../files/download.js';
import { bySeq, columnsNamed, type Format, pagesOf, tabular } from '../files/tabular.js';
import { hasRemarksInList } from '../people/store/remarks.js';
import type { Db } from '../store/database.js';
import { EXPORTED_REMARKS } from './import/fields.js';
import { presentLead } from './present-lead.js';
import { type List, listLeads } from './store/lists.js';

export async function listTable(db: Db, list: List, format: Format): Promise<Download> {
  const hasRemarks = await hasRemarksInList(db, list.id);
  const pages = pagesOf(async (page) => {
    const { rows, nextCursor } = await listLeads(db, list.id, bySeq(page));
    const leads = rows.map(({ personId, facts, person }) => {
      const { profileUrl, memberId, salesNavId, firstName, lastName, company, title, fields } = presentLead(
        personId,
        facts,
        person,
      );
      return {
        profileUrl,
        memberId,
        salesNavId,
        firstName,
        lastName,
        company,
        title,
        linkedinHeadline: person.headline,
        linkedinLocation: person.location,
        fields,
        ...(hasRemarks && {
          personTags: person.tags,
          personNote: person.note,
          personOutcome: person.outcome,
        }),
      };
    });
    return { rows: leads, nextCursor };
  });
  type Row = typeof pages extends AsyncIterable<(infer One)[]> ? One : never;
  const own = columnsNamed<Row>(
    'profileUrl',
    'memberId',
    'salesNavId',
    'firstName',
    'lastName',
    'company',
    'title',
    'linkedinHeadline',
    'linkedinLocation',
  );
  for (const name of list.fields)
    own.push([name, ({ fields }) => (Object.hasOwn(fields, name) ? fields[name] : null)]);
  if (hasRemarks) own.push(...columnsNamed<Row>(...EXPORTED_REMARKS));
  return tabular(list.name, format, own, pages);
}
