import { type ReactNode, useState } from 'react';
import type { KeyScope } from '../../../core/tenants/scope.js';
import { api, usePage } from '../api.js';
import { key } from '../session.js';
import { Badge, Lines, ShownOnce, When } from '../ui/bits.js';
import { ConfirmButton } from '../ui/buttons.js';
import { Form, Input, Select, type Values } from '../ui/form.js';
import { Card, Page } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';

const SCOPES: Record<KeyScope, string> = {
  read_stored: 'Read what is stored',
  read: 'Read LinkedIn too, which spends budget',
  write_with_approval: 'Write, with my approval',
  write: 'Everything',
};

export function KeysPage(): ReactNode {
  const [page, paging] = usePage('GET /keys');
  const [shown, setShown] = useState<string | null>(null);
  const create = async (values: Values): Promise<void> =>
    setShown(
      (
        await api.call('POST /keys', {
          body: { name: values.text('name'), scope: values.text('scope') as KeyScope },
        })
      ).apiKey,
    );
  const controls = (id: string): ReactNode => (
    <div className="row end">
      <ConfirmButton
        label="Rotate"
        warning="The old key stops working at once."
        run={async () => setShown((await api.call('POST /keys/:id/rotate', { params: { id } })).apiKey)}
      />
      <ConfirmButton
        label="Revoke"
        warning="It stops working at once."
        run={() => api.call('DELETE /keys/:id', { params: { id } })}
      />
    </div>
  );
  return (
    <Page
      title="Keys"
      lead={
        <>
          For scripts and agents. The MCP server is at <code>{new URL('mcp', location.href).href}</code>.
        </>
      }
    >
      <Card>
        <Form submit="Create key" onSubmit={create} inline clears>
          <Input label="Name" name="name" required />
          <Select label="May do" name="scope" options={SCOPES} />
        </Form>
        {shown && (
          <ShownOnce label="The new key" value={shown}>
            Copy it now. It is not shown again.
          </ShownOnce>
        )}
      </Card>
      <Card>
        <Loaded query={page}>
          {({ keys }) => (
            <Table
              rows={keys}
              paging={paging}
              columns={{
                Key: ({ name, prefix }) => <Lines main={name} sub={`${prefix}…`} />,
                'May do': ({ scope, revokedAt }) => (revokedAt ? <Badge status="revoked" /> : SCOPES[scope]),
                Made: ({ createdAt }) => <When at={createdAt} />,
                // Ending the key in use would sign its user out before they saw the new one.
                _Controls: ({ id, prefix, revokedAt }) =>
                  !revokedAt && (key?.startsWith(prefix) ? <small>In use here</small> : controls(id)),
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
