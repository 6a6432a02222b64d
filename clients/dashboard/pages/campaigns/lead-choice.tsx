import { type ReactNode, useState } from 'react';
import { spellingOfField } from '../../../../core/wording/variables.js';
import { useApi } from '../../api.js';
import { count } from '../../format.js';
import { DialogButton } from '../../ui/buttons.js';
import { Select } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Empty } from '../../ui/states.js';
import { FromConnections } from '../lists/add-leads.js';
import { type Imported, ImportReport, ListUpload } from '../lists/list-upload.js';

export function LeadChoice({
  listId,
  onChange,
}: {
  listId: string;
  onChange(listId: string): void;
}): ReactNode {
  const lists = useApi('GET /lists', { query: { limit: 200 } }).data?.lists;
  const [imported, setImported] = useState<Imported>();
  const fields = lists?.find(({ id }) => id === listId)?.fields ?? [];
  const upload = (close: () => void): ReactNode => (
    <ListUpload
      onDone={(report) => {
        setImported(report);
        onChange(report.list.id);
        close();
      }}
    />
  );
  return (
    <Card
      title="Leads"
      actions={
        <>
          <DialogButton label="Use your connections">
            {(close) => <FromConnections close={close} onStarted={onChange} />}
          </DialogButton>
          <DialogButton label="Upload a list">{upload}</DialogButton>
        </>
      }
    >
      {lists?.length === 0 ? (
        <Empty title="No lists yet">Upload a file, use your connections, or run a crawl first.</Empty>
      ) : (
        <Select
          label="List"
          value={listId}
          onChange={({ target }) => onChange(target.value)}
          options={{
            '': 'Choose a list',
            ...Object.fromEntries(lists?.map(({ id, name, size }) => [id, `${name} (${count(size)})`]) ?? []),
          }}
          hint={
            fields.length > 0 &&
            `Fields in this list: ${fields.map((field) => `{{${spellingOfField(field)}}}`).join(', ')}`
          }
        />
      )}
      {imported?.list.id === listId && <ImportReport {...imported} />}
    </Card>
  );
}
