import { createContext, useContext } from 'react';
import { ApiError } from '../../../api/contract/client.js';
import { spaced, words } from '../format.js';

/** An error of the API, of a job or of the page itself. */
export interface Failure {
  message: string;
  action?: string;
  hint?: ApiError['hint'];
}

/** What a person can do about it. An `action` comes with a `hint` if it is written for programs. */
export const fixFor = ({ action = '', hint }: Failure): string => (hint ? (hint.text ?? '') : action);

/** What is wrong with a form: beside its controls, by their ids, and what belongs to none of them. */
export interface Faults {
  beside: Record<string, string>;
  rest: Failure | null;
}

export const NO_FAULTS: Faults = { beside: {}, rest: null };
export const FaultsContext = createContext(NO_FAULTS);

export function useFault(id: string): string | undefined {
  return useContext(FaultsContext).beside[id];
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

/** Such as `steps.0.note` to "Step 1, note". */
function describePath(path: string): string {
  const parts = path.replace(/s?\.(\d+)(?=\.|$)/g, (_whole, index) => ` ${Number(index) + 1}`).split('.');
  return words(parts.map(spaced).join(', '));
}

function describeFaults(faults: [string, string][]): string {
  return faults.map(([path, message]) => `${describePath(path)}: ${message}`).join('\n');
}

/** The API words these for programs, which handle versions, jobs and idempotency keys themselves. */
const IN_A_FORM: Record<string, string> = {
  stale_version:
    'Someone else changed this while you were editing it, so nothing was saved. Your edit is still here: check it, and try again.',
  deferred:
    'It has to wait for its turn on the account, and goes on by itself. The page shows the result once it is there.',
  idempotency_conflict:
    'Your earlier try did go through, although its response was lost. What you have changed since has not. Check what was done before you try again.',
};

export const wordsForForm = (error: object): string | undefined =>
  error instanceof ApiError ? IN_A_FORM[error.code] : undefined;

/** An error for someone who has no field to look at. */
export function describeError(error: { message: string }): string {
  return describeFaults(fieldsOf(error)) || error.message;
}

/** The control whose `path` is the fault's or is around it, or else the last within it, or else one named as a part of it. */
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

/** Gives each fault to its control, and moves the focus to the first of those. */
export function placeFaults(form: HTMLFormElement, error: Error): Faults {
  const controls = [...form.querySelectorAll<HTMLElement>('[data-path]')];
  const beside: Faults['beside'] = {};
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
  return { beside, rest: unplaced.length > 0 ? { message: describeFaults(unplaced) } : null };
}
