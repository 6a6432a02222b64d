import { type ReactNode, useState } from 'react';
import { api, useAccounts } from '../../api.js';
import { FieldError } from '../../ui/errors.js';
import { Form, Input, TextArea, type Values } from '../../ui/form.js';

/** Reads the `userId` of a new account. It rejects one that is taken, because the API would renew that account. */
export function useShortName(): (values: Values) => string {
  const accounts = useAccounts() ?? [];
  return (values) => {
    const userId = values.text('userId') ?? '';
    if (!/^\w[\w.@-]*$/.test(userId))
      throw new FieldError('userId', 'Use only unaccented letters and digits, with no spaces.');
    const owner = accounts.find((account) => account.userId === userId);
    if (owner)
      throw new FieldError('userId', `The account of ${owner.name} already has this name. Choose another.`);
    return userId;
  };
}

export function ShortName(): ReactNode {
  const accounts = useAccounts();
  return accounts && <ShortNameField isFirst={accounts.length === 0} />;
}

function ShortNameField({ isFirst }: { isFirst: boolean }): ReactNode {
  // The suggestion is fixed at first render, because a changing default would look like a colleague's edit.
  const [suggestion] = useState(isFirst ? 'default' : '');
  return (
    <Input
      label="Short name"
      name="userId"
      required
      defaultValue={suggestion}
      hint="Use letters and digits. This name is the account's userId in the API."
    />
  );
}

/** With a `userId` it renews that account, and without one it connects a new one. */
export function Connect({ userId, onDone }: { userId?: string; onDone?(): void }): ReactNode {
  const shortNameIn = useShortName();
  async function connect(values: Values): Promise<void> {
    const { sessionError } = await api.call('POST /session', {
      userId: userId ?? shortNameIn(values),
      body: {
        cookies: values.text('cookies') ?? '',
        timeZone: userId ? undefined : Intl.DateTimeFormat().resolvedOptions().timeZone,
      },
    });
    if (sessionError) throw new FieldError('cookies', sessionError);
    onDone?.();
  }
  return (
    <Form
      draft={userId ? undefined : 'connect'}
      needs="approver"
      submit={userId ? 'Renew' : 'Connect'}
      onSubmit={connect}
    >
      {!userId && <ShortName />}
      <TextArea
        label="Cookies"
        name="cookies"
        secret
        required
        spellCheck={false}
        autoComplete="off"
        hint="On LinkedIn, open the developer tools, right-click a request in the Network tab, and choose Copy as cURL. Paste the result here. A cookie export also works. Andante stores the cookies encrypted."
      />
    </Form>
  );
}
