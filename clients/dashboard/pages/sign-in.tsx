import type { ReactNode } from 'react';
import { clientFor, signInWith } from '../session.js';
import { Brand } from '../shell.js';
import { Form, Input, type Values } from '../ui/form.js';
import { Card, Page } from '../ui/page.js';
import { Problem } from '../ui/states.js';

async function signIn(values: Values): Promise<void> {
  const key = values.text('key') ?? '';
  await clientFor(encodeURIComponent(key)).call('GET /tenant');
  signInWith(key);
}

export function SignInPage({ refusal }: { refusal?: string }): ReactNode {
  return (
    <main className="alone">
      <Brand />
      <Card>
        <Page title="Sign in" lead="LinkedIn work, at a walking pace." />
        {refusal && <Problem error={{ message: refusal }} />}
        <Form submit="Sign in" onSubmit={signIn}>
          <Input
            label="API key"
            name="key"
            type="password"
            required
            autoComplete="current-password"
            hint={
              <>
                An API key starts with voy_. To get a sign-in link, run <code>andante link</code> on the
                server.
              </>
            }
          />
        </Form>
      </Card>
    </main>
  );
}
