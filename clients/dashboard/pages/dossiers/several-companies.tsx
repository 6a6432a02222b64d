import type { ReactNode } from 'react';
import { api, useApi } from '../../api.js';
import { DialogButton } from '../../ui/buttons.js';
import { AccountChoice, Form, Select, TextArea, type Values } from '../../ui/form.js';
import { ScopeChoice, scopeIn } from './scope-choice.js';

function compile(values: Values, idempotencyKey: string): Promise<unknown> {
  const lines = values.lines('company');
  const body = {
    company: lines.length > 0 ? lines : undefined,
    listId: values.text('listId'),
    scope: scopeIn(values),
  };
  return api.call('POST /dossiers', { body, idempotencyKey, userId: values.text('userId') });
}

function SeveralForm({ close }: { close(): void }): ReactNode {
  const lists = useApi('GET /lists', { query: { limit: 200 } }).data?.lists ?? [];
  return (
    <Form
      draft="several-dossiers"
      submit="Build dossiers"
      clears
      onSubmit={(values, idempotencyKey) => compile(values, idempotencyKey).then(close)}
    >
      <TextArea
        label="Companies"
        name="company"
        rows={8}
        hint="Enter up to 200 names, websites or LinkedIn URLs, one on each line. You can paste a spreadsheet column."
      />
      {lists.length > 0 && (
        <Select
          label="Or use the companies in a list"
          name="listId"
          options={{ '': 'No list', ...Object.fromEntries(lists.map(({ id, name }) => [id, name])) }}
        />
      )}
      <ScopeChoice />
      <AccountChoice />
    </Form>
  );
}

export function SeveralCompanies(): ReactNode {
  return (
    <DialogButton label="Add several" title="Several companies">
      {(close) => <SeveralForm close={close} />}
    </DialogButton>
  );
}
