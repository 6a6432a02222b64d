import { type ComponentProps, type ReactNode, useId, useState } from 'react';
import { placeholdersIn } from '../../../core/wording/placeholders.js';
import { useAccounts, useChange } from '../api.js';
import { FaultsContext, NO_FAULTS, placeFaults, useFault } from './faults.js';
import { Problem } from './states.js';

/** A form's values by their fields' names. */
export interface Values {
  text(name: string): string | undefined;
  number(name: string): number | undefined;
  isOn(name: string): boolean;
  all(name: string): string[];
  lines(name: string): string[];
  file(name: string): File | undefined;
}

function valuesOf(data: FormData): Values {
  const text = (name: string): string | undefined => String(data.get(name) ?? '').trim() || undefined;
  return {
    text,
    number: (name) => (text(name) === undefined ? undefined : Number(text(name))),
    isOn: (name) => data.has(name),
    all: (name) => data.getAll(name).map(String),
    lines: (name) => text(name)?.split(/\s*\n\s*/) ?? [],
    file: (name) => [data.get(name)].find((file): file is File => file instanceof File && file.name !== ''),
  };
}

interface FormProps {
  submit: string;
  onSubmit(values: Values, idempotencyKey: string): Promise<unknown>;
  onChange?(): void;
  /** Whether it is emptied once it has worked. */
  clears?: boolean;
  /** Beside the submit button. */
  more?: ReactNode;
  inline?: boolean;
  children?: ReactNode;
}

interface Submitted {
  form: HTMLFormElement;
  /** A second submit button tells by its name that it was the one. */
  submitter: HTMLElement | null;
}

export function Form({ submit, onSubmit, onChange, clears, more, inline, children }: FormProps): ReactNode {
  const [faults, setFaults] = useState(NO_FAULTS);
  const change = useChange(async ({ form, submitter }: Submitted, idempotencyKey) => {
    setFaults(NO_FAULTS);
    try {
      await onSubmit(valuesOf(new FormData(form, submitter)), idempotencyKey);
    } catch (error) {
      setFaults(placeFaults(form, error as Error));
      throw error;
    }
    if (clears) form.reset();
  });
  /** A field's fault goes as soon as the field is changed. */
  function forgive(control: Element): void {
    const id = control.closest('[data-path]')?.id ?? '';
    if (id in faults.beside) setFaults({ ...faults, beside: { ...faults.beside, [id]: '' } });
  }
  return (
    <form
      className={inline ? 'inline' : undefined}
      onChange={({ target }) => {
        forgive(target);
        onChange?.();
      }}
      onSubmit={(event) => {
        event.preventDefault();
        // React passes the submit of a dialog's form on to the form around its button.
        event.stopPropagation();
        if (!change.isPending)
          change.mutate({
            form: event.currentTarget,
            submitter: (event.nativeEvent as SubmitEvent).submitter,
          });
      }}
    >
      <FaultsContext value={faults}>{children}</FaultsContext>
      <Problem error={faults.rest} />
      <div className="row">
        <button type="submit" className="primary" aria-busy={change.isPending}>
          {submit}
        </button>
        {more}
      </div>
    </form>
  );
}

export interface Labelled {
  label: string;
  hint?: ReactNode;
  name?: string;
  /** Where its value goes in the request, if its name does not say: such as `steps.0.note`. Several have spaces between them. */
  path?: string;
}

function Notes({ id, hint }: { id: string; hint: ReactNode }): ReactNode {
  const fault = useFault(id);
  return (
    (fault || hint) && (
      <div id={`${id}-notes`}>
        {fault && (
          <small className="fault" role="alert">
            {fault}
          </small>
        )}
        {hint && <small>{hint}</small>}
      </div>
    )
  );
}

export function labelled<Props>(
  Control: (props: Props) => ReactNode,
): (props: Props & Labelled) => ReactNode {
  return function Labelled({ label, hint, path, ...props }) {
    const id = useId();
    const fault = useFault(id);
    return (
      <div className="field">
        <label htmlFor={id}>{label}</label>
        <Control
          id={id}
          data-path={path ?? props.name}
          aria-invalid={fault ? true : undefined}
          aria-describedby={fault || hint ? `${id}-notes` : undefined}
          {...(props as Props)}
        />
        <Notes id={id} hint={hint} />
      </div>
    );
  };
}

/** Several controls that make one value, such as a row of checkboxes. */
export function Group({ label, hint, path, children }: Labelled & { children: ReactNode }): ReactNode {
  const id = useId();
  return (
    <fieldset id={id} data-path={path}>
      <legend>{label}</legend>
      {children}
      <Notes id={id} hint={hint} />
    </fieldset>
  );
}

export const Input = labelled((props: ComponentProps<'input'>) => <input {...props} />);
export const TextArea = labelled((props: ComponentProps<'textarea'>) => <textarea rows={3} {...props} />);
export const Select = labelled(
  ({ options, ...props }: ComponentProps<'select'> & { options: Record<string, string> }) => (
    <select {...props}>
      {Object.entries(options).map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  ),
);

export function Check({ label, ...props }: ComponentProps<'input'> & Labelled): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" {...props} />
      {label}
    </label>
  );
}

/** The field `asTyped`, which is there only for a text that the API would take for having a placeholder. */
export function AsTyped({ text }: { text: string }): ReactNode {
  const [first] = placeholdersIn(text);
  return first && <Check label={`${first.written} is meant as typed`} name="asTyped" />;
}

/** The field `userId`, which is there only if there is a choice. */
export function AccountChoice(): ReactNode {
  const accounts = useAccounts() ?? [];
  const options = Object.fromEntries(accounts.map(({ userId, name }) => [userId, name]));
  return accounts.length > 1 && <Select label="Account" name="userId" options={options} />;
}
