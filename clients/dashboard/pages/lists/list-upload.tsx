import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import type { ChosenColumns } from '../../../../core/lists/import/roles.js';
import { api } from '../../api.js';
import { count, counted } from '../../format.js';
import { type Draft, useDraft, useField } from '../../ui/draft.js';
import { FieldError } from '../../ui/errors.js';
import { Form, Input, TextArea, type Values } from '../../ui/form.js';
import { useSettled } from '../../ui/search.js';
import { Problem } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Columns } from './columns.js';
import { EncodingChoice, isUndecodable } from './encoding-choice.js';

export type Imported = Reply<'POST /lists'>;

type Choices = ChosenColumns & { encoding?: string };

interface PreviewProps {
  source: File | string;
  chosen: Choices;
  onChange(chosen: Choices): void;
}

function ColumnPreview({ source, chosen, onChange }: PreviewProps): ReactNode {
  const { data, error } = useQuery({
    queryKey: [
      'POST /lists/preview',
      source instanceof File ? [source.name, source.size, source.lastModified] : source,
      chosen,
    ],
    queryFn: () => api.call('POST /lists/preview', { file: source, query: chosen }),
    placeholderData: keepPreviousData,
    staleTime: 'static',
    refetchInterval: false,
  });
  const { encoding } = chosen;
  return (
    <>
      <Problem error={error} />
      {source instanceof File && (encoding || isUndecodable(error)) && (
        <EncodingChoice file={source} value={encoding} onChange={(next) => onChange({ encoding: next })} />
      )}
      {!data && !error && <small role="status">Reading the columns…</small>}
      {data?.lacksProfileColumn && (
        <p className="notice warn" role="status">
          Choose the column that contains each lead's profile URL.
        </p>
      )}
      {data && <Columns columns={data.columns} onChange={(change) => onChange({ ...chosen, ...change })} />}
    </>
  );
}

/** The choices hold only for the file, or the pasted header, that they were made for. */
function useChoices(draft: Draft, source: string): [Choices, (chosen: Choices) => void] {
  const [kept, keep] = useField(draft, 'columns', { source: '', chosen: {} as Choices });
  return [kept.source === source ? kept.chosen : {}, (chosen) => keep({ source, chosen })];
}

/** Makes a list, or adds to the one given. The columns are shown first, since a running campaign takes new rows at once. */
export function ListUpload({
  listId,
  onDone,
}: {
  listId?: string;
  onDone(imported: Imported): void;
}): ReactNode {
  const [file, setFile] = useState<File>();
  const draft = useDraft(`import:${listId ?? 'new'}`);
  const [pasted, setPasted] = useField(draft, 'pasted', '');
  const [chosen, setChosen] = useChoices(
    draft,
    file ? `${file.name} ${file.size}` : (pasted.split('\n')[0] ?? ''),
  );
  const previewed = useSettled(pasted.trim());
  const usualName = file?.name.replace(/(?<=.)\.\w+$/, '').slice(0, 200) ?? 'Pasted URLs';

  async function upload(values: Values, idempotencyKey: string): Promise<void> {
    const request = { file: file ?? pasted.trim(), idempotencyKey };
    if (!request.file) throw new FieldError('file', 'Choose a file, or paste profile URLs below.');
    onDone(
      await (listId
        ? api.call('POST /lists/:id/leads', { ...request, params: { id: listId }, query: chosen })
        : api.call('POST /lists', {
            ...request,
            query: { ...chosen, name: values.text('name') ?? usualName },
          })),
    );
  }
  return (
    <Form draft={draft} needs={listId ? 'approver' : 'write'} submit="Import" onSubmit={upload}>
      <Input
        label="File"
        name="file"
        type="file"
        hint="A CSV, Excel, JSON or text file with a column of profile URLs. Other columns become custom fields that your texts can use."
        onChange={({ target }) => setFile(target.files?.[0])}
      />
      {!file && (
        <TextArea
          label="Or paste profile URLs"
          name="pasted"
          value={pasted}
          onChange={({ target }) => setPasted(target.value)}
        />
      )}
      {(file || previewed) && (
        <ColumnPreview source={file ?? previewed} chosen={chosen} onChange={setChosen} />
      )}
      {!listId && <Input label="List name" name="name" placeholder={usualName} />}
    </Form>
  );
}

export function ImportReport({
  imported,
  skipped,
  skippedCount,
  warnings,
  noun = ['lead', 'leads'],
}: Reply<'POST /imports/do-not-contact'> & { noun?: [one: string, many: string] }): ReactNode {
  return (
    <>
      <p className={`notice ${skippedCount + warnings.length > 0 ? 'warn' : 'good'}`} role="status">
        Imported {counted(imported, ...noun)} and skipped {counted(skippedCount, 'row')}. {warnings.join(' ')}
      </p>
      <details open={skippedCount <= 10} hidden={skippedCount === 0}>
        <summary>
          Skipped rows{skipped.length < skippedCount && ` (the first ${count(skipped.length)})`}
        </summary>
        <Table
          rows={skipped}
          columns={{
            Row: ({ sheet, row, sheetRow = row }) => (sheet ? `${sheet}, ${sheetRow}` : sheetRow),
            ...(skipped.some(({ name }) => name) && {
              Name: ({ name }: { name?: string }) => <bdi>{name}</bdi>,
            }),
            Reason: ({ message }) => message,
          }}
        />
      </details>
    </>
  );
}
