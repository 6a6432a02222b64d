import { createContext, useContext } from 'react';
import { ApiError } from '../../../api/contract/client.js';
import { spaced, words } from '../format.js';

/** An error of the API, of a job or of the page itself. */
export interface Failure {
  message: string;
  action?: string;
  hint?: ApiError['hint'];
}

/** Returns the fix to show to a person. An `action` that is written for programs comes with a `hint` for people. */
export const fixFor = ({ action = '', hint }: Failure): string => (hint ? (hint.text ?? '') : action);

/** A form's errors. `beside` has those of its controls, by id, and `rest` has those that belong to no control. */
export interface FormErrors {
  beside: Record<string, string>;
  rest: Failure | null;
}

export const NO_ERRORS: FormErrors = { beside: {}, rest: null };
export const FormErrorsContext = createContext(NO_ERRORS);

export function useControlError(id: string): string | undefined {
  return useContext(FormErrorsContext).beside[id];
}

/** Thrown by a form's own check, so that it is shown as the API's are. */
export class FieldError extends Error {
  readonly fields: Record<string, string>;

  constructor(path: string, message: string) {
    super(message);
    this.fields = { [path]: message };
  }
}

function fieldsOf(error: object): [string, string][] {
  return error instanceof ApiError || error instanceof FieldError ? Object.entries(error.fields) : [];
}

/** Turns `steps.0.note` into "Step 1, note". */
function describePath(path: string): string {
  const parts = path.replace(/s?\.(\d+)(?=\.|$)/g, (_whole, index) => ` ${Number(index) + 1}`).split('.');
  return words(parts.map(spaced).join(', '));
}

function describeFields(fields: [string, string][]): string {
  return fields.map(([path, message]) => `${describePath(path)}: ${message}`).join('\n');
}

/** The API's own messages for these codes are written for programs, which handle versions, jobs and idempotency keys themselves. */
const IN_A_FORM: Record<string, string> = {
  stale_version:
    'Someone else changed this while you were editing it, so nothing was saved. Your edit is still here. Check it and try again.',
  deferred:
    'The request is waiting for its turn on the account and will continue automatically. The page will show the result when it is ready.',
  idempotency_conflict:
    'Your earlier request succeeded, but its response was lost. The changes that you made since then were not saved. Check the result before you try again.',
};

export const messageForForm = (error: object): string | undefined =>
  error instanceof ApiError ? IN_A_FORM[error.code] : undefined;

/** Describes an error, naming its fields, for a place that has no form to show them in. */
export function describeError(error: { message: string }): string {
  return describeFields(fieldsOf(error)) || error.message;
}

/** Prefers a control whose path contains the error's path, then the last control inside it, then one named after a segment of it. */
function controlFor(path: string, controls: HTMLElement[]): HTMLElement | undefined {
  const pathsOf = ({ dataset }: HTMLElement): string[] => dataset.path?.split(' ') ?? [];
  const having = (test: (own: string) => boolean): HTMLElement | undefined =>
    controls.find((control) => pathsOf(control).some(test));
  return (
    having((own) => `${path}.`.startsWith(`${own}.`)) ??
    controls.findLast((control) => pathsOf(control).some((own) => own.startsWith(`${path}.`))) ??
    path.split('.').flatMap((part) => having((own) => own === part) ?? [])[0]
  );
}

/** Assigns each error to its control, and moves the focus to the first of those. */
export function placeErrors(form: HTMLFormElement, error: Error): FormErrors {
  const controls = [...form.querySelectorAll<HTMLElement>('[data-path]')];
  const beside: FormErrors['beside'] = {};
  const unplaced = fieldsOf(error).filter(([path, message]) => {
    const control = controlFor(path, controls);
    if (!control) return true;
    const index =
      control instanceof HTMLTextAreaElement &&
      !control.dataset.path?.includes('.') &&
      /\.(\d+)(\.|$)/.exec(path)?.[1];
    beside[control.id] ??= `${index ? `Line ${Number(index) + 1}: ` : ''}${message}`;
    return false;
  });
  const first = controls.find(({ id }) => id in beside);
  if (!first) return { beside, rest: error };
  first.closest('details')?.setAttribute('open', '');
  (first.querySelector('input') ?? first).focus();
  const action = error instanceof ApiError ? fixFor(error) : '';
  if (action && error.message === fieldsOf(error)[0]?.[1]) beside[first.id] += ` ${action}`;
  return { beside, rest: unplaced.length > 0 ? { message: describeFields(unplaced) } : null };
}
