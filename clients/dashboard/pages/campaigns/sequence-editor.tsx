import { createContext, type Dispatch, type ReactNode, type SetStateAction, useContext } from 'react';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { STEP_KINDS, STEP_TYPES } from '../../../../core/outreach/step-kinds.js';
import { Check, Input, Select } from '../../ui/form.js';
import { Menu, type MenuItem } from '../../ui/menu.js';
import { ChangeSequence, StepFiles } from './step-files.js';
import { slotsFor, withStepMoved } from './step-moves.js';
import { ON_TIMEOUT } from './step-names.js';
import { StepTexts } from './step-texts.js';
import { everyStep } from './steps.js';
import { AfterAsk, TemplateField } from './template-field.js';

type StepOf<Type> = Extract<GivenStep, { type: Type }>;

interface Editor<Step> {
  step: Step;
  /** Where it is in the request, such as `steps.1.onTrue.0`. */
  path: string;
  /** Where it is in the sequence, such as `2.true.1`. */
  position: string;
  onChange(step: GivenStep): void;
}

/** A step can be moved anywhere in the sequence, which only the editor as a whole knows. */
const Moves = createContext((_step: GivenStep): MenuItem[] => []);

function blank(type: GivenStep['type']): GivenStep {
  if (type === 'wait') return { type, duration: '2 days' };
  if (type === 'ask') return { type, name: 'qualify', timeout: '1 day' };
  return type === 'branch' ? { type, if: 'accepted', within: '7 days' } : { type };
}

function Texts({ position, ...editor }: Editor<StepOf<'invite' | 'message' | 'inmail'>>): ReactNode {
  return <StepTexts {...editor} stepId={editor.step.id ?? position} />;
}

function InMail(editor: Editor<StepOf<'inmail'>>): ReactNode {
  const { step, path, position, onChange } = editor;
  return (
    <>
      <TemplateField
        kind="subject"
        stepId={step.id ?? position}
        label="Subject"
        path={`${path}.subject`}
        hint="An InMail to an open profile is free. Any other InMail costs a credit, and is sent only if the campaign's credit limit allows it."
        value={step.subject ?? ''}
        onChange={(subject) => onChange({ ...step, subject: subject || undefined })}
      />
      <Texts {...editor} />
      <Check
        label="If the InMail cannot be sent, continue with the next step"
        checked={step.optional ?? false}
        onChange={({ target }) => onChange({ ...step, optional: target.checked })}
      />
    </>
  );
}

const ON_NOTE_LIMIT = {
  hold: 'Wait until notes are available again',
  send_without_note: 'Invite without the note, unless the note was approved',
};

function Invite(editor: Editor<StepOf<'invite'>>): ReactNode {
  const { step, onChange } = editor;
  return (
    <>
      <Texts {...editor} />
      {(step.note || step.variants) && (
        <Select
          label="When LinkedIn's limit on notes is reached"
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

function Ask({ step, path, onChange }: Editor<StepOf<'ask'>>): ReactNode {
  return (
    <div className="grid tight">
      <Input
        label="Question"
        path={`${path}.name`}
        hint="Your program answers the question, or you answer it on the campaign's page. Later steps can use the answer's fields."
        value={step.name ?? ''}
        onChange={({ target }) => onChange({ ...step, name: target.value || undefined })}
      />
      <Input
        label="Timeout"
        path={`${path}.timeout`}
        required
        value={step.timeout ?? '1 day'}
        onChange={({ target }) => onChange({ ...step, timeout: target.value })}
      />
      <Select
        label="On timeout"
        options={ON_TIMEOUT}
        value={step.onTimeout ?? 'hold'}
        onChange={({ target }) => onChange({ ...step, onTimeout: target.value as keyof typeof ON_TIMEOUT })}
      />
    </div>
  );
}

const CONDITIONS = {
  accepted: 'They accept in time',
  connected: 'They are already a connection',
  field: 'A field contains a text',
};

function Branch({ step, path, position, onChange }: Editor<StepOf<'branch'>>): ReactNode {
  const test = step.if;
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
          <StepList
            path={`${path}.${arm}`}
            prefix={`${position}.${arm === 'onTrue'}.`}
            steps={step[arm] ?? []}
            onChange={(steps) => onChange({ ...step, [arm]: steps })}
          />
        </fieldset>
      ))}
    </>
  );
}

function StepFields(editor: Editor<GivenStep>): ReactNode {
  const { step, path, onChange } = editor;
  switch (step.type) {
    case 'invite':
      return <Invite {...editor} step={step} />;
    case 'message':
      return (
        <>
          <Texts {...editor} step={step} />
          <StepFiles
            ids={step.attachments ?? []}
            onChange={(attachments) => onChange({ ...step, attachments })}
          />
        </>
      );
    case 'inmail':
      return <InMail {...editor} step={step} />;
    case 'branch':
      return <Branch {...editor} step={step} />;
    case 'ask':
      return <Ask {...editor} step={step} />;
    case 'wait':
      return (
        <Input
          label="Duration"
          path={`${path}.duration`}
          hint="For example, 4 hours, 2 days or 1 week."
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
    case 'visit':
    case 'follow':
    case 'like':
    case 'withdraw':
    case 'end':
      return null;
    default:
      return step satisfies never;
  }
}

interface SequenceProps {
  steps: GivenStep[];
  onChange(steps: GivenStep[]): void;
}

function StepList({
  steps,
  onChange,
  path,
  prefix,
}: SequenceProps & { path: string; prefix: string }): ReactNode {
  const movesOf = useContext(Moves);
  const isAfterAsk = useContext(AfterAsk);
  const move = (step: GivenStep, from: number, to: number): void =>
    onChange(steps.toSpliced(from, 1).toSpliced(to, 0, step));
  return (
    <>
      <ol className="steps">
        {steps.map((step, index) => (
          <li key={step.id ?? `new-${index}`}>
            <div className="row apart">
              <b>{STEP_KINDS[step.type].label}</b>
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
                {movesOf(step).length > 0 && <Menu label="Move to" kind="quiet" items={movesOf(step)} />}
                <button type="button" className="quiet" onClick={() => onChange(steps.toSpliced(index, 1))}>
                  Remove
                </button>
              </div>
            </div>
            <AfterAsk
              value={isAfterAsk || everyStep(steps.slice(0, index)).some(({ type }) => type === 'ask')}
            >
              <StepFields
                step={step}
                path={`${path}.${index}`}
                position={`${prefix}${index + 1}`}
                onChange={(changed) => onChange(steps.with(index, changed))}
              />
            </AfterAsk>
          </li>
        ))}
      </ol>
      <Menu
        label="Add step"
        items={STEP_TYPES.map((type) => ({
          label: STEP_KINDS[type].label,
          choose: () => onChange([...steps, { ...blank(type), id: null }]),
        }))}
      />
    </>
  );
}

export function SequenceEditor({
  steps,
  onChange,
}: {
  steps: GivenStep[];
  onChange: Dispatch<SetStateAction<GivenStep[]>>;
}): ReactNode {
  const movesOf = (step: GivenStep): MenuItem[] =>
    slotsFor(step, steps).map((slot) => ({
      label: slot.label,
      choose: () => onChange(withStepMoved(steps, step, slot)),
    }));
  return (
    <Moves value={movesOf}>
      <ChangeSequence value={onChange}>
        <StepList steps={steps} onChange={onChange} path="steps" prefix="" />
      </ChangeSequence>
    </Moves>
  );
}
