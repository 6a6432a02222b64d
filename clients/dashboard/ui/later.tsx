import type { ReactNode } from 'react';
import type { Need } from './access.js';
import { DialogButton } from './buttons.js';
import { type Draft, useDraft, useField } from './draft.js';
import { Form, Input, Select, type Values } from './form.js';

const AT_A_TIME = 'time';

const DELAYS = {
  '1d': 'In one day',
  '3d': 'In three days',
  '1w': 'In one week',
  '2w': 'In two weeks',
  '30d': 'In a month',
  [AT_A_TIME]: 'At a specific time',
};

/** What `useLater`'s fields say, in a form that the API takes. A chosen time is in the browser's zone. */
export function laterIn(values: Values): string | undefined {
  const delay = values.text('delay');
  return delay === AT_A_TIME ? new Date(values.text('time') ?? '').toISOString() : delay;
}

interface LaterOptions {
  label: string;
  /** The request's field. An error about that field is shown beside the control. */
  path: string;
  /** Adds a first choice that means no delay. */
  now?: string;
}

export function useLater(
  draft: Draft,
  { label, path, now }: LaterOptions,
): [isLater: boolean, fields: ReactNode] {
  const [delay, setDelay] = useField(draft, 'delay', now ? '' : '1d');
  const fields = (
    <>
      <Select
        label={label}
        name="delay"
        path={delay === AT_A_TIME ? undefined : path}
        options={now ? { '': now, ...DELAYS } : DELAYS}
        value={delay}
        onChange={({ target }) => setDelay(target.value)}
      />
      {delay === AT_A_TIME && (
        <Input label="Date and time" name="time" path={path} type="datetime-local" required />
      )}
    </>
  );
  return [delay !== '', fields];
}

interface LaterButtonProps extends Omit<LaterOptions, 'now' | 'label'> {
  label: string;
  /** The draft's name, which must be unique to the thing being postponed. */
  draft: string;
  question: string;
  note: string;
  submit: string;
  needs?: Need;
  run(later: string | undefined, idempotencyKey: string): Promise<unknown>;
}

function LaterForm({ question, path, note, submit, needs, run, ...props }: LaterButtonProps): ReactNode {
  const draft = useDraft(props.draft, {});
  const [, fields] = useLater(draft, { label: question, path });
  return (
    <Form
      draft={draft}
      submit={submit}
      needs={needs}
      clears
      onSubmit={(values, key) => run(laterIn(values), key)}
    >
      {fields}
      <p>{note}</p>
    </Form>
  );
}

/** Asks for a time, and then makes one call. */
export function LaterButton(props: LaterButtonProps): ReactNode {
  return (
    <DialogButton label={props.label} needs={props.needs}>
      {(close) => <LaterForm {...props} run={(later, key) => props.run(later, key).then(close)} />}
    </DialogButton>
  );
}
