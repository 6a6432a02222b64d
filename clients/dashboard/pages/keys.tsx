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
  read_stored: 'Read stored data',
  read: 'Read stored data and LinkedIn (counts towards daily caps)',
  write_with_approval: 'Write, with approval',
  write: 'Full access',
};

const LIMITS =
  "Select none to allow all accounts. A limited key cannot see other accounts' conversations, files, campaigns or dossiers. It still shares the team's lists, saved replies, do-not-contact list and people, including their profiles, tags, notes and outcomes.";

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
          hint="This name is recorded with everything that the key sends, approves or changes."
        />
        <Select label="Scope" name="scope" required options={{ '': 'Choose…', ...SCOPES }} />
      </div>
      {accounts.length > 0 && (
        <Group label="Limit to these accounts" path="accounts" hint={LIMITS}>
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
        warning="You get a new key, and the old key stops working immediately."
        run={async (idempotencyKey) =>
          setRotated((await api.call('POST /keys/:id/rotate', { params: { id }, idempotencyKey })).apiKey)
        }
      />
      <ConfirmButton
        label="Revoke"
        warning="The key stops working immediately."
        run={() => api.call('DELETE /keys/:id', { params: { id } })}
      />
    </div>
  );
  return (
    <Page
      title="Keys"
      lead={
        <>
          Create one API key for each colleague, script and agent. The MCP server is at{' '}
          <code>{new URL('mcp', location.href).href}</code>.
        </>
      }
    >
      <Card>
        <NewKey onMade={setShown} />
        {shown && (
          <ShownOnce label="The new key" value={shown}>
            Copy it now. It will not be shown again. A colleague can use it to sign in to this dashboard.
          </ShownOnce>
        )}
        {shown === null && (
          <p className="notice warn" role="status">
            The key was created, but the response that contained it was lost. Rotate the key below to get a
            new one.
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
                Scope: ({ scope, revokedAt }) => (revokedAt ? <Badge status="revoked" /> : SCOPES[scope]),
                Accounts: ({ accounts }) =>
                  accounts ? accounts.map(nameOf).join(', ') || 'None left' : 'All',
                Created: ({ createdAt }) => <When at={createdAt} />,
                // Ending the key in use would sign its user out before they saw the new one.
                _Controls: ({ id, prefix, revokedAt }) =>
                  !revokedAt && (key?.startsWith(prefix) ? <small>Your current key</small> : controls(id)),
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
