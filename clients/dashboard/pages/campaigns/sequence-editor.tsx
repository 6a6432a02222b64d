import { createContext, type ReactNode, useContext } from 'react';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { AttachmentsField } from '../../ui/attachments.js';
import { Input, Select, TextArea } from '../../ui/form.js';
import { InMailFields } from './inmail.js';

type StepOf<Type> = Extract<GivenStep, { type: Type }>;
type Editor<Step> = { step: Step; onChange(step: GivenStep): void };

/** Where in the request the step in hand is, such as `steps.0`. */
const StepPath = createContext('');

export const STEP_NAMES: Record<GivenStep['type'], string> = {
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
  if (type === 'wait') return { type, duration: '2 days' };
  return type === 'branch' ? { type, if: 'accepted', within: '7 days' } : ({ type } as GivenStep);
}

function Texts({ step, onChange }: Editor<StepOf<'invite' | 'message' | 'inmail'>>): ReactNode {
  const [field, label] = step.type === 'invite' ? ['note', 'Note'] : ['text', 'Text'];
  const path = useContext(StepPath);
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
          path={variants.length > 1 ? `${path}.variants.${index}` : `${path}.${field}`}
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

const ON_NOTE_LIMIT = {
  hold: 'Wait until there are more',
  send_without_note: 'Invite without it, unless it was approved',
};

function Invite({ step, onChange }: Editor<StepOf<'invite'>>): ReactNode {
  return (
    <>
      <Texts step={step} onChange={onChange} />
      {(step.note || step.variants) && (
        <Select
          label="When LinkedIn's allowance runs out"
          options={ON_NOTE_LIMIT}
          value={step.onNoteLimit ?? 'hold'}
          onChange={({ target }) =>
            onChange({ ...step, onNoteLimit: target.value as keyof typeof ON_NOTE_LIMIT })
          }
        />
      )}
    </>
  );
}

const CONDITIONS = {
  accepted: 'They accept in time',
  connected: 'They are already a connection',
  field: 'A field contains a text',
};

function Branch({ step, onChange }: Editor<StepOf<'branch'>>): ReactNode {
  const [test, path] = [step.if, useContext(StepPath)];
  const comparison = typeof test === 'object' && test.equals !== undefined ? 'equals' : 'contains';
  const choose = (kind: string): void =>
    onChange({
      ...step,
      if: kind === 'accepted' || kind === 'connected' ? kind : { field: 'title' },
      within: kind === 'accepted' ? '7 days' : undefined,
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
            path={`${path}.within`}
            value={step.within}
            onChange={({ target }) => onChange({ ...step, within: target.value })}
          />
        )}
        {typeof test === 'object' && (
          <>
            <Input
              label="Field"
              path={`${path}.if`}
              value={test.field}
              onChange={({ target }) => onChange({ ...step, if: { ...test, field: target.value } })}
            />
            <Input
              label={comparison === 'equals' ? 'Is exactly' : 'Contains'}
              value={test[comparison] ?? ''}
              onChange={({ target }) => onChange({ ...step, if: { ...test, [comparison]: target.value } })}
            />
          </>
        )}
      </div>
      {(['onTrue', 'onFalse'] as const).map((arm) => (
        <fieldset key={arm}>
          <legend>{arm === 'onTrue' ? 'Then' : 'Otherwise'}</legend>
          <SequenceEditor
            path={`${path}.${arm}`}
            steps={step[arm] ?? []}
            onChange={(steps) => onChange({ ...step, [arm]: steps })}
          />
        </fieldset>
      ))}
    </>
  );
}

function StepFields({ step, onChange }: Editor<GivenStep>): ReactNode {
  const path = useContext(StepPath);
  switch (step.type) {
    case 'invite':
      return <Invite step={step} onChange={onChange} />;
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
          path={`${path}.duration`}
          hint="Such as 4 hours, 2 days or 1 week."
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
  path = 'steps',
}: {
  path?: string;
  steps: GivenStep[];
  onChange(steps: GivenStep[]): void;
}): ReactNode {
  const move = (step: GivenStep, from: number, to: number): void =>
    onChange(steps.toSpliced(from, 1).toSpliced(to, 0, step));
  return (
    <>
      <ol className="steps">
        {steps.map((step, index) => (
          <li key={index}>
            <div className="row apart">
              <b>{STEP_NAMES[step.type]}</b>
              <div className="row">
                {index > 0 && (
                  <button type="button" className="quiet" onClick={() => move(step, index, index - 1)}>
                    Move up
                  </button>
                )}
                {index < steps.length - 1 && (
                  <button type="button" className="quiet" onClick={() => move(step, index, index + 1)}>
                    Move down
                  </button>
                )}
                <button type="button" className="quiet" onClick={() => onChange(steps.toSpliced(index, 1))}>
                  Remove
                </button>
              </div>
            </div>
            <StepPath value={`${path}.${index}`}>
              <StepFields step={step} onChange={(changed) => onChange(steps.with(index, changed))} />
            </StepPath>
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
            onClick={() => onChange([...steps, { ...blank(type as GivenStep['type']), id: null }])}
          >
            {name}
          </button>
        ))}
      </div>
    </>
  );
}
