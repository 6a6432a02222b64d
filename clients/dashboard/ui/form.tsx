import { type ComponentProps, type ReactNode, useId } from 'react';
import { useAccounts, useChange } from '../api.js';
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

export function Form({ submit, onSubmit, onChange, clears, more, inline, children }: FormProps): ReactNode {
  const change = useChange(async (form: HTMLFormElement, idempotencyKey) => {
    await onSubmit(valuesOf(new FormData(form)), idempotencyKey);
    if (clears) form.reset();
  });
  return (
    <form
      className={inline ? 'inline' : undefined}
      onChange={onChange}
      onSubmit={(event) => {
        event.preventDefault();
        if (!change.isPending) change.mutate(event.currentTarget);
      }}
    >
      {children}
      <Problem error={change.error} />
      <div className="row">
        <button type="submit" className="primary" aria-busy={change.isPending}>
          {submit}
        </button>
        {more}
      </div>
    </form>
  );
}

type Labelled = { label: string; hint?: ReactNode };

function labelled<Props>(Control: (props: Props) => ReactNode): (props: Props & Labelled) => ReactNode {
  return function Labelled({ label, hint, ...props }) {
    const id = useId();
    return (
      <div className="field">
        <label htmlFor={id}>{label}</label>
        <Control id={id} aria-describedby={hint ? `${id}-hint` : undefined} {...(props as Props)} />
        {hint && <small id={`${id}-hint`}>{hint}</small>}
      </div>
    );
  };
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

/** The field `asTyped`, for a text that the API would take for having a placeholder. */
export function AsTyped(): ReactNode {
  return <Check label="Any brackets or braces are meant as typed" name="asTyped" />;
}

/** The field `userId`, which is there only if there is a choice. */
export function AccountChoice(): ReactNode {
  const accounts = useAccounts() ?? [];
  const options = Object.fromEntries(accounts.map(({ userId, name }) => [userId, name]));
  return accounts.length > 1 && <Select label="Account" name="userId" options={options} />;
}
