import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { cellOf, extraFields, ROW_VALUES, type RowValue } from '../../../../core/lists/field-roles.js';
import { api } from '../../api.js';
import { Form, Input, TextArea, type Values } from '../../ui/form.js';

export type List = Reply<'GET /lists/:id'>['list'];
export type Row = Reply<'GET /lists/:id/leads'>['leads'][number];

const LABELS: Record<RowValue, string> = {
  firstName: 'First name',
  lastName: 'Last name',
  company: 'Company',
  title: 'Job title',
  email: 'Email',
};

export function RowForm({ list, row, onDone }: { list: List; row: Row; onDone(): void }): ReactNode {
  const fields = extraFields(list, row);

  /** Only what the user changed is sent, so that a colleague's correction stays. */
  async function save(values: Values): Promise<void> {
    const changedAmong = (names: readonly string[], prefix = ''): Record<string, string> =>
      Object.fromEntries(
        names
          .filter((name) => values.changed(prefix + name))
          .map((name) => [name, values.text(prefix + name)?.replaceAll('\r\n', '\n') ?? '']),
      );
    await api.call('PATCH /lists/:id/leads/:person', {
      params: { id: list.id, person: row.personId },
      body: { ...changedAmong(ROW_VALUES), fields: changedAmong(fields, 'fields.'), version: row.version },
    });
    onDone();
  }
  return (
    <Form draft={`row:${list.id}:${row.personId}`} about={row.personId} submit="Save" onSubmit={save}>
      <div className="grid tight">
        {ROW_VALUES.map((name) => (
          <Input key={name} label={LABELS[name]} name={name} dir="auto" defaultValue={row[name] ?? ''} />
        ))}
      </div>
      {fields.length > 0 && <h3>Custom fields</h3>}
      {fields.map((name) => (
        <TextArea
          key={name}
          label={name}
          name={`fields.${name}`}
          rows={1}
          dir="auto"
          defaultValue={cellOf(row, name) ?? ''}
        />
      ))}
      <small>
        Campaigns that use this list get the new values. If that changes an approved text, the text needs
        approval again.
      </small>
    </Form>
  );
}
