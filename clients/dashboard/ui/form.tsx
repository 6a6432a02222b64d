import { type ComponentProps, type ReactNode, useId, useLayoutEffect, useRef, useState } from 'react';
import { useFormState } from 'react-hook-form';
import { placeholdersIn } from '../../../core/wording/placeholders.js';
import { isStale, queryClient, useAccounts } from '../api.js';
import { type Need, useMay } from './access.js';
import { type About, type Draft, DraftContext, useDraft } from './draft.js';
import { Conflicts, Restored } from './draft-notices.js';
import { type FormErrors, FormErrorsContext, NO_ERRORS, placeErrors, useControlError } from './errors.js';
import { KeptCheckbox, KeptInput, KeptSelect, KeptTextArea } from './kept-controls.js';
import { Problem } from './states.js';

/** A form's values by their fields' names. */
export interface Values {
  text(name: string): string | undefined;
  number(name: string): number | undefined;
  isOn(name: string): boolean;
  all(name: string): string[];
  lines(name: string): string[];
  file(name: string): File | undefined;
  /** Whether the user has made the field differ from what is stored. Only such fields belong in an edit's request. */
  changed(name: string): boolean;
}

export function valuesOf(data: FormData, draft: Draft): Values {
  const text = (name: string): string | undefined => String(data.get(name) ?? '').trim() || undefined;
  return {
    text,
    number: (name) => (text(name) === undefined ? undefined : Number(text(name))),
    isOn: (name) => data.has(name),
    all: (name) => data.getAll(name).map(String),
    lines: (name) => text(name)?.split(/\s*\n\s*/) ?? [],
    file: (name) => [data.get(name)].find((file): file is File => file instanceof File && file.name !== ''),
    changed: (name) => draft.hasChanged(name),
  };
}

interface FormProps {
  /** The submit button's label, or false while there is nothing to submit. */
  submit: string | false;
  onSubmit(values: Values, idempotencyKey: string): Promise<unknown>;
  /** The name under which edits survive closing the form or reloading. It must be unique to the thing being edited. */
  draft?: Draft | string;
  /** The people whose erasure clears the draft. */
  about?: About;
  /** Whether the form is cleared after a successful submit. */
  clears?: boolean;
  /** For a submit that stores nothing, such as a preview. */
  keepsDraft?: boolean;
  /** A key that lacks it sees the fields, but cannot change or submit them. */
  needs?: Need;
  /** Beside the submit button. */
  more?: ReactNode;
  inline?: boolean;
  children?: ReactNode;
}

const typedIn = (form: HTMLFormElement): string => JSON.stringify([...new FormData(form)]);

/** The request is made from what the page shows, so the page must show the uploaded file, and nothing else that is new. */
async function waitForUploads(draft: Draft, form: HTMLFormElement): Promise<void> {
  const typed = typedIn(form);
  await draft.uploaded();
  await new Promise((resolve) => setTimeout(resolve, 50));
  if (!form.isConnected || typedIn(form) !== typed)
    throw new Error(
      'Nothing was sent, because you edited the form or left it during the upload. The file is now attached, so you can submit again.',
    );
}

export function Form(props: FormProps): ReactNode {
  const { submit, clears, keepsDraft, more, inline, children } = props;
  const draft = useDraft(props.draft, props);
  const { isSubmitting, errors } = useFormState({ control: draft.form.control });
  const isAllowed = useMay(props.needs);
  const [placed, setPlaced] = useState<FormErrors & { of?: unknown }>(NO_ERRORS);
  // An error that arrived while the form was off the page cannot be placed beside a control.
  const shown = placed.of === draft.failure ? placed : { ...NO_ERRORS, rest: draft.failure };
  const onSubmit = useRef(props.onSubmit);
  useLayoutEffect(() => {
    onSubmit.current = props.onSubmit;
  });

  /** The submitter's name is included in the values, so that a form can have a second submit button. */
  async function send(form: HTMLFormElement, submitter: HTMLElement | null): Promise<void> {
    const after = keepsDraft ? 'keep' : clears ? 'clear' : 'save';
    try {
      if (draft.isUploading) await waitForUploads(draft, form);
      const values = valuesOf(new FormData(form, submitter), draft);
      await draft.send((idempotencyKey) => onSubmit.current(values, idempotencyKey), after);
      const refreshed = queryClient.invalidateQueries();
      // The next submit needs the new version.
      if (after === 'save') await refreshed;
    } catch (error) {
      const refreshed = queryClient.invalidateQueries();
      if (isStale(error)) await refreshed;
      draft.failure = error as Error;
      if (form.isConnected) setPlaced({ ...placeErrors(form, draft.failure), of: error });
    }
  }
  /** Clears a field's error as soon as the field changes. */
  function clearError(control: Element): void {
    const id = control.closest('[data-path]')?.id ?? '';
    if (id in placed.beside) setPlaced({ ...placed, beside: { ...placed.beside, [id]: '' } });
  }
  return (
    <form
      className={inline ? 'inline' : undefined}
      onChange={({ target }) => clearError(target)}
      onSubmit={(event) => {
        event.preventDefault();
        // React passes the submit of a dialog's form on to the form around its button.
        event.stopPropagation();
        const form = event.currentTarget;
        if (isAllowed) void draft.submit(() => send(form, (event.nativeEvent as SubmitEvent).submitter));
      }}
    >
      {!clears && <Restored key={draft.name} draft={draft} />}
      <DraftContext value={draft}>
        <FormErrorsContext value={shown}>
          {isAllowed ? (
            children
          ) : (
            <fieldset disabled className="unframed">
              {children}
            </fieldset>
          )}
        </FormErrorsContext>
      </DraftContext>
      <Conflicts draft={draft} />
      {Object.keys(errors).length === 0 && <Problem error={shown.rest} isOfChange={draft.isInDoubt} />}
      {isAllowed && submit && (
        <div className="row">
          <button type="submit" className="primary" aria-busy={isSubmitting}>
            {submit}
          </button>
          {more}
        </div>
      )}
    </form>
  );
}

export interface Labelled {
  label: string;
  hint?: ReactNode;
  name?: string;
  /** The value's path in the request, such as `steps.0.note`, if it differs from the name. Spaces separate several paths. */
  path?: string;
}

function Notes({ id, hint }: { id: string; hint: ReactNode }): ReactNode {
  const error = useControlError(id);
  return (
    (error || hint) && (
      <div id={`${id}-notes`}>
        {error && (
          <small className="error" role="alert">
            {error}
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
    const error = useControlError(id);
    return (
      <div className="field">
        <label htmlFor={id}>{label}</label>
        <Control
          id={id}
          fieldLabel={label}
          data-path={path ?? props.name}
          aria-invalid={error ? true : undefined}
          aria-describedby={error || hint ? `${id}-notes` : undefined}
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

export const Input = labelled(KeptInput);
export const TextArea = labelled(KeptTextArea);
export const Select = labelled(KeptSelect);

export function Check({ label, ...props }: ComponentProps<'input'> & Labelled): ReactNode {
  const id = useId();
  return (
    <label className="check" htmlFor={id}>
      <KeptCheckbox id={id} fieldLabel={label} {...props} />
      {label}
    </label>
  );
}

/** The field `asTyped`. It appears only when the API would find a placeholder in the text. */
export function AsTyped({ text }: { text: string }): ReactNode {
  const [first] = placeholdersIn(text);
  return first && <Check label={`Send ${first.written} exactly as typed`} name="asTyped" />;
}

/** The field `userId`, which is there only if there is a choice. */
export function AccountChoice(): ReactNode {
  const accounts = useAccounts() ?? [];
  const options = Object.fromEntries(accounts.map(({ userId, name }) => [userId, name]));
  return accounts.length > 1 && <Select label="Account" name="userId" options={options} />;
}
