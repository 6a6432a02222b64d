import { type ReactNode, useState } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import type { TransportChoice } from '../../../../core/accounts/relay.js';
import { api, saveFile, useApi } from '../../api.js';
import { when } from '../../format.js';
import { Badge, ShownOnce } from '../../ui/bits.js';
import { ActionButton, ConfirmButton, DialogButton } from '../../ui/buttons.js';
import { Form, Select, type Values } from '../../ui/form.js';
import type { Account } from './account.js';
import { ShortName, useShortName } from './connect.js';

const TRANSPORTS: Record<TransportChoice, string> = {
  direct: 'This server',
  relay: 'My browser only (jobs wait while it is closed)',
  relay_with_fallback: 'My browser, or this server while it is closed',
};

const TransportField = ({ account }: { account?: Account }): ReactNode => (
  <Select
    label="Send LinkedIn requests from"
    name="transport"
    options={TRANSPORTS}
    defaultValue={account?.transport}
  />
);

function useBrowser(userId: string | undefined): Reply<'GET /browsers'>['browsers'][number] | undefined {
  return useApi('GET /browsers', { query: { limit: 1000 } }).data?.browsers.find(
    (browser) => browser.userId === userId,
  );
}

export function Pairing({ account }: { account?: Account }): ReactNode {
  const [pairing, setPairing] = useState<Reply<'POST /browsers'> & { earlier?: string | null }>();
  const pairedAt = useBrowser(account?.userId ?? pairing?.userId)?.pairedAt;
  const shortNameIn = useShortName();
  async function getCode(values: Values): Promise<void> {
    const body = { transport: values.text('transport') as TransportChoice };
    setPairing({
      ...(await api.call('POST /browsers', { userId: account?.userId ?? shortNameIn(values), body })),
      earlier: pairedAt,
    });
  }
  return (
    <ol className="steps">
      <li>
        Download the Chrome extension, and unzip it.
        <div className="row">
          <ActionButton
            label="Download the extension"
            needs="read"
            run={() => api.download('GET /extension').then(saveFile)}
          />
        </div>
      </li>
      <li>
        <p>
          Open <code>chrome://extensions</code>, turn on Developer mode, click Load unpacked, and select that
          folder.
        </p>
      </li>
      <li>
        Sign in to LinkedIn, open the extension, and enter a pairing code.
        <Form needs="approver" submit="Get a pairing code" onSubmit={getCode}>
          {!account && <ShortName />}
          <TransportField account={account} />
        </Form>
        {pairing &&
          (pairedAt && pairedAt !== pairing.earlier ? (
            <p className="notice good" role="status">
              The browser is paired.
            </p>
          ) : (
            <ShownOnce label={`Pairing code for the Andante URL ${location.origin}`} value={pairing.code}>
              The code works once and expires {when(pairing.expiresAt)}.
            </ShownOnce>
          ))}
      </li>
    </ol>
  );
}

export function BrowserState({ account }: { account: Account }): ReactNode {
  const { userId, transport, browserOnline } = account;
  const browser = useBrowser(userId);
  const params = { userId };
  return (
    <div className="row apart">
      <span>
        {browser ? (
          <>
            Browser <Badge status={browserOnline ? 'connected' : 'offline'} />
          </>
        ) : (
          'No browser is paired.'
        )}{' '}
        <span className="soft">Requests are sent from: {TRANSPORTS[transport].toLowerCase()}.</span>
      </span>
      <div className="row">
        {(browser || transport !== 'direct') && (
          <DialogButton label="Change transport" needs="approver">
            {(close) => (
              <Form
                draft={`route:${account.id}`}
                submit="Save"
                onSubmit={(values) =>
                  api
                    .call('PATCH /accounts/:userId', {
                      params,
                      body: {
                        version: account.version,
                        transport: values.text('transport') as TransportChoice,
                      },
                    })
                    .then(close)
                }
              >
                <TransportField account={account} />
              </Form>
            )}
          </DialogButton>
        )}
        <DialogButton label="Pair a browser" needs="approver">
          {() => <Pairing account={account} />}
        </DialogButton>
        {browser && (
          <ConfirmButton
            label="Unpair"
            needs="approver"
            warning="The browser will no longer renew the session or send requests."
            run={() => api.call('DELETE /browsers/:userId', { params })}
          />
        )}
      </div>
    </div>
  );
}
