import type { ReactNode } from 'react';
import { api, usePage } from '../../api.js';
import { words } from '../../format.js';
import { Badge } from '../../ui/bits.js';
import { ActionButton, DialogButton } from '../../ui/buttons.js';
import { DeleteButton } from '../../ui/delete-button.js';
import { Card, Page } from '../../ui/page.js';
import { Loaded, Problem } from '../../ui/states.js';
import { Pager } from '../../ui/table.js';
import type { Account } from './account.js';
import { Budget } from './budget.js';
import { Connect } from './connect.js';
import { DaysOffForm, describeDaysOff } from './days-off.js';
import { PaceForm } from './pace-form.js';
import { BrowserState, Pairing } from './pairing.js';
import { Queue } from './queue.js';

const CHECKPOINT_ADVICE =
  'First open LinkedIn in your own browser and complete the security check. Then renew the session here. New cookies alone do not clear the check. Jobs on this account wait until then.';

function hoursOf({ pace: { workingHours: hours }, timeZone }: Account): string {
  return `${hours ? `${hours.days.map(words).join(', ')}, ${hours.from}–${hours.to}` : 'At all hours'} (${timeZone})`;
}

function statusOf({ state, paused, restingUntil, dayOff }: Account): string {
  if (state !== 'active') return state;
  if (paused) return 'paused';
  if (restingUntil) return 'resting';
  return dayOff ? 'day_off' : state;
}

function AccountCard({ account }: { account: Account }): ReactNode {
  const { userId, name, paused, sessionError } = account;
  return (
    <Card
      title={name}
      lead={
        <>
          <Badge status={statusOf(account)} /> <code>{userId}</code> · {hoursOf(account)}
          <div>{describeDaysOff(account)}</div>
        </>
      }
      actions={
        <>
          <ActionButton
            label={paused ? 'Resume' : 'Pause'}
            needs="approver"
            kind={paused ? 'primary' : undefined}
            run={() => api.call('PATCH /accounts/:userId', { params: { userId }, body: { paused: !paused } })}
          />
          <DialogButton
            label="Renew"
            needs="approver"
            title={`Renew the session of ${name}`}
            kind={sessionError ? 'primary' : undefined}
          >
            {(close) => <Connect userId={userId} onDone={close} />}
          </DialogButton>
          <DialogButton label="Pace" needs="approver">
            {(close) => <PaceForm account={account} onDone={close} />}
          </DialogButton>
          <DialogButton label="Days off" needs="approver">
            {(close) => <DaysOffForm account={account} onDone={close} />}
          </DialogButton>
          <DeleteButton
            label="Delete"
            needs="allAccounts"
            warning={`Andante deletes the session of ${name} and stops the account's jobs. Nothing changes on LinkedIn.`}
            preview={() => api.call('GET /accounts/:userId/deletion', { params: { userId } })}
            run={(query) => api.call('DELETE /accounts/:userId', { params: { userId }, query })}
          />
        </>
      }
    >
      {sessionError && (
        <Problem
          error={{
            message: sessionError,
            action:
              account.state === 'checkpoint'
                ? CHECKPOINT_ADVICE
                : 'Jobs on this account are waiting. They continue when you renew the session.',
          }}
        />
      )}
      {paused && (
        <p className="notice warn">
          <b>This account is paused.</b>
          Andante still reads its inbox. Everything else, including your own replies, waits until you resume
          it.
        </p>
      )}
      <Budget userId={userId} />
      <Queue userId={userId} />
      <BrowserState account={account} />
    </Card>
  );
}

function NewAccount({ onDone }: { onDone?(): void }): ReactNode {
  return (
    <>
      <Pairing />
      <details>
        <summary>Or paste the cookies</summary>
        <Connect onDone={onDone} />
      </details>
    </>
  );
}

export function AccountsPage(): ReactNode {
  const [page, paging] = usePage('GET /accounts', { query: { limit: 10 } });
  return (
    <Page
      title="Accounts"
      lead="Your LinkedIn accounts. All jobs on an account share its daily caps."
      actions={
        Boolean(page.data?.accounts.length) && (
          <DialogButton label="Connect an account" needs="allAccounts" kind="primary">
            {(close) => <NewAccount onDone={close} />}
          </DialogButton>
        )
      }
    >
      <Loaded query={page}>
        {({ accounts }) =>
          accounts.length === 0 ? (
            <Card title="Connect your first account">
              <NewAccount />
            </Card>
          ) : (
            accounts.map((account) => <AccountCard key={account.id} account={account} />)
          )
        }
      </Loaded>
      <Pager {...paging} />
    </Page>
  );
}
