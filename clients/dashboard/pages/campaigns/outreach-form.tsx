import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useFormState, useWatch } from 'react-hook-form';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { api, refetched } from '../../api.js';
import { ActionButton, DialogButton } from '../../ui/buttons.js';
import { type Draft, useDraft, useField } from '../../ui/draft.js';
import { Form, type Values } from '../../ui/form.js';
import { isSame } from '../../ui/merge.js';
import { resultOpener } from '../../ui/open-result.js';
import { Card, Page } from '../../ui/page.js';
import { storeCorrections, useCorrections } from './corrections.js';
import { LeadChoice } from './lead-choice.js';
import { changesIn, type Outreach, SettingsFields, settingsIn, spelledOut } from './outreach-settings.js';
import { FIRST_PAGE, Preview, type Previewed, type PreviewSource } from './preview.js';
import { SampleLead } from './sample-lead.js';
import { SequenceEditor } from './sequence-editor.js';
import { lacksFile } from './step-files.js';
import { describeSequence } from './steps.js';
import { WaitingTexts } from './waiting-texts.js';

const FIRST_STEPS: GivenStep[] = [
  { type: 'invite', note: 'Hi {{firstName}}, I would like to connect.' },
  { type: 'wait', duration: '2 days' },
  { type: 'message', text: 'Thanks for connecting, {{firstName}}.' },
];

type Filled = ReturnType<typeof settingsIn> & { listId: string; steps: GivenStep[] };

/** How a filled form is previewed and stored. */
interface Plan {
  load: PreviewSource;
  /** Stores it without starting it. */
  save(): Promise<void>;
  buttons(preview: Previewed): ReactNode;
}

/** Saves the form under its draft's idempotency key, and opens the campaign whose id `request` returns. */
function store(draft: Draft, request: (idempotencyKey: string) => Promise<string>): Promise<void> {
  const open = resultOpener();
  return draft
    .send(async (key) => open(`/campaigns/${await request(key)}`), 'save')
    .catch((error: Error) => {
      // The form also shows the error, because the button disappears with the preview if the campaign has changed.
      draft.failure = error;
      throw error;
    });
}

function planNew(draft: Draft, filled: Filled): Plan {
  const body = { type: 'outreach' as const, ...filled };
  const create = (isDraft: boolean): Promise<void> =>
    store(draft, async (idempotencyKey) => {
      await storeCorrections(draft, body.listId);
      const whole = { ...body, listId: body.listId || undefined, draft: isDraft };
      return (await api.call('POST /campaigns', { body: whole, idempotencyKey })).campaign.id;
    });
  return {
    load: (query, corrections) =>
      api.call('POST /campaigns/preview', { body: { ...body, corrections }, query }),
    save: () => create(true),
    buttons: () => <ActionButton label="Start campaign" kind="primary" run={() => create(false)} />,
  };
}

/** What the user chose for the approved texts, and how many of those the preview counted. */
interface AboutApproved {
  keepApproved?: true;
  maxApproved?: number;
}

function planEdit(draft: Draft, campaign: Outreach, filled: Filled, version: string): Plan {
  const params = { id: campaign.id };
  const body = changesIn(filled, campaign);
  const save = (
    more: AboutApproved = {},
    andThen?: (idempotencyKey: string) => Promise<unknown>,
  ): Promise<void> =>
    store(draft, async (idempotencyKey) => {
      await api.call('PATCH /campaigns/:id', { params, body: { ...body, ...more, version } });
      // Corrections are saved second, because one releases its held lead, who must not get the old text.
      await storeCorrections(draft, filled.listId);
      await andThen?.(idempotencyKey);
      return campaign.id;
    });
  const start = (idempotencyKey: string): Promise<unknown> =>
    api.call('POST /campaigns/:id/start', { params, idempotencyKey });
  const saveButton = (
    { warnings, touches }: Previewed,
    label: string,
    choice: AboutApproved = {},
  ): ReactNode => {
    const more = { ...choice, maxApproved: touches?.approved };
    const kind = more.keepApproved ? undefined : 'primary';
    return body.approval === false && warnings.some(({ reason }) => reason === 'still_waiting') ? (
      <DialogButton label={label} kind={kind} title="Send the texts that are waiting for approval?">
        {() => <WaitingTexts campaignId={campaign.id} save={(andThen) => save(more, andThen)} />}
      </DialogButton>
    ) : (
      <ActionButton label={label} kind={kind} run={() => save(more)} />
    );
  };
  return {
    load: (query, corrections) =>
      api.call('POST /campaigns/:id/preview', { params, body: { ...body, corrections }, query }),
    save,
    buttons: (preview) =>
      campaign.status === 'draft' ? (
        <ActionButton label="Start campaign" kind="primary" run={() => save({}, start)} />
      ) : (
        <>
          {saveButton(preview, 'Save changes')}
          {Boolean(preview.touches?.approved) &&
            saveButton(preview, 'Save, and send the approved texts unchanged', { keepApproved: true })}
        </>
      ),
  };
}

export function OutreachForm({
  campaign,
  firstListId = '',
}: {
  campaign?: Outreach;
  firstListId?: string;
}): ReactNode {
  const draft = useDraft(campaign ? `campaign:${campaign.id}` : `new-outreach:${firstListId}`);
  const [listId, setListId] = useField(draft, 'listId', campaign?.listId ?? firstListId, 'List');
  const storedSteps = campaign ? spelledOut(campaign.steps as GivenStep[]) : FIRST_STEPS;
  const [steps, setSteps] = useField(draft, 'steps', storedSteps, 'Sequence', describeSequence);
  const corrections = useCorrections(draft, listId);
  // Only what was previewed can start or change a running campaign, so any change takes the preview away.
  const [shown, setShown] = useState<
    Plan & { first: Previewed; edits: object; filled: Filled; version?: string; senders?: string[] }
  >();
  const edits = useWatch({ control: draft.form.control, compute: () => draft.edits });
  const { errors, isSubmitting } = useFormState({ control: draft.form.control });
  const isOutdated =
    shown &&
    (shown.version !== campaign?.version ||
      Object.keys(errors).length > 0 ||
      // Steps and senders are sent in full, so they must not predate a colleague's change.
      !isSame([shown.filled.steps, shown.senders], [steps, campaign?.senders]));
  const previewTop = useRef<HTMLDivElement>(null);
  useEffect(() => void (shown && previewTop.current?.focus()), [shown]);
  const hasBegun = campaign !== undefined && campaign.status !== 'draft';

  const isSender = (userId: string, isFirst: boolean): boolean =>
    draft.edited<boolean>(`senders=${userId}`) ?? campaign?.senders.includes(userId) ?? isFirst;

  async function submit(values: Values): Promise<void> {
    if (lacksFile(steps))
      throw new Error('A file is not attached. Choose the file again, or continue without it.');
    const filled = { ...settingsIn(values, campaign), listId, steps };
    if (values.isOn('draft')) {
      const named = { ...filled, name: filled.name || 'Untitled campaign' };
      return (campaign ? planEdit(draft, campaign, named, campaign.version) : planNew(draft, named)).save();
    }
    if (!listId) throw new Error('Choose or upload a list first.');
    setShown(undefined);
    // The preview is made from the campaign as it is now, and only that version may be saved over.
    const now = campaign && (await refetched('GET /campaigns/:id', { params: { id: campaign.id } })).campaign;
    const plan = campaign && now ? planEdit(draft, campaign, filled, now.version) : planNew(draft, filled);
    setShown({
      ...plan,
      first: await plan.load(FIRST_PAGE, corrections.rows),
      edits,
      filled,
      version: now?.version,
      senders: campaign?.senders,
    });
  }

  // The form ignores this button while the preview loads. It is not `disabled`, which would drop it from the form data.
  const saveUnfinished = !hasBegun && (
    <button type="submit" name="draft" formNoValidate aria-disabled={isSubmitting}>
      {campaign ? 'Save changes' : 'Save as draft'}
    </button>
  );
  return (
    <>
      {!hasBegun && <LeadChoice listId={listId} onChange={setListId} />}
      <Form draft={draft} keepsDraft submit="Preview" onSubmit={submit} more={saveUnfinished}>
        <Card
          title="Sequence"
          lead="A message waits until the invitation is accepted. A reply ends the sequence. Texts can use {{firstName}}, {{company}}, {{title}} and the fields of the list."
        >
          <SampleLead listId={listId} campaignId={campaign?.id} isSender={isSender}>
            <SequenceEditor steps={steps} onChange={setSteps} />
          </SampleLead>
        </Card>
        <SettingsFields campaign={campaign} />
      </Form>
      {shown &&
        isSame(shown.edits, edits) &&
        (isOutdated ? (
          <p className="notice warn" role="status">
            Someone else has changed this campaign.{' '}
            {Object.keys(errors).length > 0
              ? 'Choose which version to keep above, then preview again.'
              : 'The form now has their changes and yours. Preview it again.'}
          </p>
        ) : (
          <div ref={previewTop} tabIndex={-1} className="stack">
            <Preview load={shown.load} first={shown.first} corrections={corrections} hasBegun={hasBegun}>
              {shown.buttons(shown.first)}
            </Preview>
          </div>
        ))}
    </>
  );
}

export function NewOutreachPage({ firstListId }: { firstListId?: string }): ReactNode {
  return (
    <Page
      title="New outreach"
      lead="You can preview every text and a forecast before anything is sent."
      back={{ href: '/campaigns', label: 'Campaigns' }}
    >
      <OutreachForm key={firstListId} firstListId={firstListId} />
    </Page>
  );
}
