import { type ReactNode, useEffect, useRef, useState } from 'react';
import { navigate } from 'wouter/use-hash-location';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { api, useAccounts, useApi } from '../../api.js';
import { count } from '../../format.js';
import { ActionButton, DialogButton } from '../../ui/buttons.js';
import { Check, Form, Input, Select, type Values } from '../../ui/form.js';
import { Card, Page } from '../../ui/page.js';
import { Empty } from '../../ui/states.js';
import { CreditsField } from './inmail.js';
import { type Imported, ImportReport, ListUpload } from './list-upload.js';
import { Preview, type Previewed } from './preview.js';
import { SequenceEditor } from './sequence-editor.js';

const FIRST_STEPS: GivenStep[] = [
  { type: 'invite', note: 'Hi {{firstName}}, I would like to connect.' },
  { type: 'wait', duration: '2d' },
  { type: 'message', text: 'Thanks for connecting, {{firstName}}.' },
];

const TRUST = { neither: 'Hold the lead', list: 'Believe the list', linkedin: 'Believe LinkedIn' };

function LeadChoice({ listId, onChange }: { listId: string; onChange(listId: string): void }): ReactNode {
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
    <Card title="Leads" actions={<DialogButton label="Upload a list">{upload}</DialogButton>}>
      {lists?.length === 0 ? (
        <Empty title="No lists yet">Upload a file, or run a crawl first.</Empty>
      ) : (
        <Select
          label="List"
          value={listId}
          onChange={({ target }) => onChange(target.value)}
          options={{
            '': 'Choose a list',
            ...Object.fromEntries(lists?.map(({ id, name, size }) => [id, `${name} (${count(size)})`]) ?? []),
          }}
          hint={fields.length > 0 && `Its own fields: ${fields.join(', ')}`}
        />
      )}
      {imported?.list.id === listId && <ImportReport {...imported} />}
    </Card>
  );
}

export function NewOutreachPage({ firstListId = '' }: { firstListId?: string }): ReactNode {
  const accounts = useAccounts() ?? [];
  const [listId, setListId] = useState(firstListId);
  const [steps, setSteps] = useState(FIRST_STEPS);
  // Only what was previewed can be started, so any change takes the preview away.
  const [shown, setShown] = useState<{
    preview: Previewed;
    start(key: string): Promise<void>;
    listId: string;
    steps: GivenStep[];
  }>();
  const previewTop = useRef<HTMLDivElement>(null);
  useEffect(() => void (shown && previewTop.current?.focus()), [shown]);

  async function preview(values: Values): Promise<void> {
    if (!listId) throw new Error('Choose or upload a list first.');
    const body = {
      type: 'outreach' as const,
      name: values.text('name') ?? '',
      listId,
      steps,
      senders: accounts.length > 1 ? values.all('senders') : undefined,
      approval: values.isOn('approval'),
      withdrawAfter: values.text('withdrawAfter'),
      maxInMailCredits: values.number('maxInMailCredits'),
      trust: values.text('trust') as keyof typeof TRUST,
    };
    const start = async (idempotencyKey: string): Promise<void> =>
      navigate(`/campaigns/${(await api.call('POST /campaigns', { body, idempotencyKey })).campaign.id}`);
    setShown({
      preview: await api.call('POST /campaigns/preview', { body, query: { limit: 10 } }),
      start,
      listId,
      steps,
    });
  }

  return (
    <Page
      title="New outreach"
      lead="You see every text and a forecast before anything is sent."
      back={{ href: '/campaigns', label: 'Campaigns' }}
    >
      <LeadChoice listId={listId} onChange={setListId} />
      <Form submit="Preview" onSubmit={preview} onChange={() => setShown(undefined)}>
        <Card
          title="Sequence"
          lead="A message waits for the acceptance, and a reply ends the sequence. Texts can use {{firstName}}, {{company}}, {{title}} and the list's own fields."
        >
          <SequenceEditor steps={steps} onChange={setSteps} />
        </Card>
        <Card title="Settings">
          <div className="grid">
            <Input label="Name" name="name" required />
            <Input label="Withdraw an unanswered invitation after" name="withdrawAfter" defaultValue="21d" />
            <Select label="If LinkedIn shows another person or company" name="trust" options={TRUST} />
            <CreditsField />
          </div>
          {accounts.length > 1 && (
            <fieldset>
              <legend>Senders</legend>
              <div className="row">
                {accounts.map(({ userId, name }, index) => (
                  <Check
                    key={userId}
                    label={name}
                    name="senders"
                    value={userId}
                    defaultChecked={index === 0}
                  />
                ))}
              </div>
            </fieldset>
          )}
          <Check label="Let me approve each text before it is sent" name="approval" />
        </Card>
      </Form>
      {shown?.listId === listId && shown.steps === steps && (
        <div ref={previewTop} tabIndex={-1} className="stack">
          <Preview preview={shown.preview}>
            <ActionButton label="Start campaign" kind="primary" run={shown.start} />
          </Preview>
        </div>
      )}
    </Page>
  );
}
