import { type ReactNode, useState } from 'react';
import type { KeyScope } from '../../../core/tenants/scope.js';
import { api, useAccounts, usePage } from '../api.js';
import { key } from '../session.js';
import { Badge, Lines, ShownOnce, When } from '../ui/bits.js';
import { ConfirmButton } from '../ui/buttons.js';
import { Check, Form, Group, Input, Select, type Values } from '../ui/form.js';
import { Card, Page } from '../ui/page.js';
import { SecretDialog } from '../ui/secret-dialog.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';

const SCOPES: Record<KeyScope, string> = {
  read_stored: 'Read what is stored',
  read: 'Read LinkedIn too, which spends budget',
  write_with_approval: 'Write, with my approval',
  write: 'Everything',
};

const LIMITS =
  "With none ticked, it has all accounts. A limited key sees no other account's conversations, files, campaigns or dossiers. It still shares the team's people with their profiles, tags, notes and outcomes, every list, the saved replies and the do-not-contact list.";

function NewKey({ onMade }: { onMade(apiKey: string | null): void }): ReactNode {
  const accounts = useAccounts() ?? [];
  async function create(values: Values, idempotencyKey: string): Promise<void> {
    const chosen = accounts.map(({ userId }) => userId).filter((userId) => values.isOn(`account ${userId}`));
    const body = {
      name: values.text('name'),
      scope: values.text('scope') as KeyScope,
      accounts: chosen.length > 0 ? chosen : null,
    };
    onMade((await api.call('POST /keys', { body, idempotencyKey })).apiKey);
  }
  return (
    <Form draft="new-key" needs="allAccounts" submit="Create key" onSubmit={create} clears>
      <div className="grid">
        <Input
          label="Name"
          name="name"
          required
          hint="What it sends, approves and changes bears this name."
        />
        <Select label="May do" name="scope" required options={{ '': 'Choose…', ...SCOPES }} />
      </div>
      {accounts.length > 0 && (
        <Group label="Only these accounts" path="accounts" hint={LIMITS}>
          <div className="row">
            {accounts.map(({ userId, name }) => (
              <Check key={userId} label={name} name={`account ${userId}`} />
            ))}
          </div>
        </Group>
      )}
    </Form>
  );
}

export function KeysPage(): ReactNode {
  const [page, paging] = usePage('GET /keys');
  const [shown, setShown] = useState<string | null>();
  const [rotated, setRotated] = useState<string | null>();
  const known = useAccounts();
  const nameOf = (userId: string): string => known?.find((one) => one.userId === userId)?.name ?? userId;
  const controls = (id: string): ReactNode => (
    <div className="row end">
      <ConfirmButton
        label="Rotate"
        warning="The old key stops working at once."
        run={async (idempotencyKey) =>
          setRotated((await api.call('POST /keys/:id/rotate', { params: { id }, idempotencyKey })).apiKey)
        }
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
          One for each colleague, script and agent. The MCP server is at{' '}
          <code>{new URL('mcp', location.href).href}</code>.
        </>
      }
    >
      <Card>
        <NewKey onMade={setShown} />
        {shown && (
          <ShownOnce label="The new key" value={shown}>
            Copy it now. It is not shown again. A colleague signs in with it at this address.
          </ShownOnce>
        )}
        {shown === null && (
          <p className="notice warn" role="status">
            The key was created, but the response that showed it was lost. Rotate it below to get a new one.
          </p>
        )}
      </Card>
      {rotated !== undefined && (
        <SecretDialog label="The new key" value={rotated} onClose={() => setRotated(undefined)} />
      )}
      <Card>
        <Loaded query={page}>
          {({ keys }) => (
            <Table
              rows={keys}
              paging={paging}
              columns={{
                Key: ({ name, prefix }) => <Lines main={name} sub={`${prefix}…`} />,
                'May do': ({ scope, revokedAt }) => (revokedAt ? <Badge status="revoked" /> : SCOPES[scope]),
                Accounts: ({ accounts }) =>
                  accounts ? accounts.map(nameOf).join(', ') || 'None left' : 'All',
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
