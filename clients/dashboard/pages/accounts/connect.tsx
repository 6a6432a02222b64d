import type { ReactNode } from 'react';
import { api, useAccounts } from '../../api.js';
import { Form, Input, TextArea, type Values } from '../../ui/form.js';

export function ShortName(): ReactNode {
  const isFirst = useAccounts()?.length === 0;
  return (
    <Input
      label="Short name"
      name="userId"
      required
      pattern="[\w.@\-]+"
      defaultValue={isFirst ? 'default' : ''}
      hint="Letters and digits. Programs name the account by it."
    />
  );
}

/** With a `userId` it renews that account, and without one it connects a new one. */
export function Connect({ userId, onDone }: { userId?: string; onDone?(): void }): ReactNode {
  async function connect(values: Values): Promise<void> {
    const { sessionError } = await api.call('POST /session', {
      userId: userId ?? values.text('userId'),
      body: {
        cookies: values.text('cookies') ?? '',
        timeZone: userId ? undefined : Intl.DateTimeFormat().resolvedOptions().timeZone,
      },
    });
    if (sessionError) throw new Error(sessionError);
    onDone?.();
  }
  return (
    <Form submit={userId ? 'Renew' : 'Connect'} onSubmit={connect}>
      {!userId && <ShortName />}
      <TextArea
        label="Cookies"
        name="cookies"
        required
        spellCheck={false}
        autoComplete="off"
        hint="On LinkedIn, open the developer tools, right-click a request in the Network tab, and choose Copy as cURL. A cookie export works too. They are stored encrypted."
      />
    </Form>
  );
}
