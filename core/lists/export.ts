import type { Download } from '../files/download.js';
import { bySeq, columnsNamed, type Format, pagesOf, tabular } from '../files/tabular.js';
import { hasRemarksInList } from '../people/store/remarks.js';
import type { Db } from '../store/database.js';
import { cellOf, fieldsHolding, fieldsWithRole } from './field-roles.js';
import { EXPORTED_REMARKS } from './import/fields.js';
import { presentLead } from './present-lead.js';
import { type List, listLeads } from './store/lists.js';
import { hasEmails, rowsWithWords } from './store/rows.js';

export async function listTable(
  db: Db,
  list: List,
  { format, q }: { format: Format; q?: string },
): Promise<Download> {
  const hasRemarks = await hasRemarksInList(db, list.id);
  // Emails are exported under the list's own column, if it has one.
  const needsEmailColumn = fieldsWithRole(list, 'email').length === 0 && (await hasEmails(db, list.id));
  const pages = pagesOf(async (page) => {
    const { rows, nextCursor } = await listLeads(db, list.id, bySeq(page), rowsWithWords(q));
    const leads = rows.map(({ personId, facts, person }) => {
      const lead = presentLead(personId, facts, person);
      const { profileUrl, memberId, salesNavId, firstName, lastName, company, title, email } = lead;
      const [emailField] = fieldsHolding(list, lead, 'email');
      return {
        profileUrl,
        memberId,
        salesNavId,
        firstName,
        lastName,
        company,
        title,
        ...(needsEmailColumn && { email }),
        linkedinHeadline: person.headline,
        linkedinLocation: person.location,
        fields: emailField && email ? { ...lead.fields, [emailField]: email } : lead.fields,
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
  );
  if (needsEmailColumn) own.push(...columnsNamed<Row>('email'));
  own.push(...columnsNamed<Row>('linkedinHeadline', 'linkedinLocation'));
  for (const name of list.fields) own.push([name, (row) => cellOf(row, name)]);
  if (hasRemarks) own.push(...columnsNamed<Row>(...EXPORTED_REMARKS));
  return tabular(list.name, format, own, pages);
}
