import type { ReactNode } from 'react';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { AttachmentsField } from '../../ui/attachments.js';
import { Input, Select, TextArea } from '../../ui/form.js';
import { InMailFields } from './inmail.js';

type StepOf<Type> = Extract<GivenStep, { type: Type }>;
type Editor<Step> = { step: Step; onChange(step: GivenStep): void };

const STEP_NAMES: Record<GivenStep['type'], string> = {
  invite: 'Invite',
  message: 'Message',
  inmail: 'InMail',
  wait: 'Wait',
  visit: 'Visit the profile',
  follow: 'Follow',
  like: 'Like the latest post',
  branch: 'Branch',
  withdraw: 'Withdraw the invitation',
  webhook: 'Emit a webhook',
  end: 'End',
};

function blank(type: GivenStep['type']): GivenStep {
  if (type === 'wait') return { type, duration: '2d' };
  return type === 'branch' ? { type, if: 'accepted', within: '7d' } : ({ type } as GivenStep);
}

function Texts({ step, onChange }: Editor<StepOf<'invite' | 'message' | 'inmail'>>): ReactNode {
  const [field, label] = step.type === 'invite' ? ['note', 'Note'] : ['text', 'Text'];
  const variants = step.variants ?? [{ text: (step.type === 'invite' ? step.note : step.text) ?? '' }];
  const set = (next: typeof variants): void =>
    onChange({
      ...step,
      [field]: next.length === 1 ? next[0]?.text || undefined : undefined,
      variants: next.length > 1 ? next : undefined,
    });
  return (
    <>
      {variants.map((variant, index) => (
        <TextArea
          key={index}
          label={variants.length > 1 ? `${label} ${variant.name ?? String.fromCharCode(65 + index)}` : label}
          rows={2}
          required={step.type !== 'invite' || variants.length > 1}
          value={variant.text}
          onChange={({ target }) => set(variants.with(index, { ...variant, text: target.value }))}
        />
      ))}
      <div className="row">
        <button type="button" className="link" onClick={() => set([...variants, { text: '' }])}>
          Add an A/B variant
        </button>
        {variants.length > 1 && (
          <button type="button" className="link" onClick={() => set(variants.slice(0, -1))}>
            Remove the last variant
          </button>
        )}
      </div>
    </>
  );
}

const CONDITIONS = {
  accepted: 'They accept in time',
  connected: 'They are already a connection',
  field: 'A field contains a text',
};

function Branch({ step, onChange }: Editor<StepOf<'branch'>>): ReactNode {
  const test = step.if;
  const choose = (kind: string): void =>
    onChange({
      ...step,
      if: kind === 'accepted' || kind === 'connected' ? kind : { field: 'title' },
      within: kind === 'accepted' ? '7d' : undefined,
    });
  return (
    <>
      <div className="grid tight">
        <Select
          label="If"
          options={CONDITIONS}
          value={typeof test === 'string' ? test : 'field'}
          onChange={({ target }) => choose(target.value)}
        />
        {test === 'accepted' && (
          <Input
            label="Within"
            value={step.within}
            onChange={({ target }) => onChange({ ...step, within: target.value })}
          />
        )}
        {typeof test === 'object' && (
          <>
            <Input
              label="Field"
              value={test.field}
              onChange={({ target }) => onChange({ ...step, if: { ...test, field: target.value } })}
            />
            <Input
              label="Contains"
              value={test.contains ?? ''}
              onChange={({ target }) => onChange({ ...step, if: { ...test, contains: target.value } })}
            />
          </>
        )}
      </div>
      {(['onTrue', 'onFalse'] as const).map((arm) => (
        <fieldset key={arm}>
          <legend>{arm === 'onTrue' ? 'Then' : 'Otherwise'}</legend>
          <SequenceEditor steps={step[arm] ?? []} onChange={(steps) => onChange({ ...step, [arm]: steps })} />
        </fieldset>
      ))}
    </>
  );
}

function StepFields({ step, onChange }: Editor<GivenStep>): ReactNode {
  switch (step.type) {
    case 'invite':
      return <Texts step={step} onChange={onChange} />;
    case 'message':
      return (
        <>
          <Texts step={step} onChange={onChange} />
          <AttachmentsField
            ids={step.attachments ?? []}
            onChange={(attachments) => onChange({ ...step, attachments })}
          />
        </>
      );
    case 'inmail':
      return (
        <InMailFields step={step} onChange={onChange}>
          <Texts step={step} onChange={onChange} />
        </InMailFields>
      );
    case 'branch':
      return <Branch step={step} onChange={onChange} />;
    case 'wait':
      return (
        <Input
          label="For"
          hint="Such as 4h, 2d or 1w."
          required
          value={step.duration}
          onChange={({ target }) => onChange({ ...step, duration: target.value })}
        />
      );
    case 'webhook':
      return (
        <Input
          label="Name"
          value={step.name ?? ''}
          onChange={({ target }) => onChange({ ...step, name: target.value || undefined })}
        />
      );
    default:
      return null;
  }
}

export function SequenceEditor({
  steps,
  onChange,
}: {
  steps: GivenStep[];
  onChange(steps: GivenStep[]): void;
}): ReactNode {
  const moveUp = (step: GivenStep, index: number): void =>
    onChange(steps.toSpliced(index, 1).toSpliced(index - 1, 0, step));
  return (
    <>
      <ol className="steps">
        {steps.map((step, index) => (
          <li key={index}>
            <div className="row apart">
              <b>{STEP_NAMES[step.type]}</b>
              <div className="row">
                {index > 0 && (
                  <button type="button" className="quiet" onClick={() => moveUp(step, index)}>
                    Move up
                  </button>
                )}
                <button type="button" className="quiet" onClick={() => onChange(steps.toSpliced(index, 1))}>
                  Remove
                </button>
              </div>
            </div>
            <StepFields step={step} onChange={(changed) => onChange(steps.with(index, changed))} />
          </li>
        ))}
      </ol>
      <div className="row">
        <small>Add:</small>
        {Object.entries(STEP_NAMES).map(([type, name]) => (
          <button
            key={type}
            type="button"
            className="small"
            onClick={() => onChange([...steps, blank(type as GivenStep['type'])])}
          >
            {name}
          </button>
        ))}
      </div>
    </>
  );
}
