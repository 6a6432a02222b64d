import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api } from '../../api.js';
import { count, counted } from '../../format.js';
import { Form, Input, TextArea, type Values } from '../../ui/form.js';
import { Table } from '../../ui/table.js';

export type Imported = Reply<'POST /lists'>;

export function ListUpload({ onDone }: { onDone(imported: Imported): void }): ReactNode {
  async function upload(values: Values, idempotencyKey: string): Promise<void> {
    const file = values.file('file');
    const query = { name: file?.name ?? 'Pasted addresses' };
    onDone(await api.call('POST /lists', { file: file ?? values.text('pasted'), query, idempotencyKey }));
  }
  return (
    <Form submit="Import" onSubmit={upload}>
      <Input
        label="File"
        name="file"
        type="file"
        hint="CSV, Excel, JSON or text, with a column of profile addresses. Other columns become fields for your texts."
      />
      <TextArea label="Or paste addresses" name="pasted" />
    </Form>
  );
}

export function ImportReport({ imported, skipped, skippedCount, warnings }: Imported): ReactNode {
  return (
    <>
      <p className={`notice ${skippedCount + warnings.length > 0 ? 'warn' : 'good'}`} role="status">
        Imported {counted(imported, 'lead')}, and skipped {counted(skippedCount, 'row')}. {warnings.join(' ')}
      </p>
      <details open={skippedCount <= 10} hidden={skippedCount === 0}>
        <summary>
          Skipped rows{skipped.length < skippedCount && ` (the first ${count(skipped.length)})`}
        </summary>
        <Table rows={skipped} columns={{ Row: ({ row }) => row, Reason: ({ message }) => message }} />
      </details>
    </>
  );
}
