import { api, isGone } from '../../api.js';
import { type Draft, draftNamed, useDraft, useField } from '../../ui/draft.js';
import type { Correction } from './lacking.js';

// The values that are typed into a preview are part of the unsaved form. The list gets them only when the campaign is stored.

export type RowCorrection = Correction & { personId: string };

export interface Corrections {
  rows: RowCorrection[];
  add(personId: string, correction: Correction): void;
  discard(): void;
}

/** Corrections have their own draft, because any edit to the form's draft hides the preview. */
const nameOf = (form: Draft, listId: string): string => `${form.name}:corrections:${listId}`;

export function useCorrections(form: Draft, listId: string): Corrections {
  const draft = draftNamed(nameOf(form, listId));
  const [rows, setRows] = useField<RowCorrection[]>(draft, 'rows', []);
  useDraft(draft, { about: rows.map(({ personId }) => personId) });
  function add(personId: string, correction: Correction): void {
    const before = rows.find((row) => row.personId === personId);
    const fields = { ...before?.fields, ...correction.fields };
    setRows([...rows.filter((row) => row !== before), { ...before, ...correction, fields, personId }]);
  }
  return { rows, add, discard: () => draft.discard() };
}

export async function storeCorrections(form: Draft, listId: string): Promise<void> {
  const draft = draftNamed(nameOf(form, listId));
  for (const { personId: person, ...body } of draft.edited<RowCorrection[]>('rows') ?? [])
    await api
      .call('PATCH /lists/:id/leads/:person', { params: { id: listId, person }, body })
      .catch((error: unknown) => {
        // A row that has since been removed needs no value.
        if (!isGone(error)) throw error;
      });
  draft.discard();
}
