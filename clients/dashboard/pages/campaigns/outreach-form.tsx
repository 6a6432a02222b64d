import { type ReactNode, useEffect, useRef, useState } from 'react';
import { navigate } from 'wouter/use-hash-location';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { api } from '../../api.js';
import { ActionButton } from '../../ui/buttons.js';
import { Form, type Values } from '../../ui/form.js';
import { Card, Page } from '../../ui/page.js';
import { LeadChoice } from './lead-choice.js';
import { changesIn, type Outreach, SettingsFields, settingsIn, spelledOut } from './outreach-settings.js';
import { FIRST_PAGE, Preview, type Previewed, type PreviewSource } from './preview.js';
import { SequenceEditor } from './sequence-editor.js';

const FIRST_STEPS: GivenStep[] = [
  { type: 'invite', note: 'Hi {{firstName}}, I would like to connect.' },
  { type: 'wait', duration: '2 days' },
  { type: 'message', text: 'Thanks for connecting, {{firstName}}.' },
];

type Filled = ReturnType<typeof settingsIn> & { listId: string; steps: GivenStep[] };

/** How a filled form is previewed, and the buttons that store it. */
interface Plan {
  load: PreviewSource;
  buttons(preview: Previewed): ReactNode;
}

const open = (id: string): void => navigate(`/campaigns/${id}`);

function planNew(filled: Filled): Plan {
  const body = { type: 'outreach' as const, ...filled };
  const create = async (draft: boolean, idempotencyKey: string): Promise<void> =>
    open((await api.call('POST /campaigns', { body: { ...body, draft }, idempotencyKey })).campaign.id);
  return {
    load: (query) => api.call('POST /campaigns/preview', { body, query }),
    buttons: () => (
      <>
        <ActionButton label="Save as draft" run={(key) => create(true, key)} />
        <ActionButton label="Start campaign" kind="primary" run={(key) => create(false, key)} />
      </>
    ),
  };
}

function planEdit(campaign: Outreach, filled: Filled): Plan {
  const request = { params: { id: campaign.id }, body: changesIn(filled, campaign) };
  const save = (keepApproved?: true): Promise<unknown> =>
    api.call('PATCH /campaigns/:id', { ...request, body: { ...request.body, keepApproved } });
  async function start(idempotencyKey: string): Promise<void> {
    await save();
    await api.call('POST /campaigns/:id/start', { params: request.params, idempotencyKey });
    open(campaign.id);
  }
  const isDraft = campaign.status === 'draft';
  return {
    load: (query) => api.call('POST /campaigns/:id/preview', { ...request, query }),
    buttons: ({ touches }) => (
      <>
        <ActionButton
          label="Save changes"
          kind={isDraft ? undefined : 'primary'}
          run={() => save().then(() => open(campaign.id))}
        />
        {Boolean(touches?.approved) && (
          <ActionButton
            label="Save, and send the approved texts unchanged"
            run={() => save(true).then(() => open(campaign.id))}
          />
        )}
        {isDraft && <ActionButton label="Start campaign" kind="primary" run={start} />}
      </>
    ),
  };
}

export function OutreachForm({
  given,
  firstListId = '',
}: {
  given?: Outreach;
  firstListId?: string;
}): ReactNode {
  // As it was when the form opened, so that only what is changed here is sent.
  const [campaign] = useState(given);
  const [listId, setListId] = useState(campaign?.listId ?? firstListId);
  const [steps, setSteps] = useState(campaign ? spelledOut(campaign.steps as GivenStep[]) : FIRST_STEPS);
  // Only what was previewed can be stored, so any change takes the preview away.
  const [shown, setShown] = useState<Plan & { first: Previewed; filled: Filled; changes: number }>();
  const [changes, setChanges] = useState(0);
  const previewTop = useRef<HTMLDivElement>(null);
  useEffect(() => void (shown && previewTop.current?.focus()), [shown]);
  const hasBegun = campaign !== undefined && campaign.status !== 'draft';

  async function preview(values: Values): Promise<void> {
    if (!listId) throw new Error('Choose or upload a list first.');
    setShown(undefined);
    const filled = { ...settingsIn(values, campaign), listId, steps };
    const plan = campaign ? planEdit(campaign, filled) : planNew(filled);
    setShown({ ...plan, first: await plan.load(FIRST_PAGE), filled, changes });
  }

  return (
    <>
      {!hasBegun && <LeadChoice listId={listId} onChange={setListId} />}
      <Form submit="Preview" onSubmit={preview} onChange={() => setChanges(changes + 1)}>
        <Card
          title="Sequence"
          lead="A message waits for the acceptance, and a reply ends the sequence. Texts can use {{firstName}}, {{company}}, {{title}} and the list's own fields."
        >
          <SequenceEditor steps={steps} onChange={setSteps} />
        </Card>
        <SettingsFields campaign={campaign} />
      </Form>
      {shown?.changes === changes && shown.filled.listId === listId && shown.filled.steps === steps && (
        <div ref={previewTop} tabIndex={-1} className="stack">
          <Preview load={shown.load} first={shown.first} listId={listId} hasBegun={hasBegun}>
            {shown.buttons(shown.first)}
          </Preview>
        </div>
      )}
    </>
  );
}

export function NewOutreachPage({ firstListId }: { firstListId?: string }): ReactNode {
  return (
    <Page
      title="New outreach"
      lead="You see every text and a forecast before anything is sent."
      back={{ href: '/campaigns', label: 'Campaigns' }}
    >
      <OutreachForm firstListId={firstListId} />
    </Page>
  );
}
