import { createContext, useCallback, useLayoutEffect, useMemo } from 'react';
import { createFormControl, useWatch } from 'react-hook-form';
import { type Attempt, afterFailure, newAttempt } from '../attempt.js';
import { spaced, words } from '../format.js';
import { keep, keptNames, readKept } from './draft-storage.js';
import { Edit } from './edit.js';
import { isSame, isStoredAs } from './merge.js';

type Edits = Record<string, Edit | null>;

/** What a successful submit does with the edits. A preview stores nothing, and so keeps them. */
export type AfterSubmit = 'clear' | 'save' | 'keep';

/** A field's name can be a column of the user's file, in which react-hook-form would take dots and brackets for a path. */
const pathOf = (field: string): string =>
  `field_${field.replace(/[^a-z]/gi, (character) => `_${character.charCodeAt(0)}_`)}`;

/**
 * The edits of one form, with its submit. It holds only what the user changed, so every other field follows the stored data.
 * A named draft outlives its form: an upload or a submit can end while the user is on another page.
 */
export class Draft {
  readonly form = createFormControl<Edits>({ defaultValues: {} });
  /** Why the last submit failed. */
  failure: Error | null = null;
  /** The stored value under each field that is on the page. */
  readonly #stored = new Map<string, unknown>();
  readonly #onPage = new Set<string>();
  readonly #uploads = new Set<Promise<unknown>>();
  #about: string[];
  #attempt: Attempt = newAttempt();
  #isSubmitting = false;

  constructor(readonly name?: string) {
    const kept = name ? readKept(name) : null;
    this.#about = kept?.about ?? [];
    this.#attempt = kept?.attempt ?? this.#attempt;
    for (const [path, { base, value, sent }] of Object.entries(kept?.edits ?? {}))
      this.form.setValue(path, new Edit(base, value, sent));
    this.form.subscribe({ formState: { values: true }, callback: () => this.#keep() });
  }

  /** The ids of the people whom it is for. */
  get about(): string[] {
    return this.#about;
  }

  set about(ids: string[]) {
    if (isSame(ids, this.#about)) return;
    this.#about = ids;
    this.#keep();
  }

  get hasEdits(): boolean {
    return this.#unsaved().length > 0;
  }

  /** The unsaved values, to tell whether the user has changed anything since. */
  get edits(): Record<string, unknown> {
    return Object.fromEntries(this.#unsaved().map(([path, { value }]) => [path, value]));
  }

  /** Whether its last request has had no response. */
  get isInDoubt(): boolean {
    return this.#attempt.isInDoubt;
  }

  get isUploading(): boolean {
    return this.#uploads.size > 0;
  }

  /** The value that the user has given a field, if they have given one. */
  edited<Value = string>(field: string): Value | undefined {
    return this.#editAt(pathOf(field))?.value as Value | undefined;
  }

  hasChanged(field: string): boolean {
    const path = pathOf(field);
    return !isStoredAs(this.#shownAt(path), this.#stored.get(path));
  }

  /** Makes a submit wait for this upload, and fail if the upload fails. */
  waitFor(upload: Promise<unknown>): void {
    const forget = (): boolean => this.#uploads.delete(upload);
    this.#uploads.add(upload);
    upload.then(forget, forget);
  }

  async uploaded(): Promise<void> {
    while (this.isUploading) await Promise.all(this.#uploads);
  }

  discard(): void {
    this.failure = null;
    this.#attempt = newAttempt();
    for (const path of Object.keys(this.form.getValues())) this.form.setValue(path, null);
    this.#keep();
  }

  /** Records the stored value of a field that is on the page. Returns the function to call when the field goes away. */
  show(path: string, stored: unknown): () => void {
    this.#stored.set(path, stored);
    this.#onPage.add(path);
    const edit = this.#editAt(path);
    const isObsolete = edit && !isSame(edit.base, stored) && (edit.isSaved || isSame(edit.value, stored));
    if (isObsolete) this.form.setValue(path, null);
    return () => {
      this.#onPage.delete(path);
      if (this.#editAt(path)?.isSaved) this.form.setValue(path, null);
    };
  }

  change(path: string, next: unknown): void {
    const [edit, stored] = [this.#editAt(path), this.#stored.get(path)];
    const value = typeof next === 'function' ? next(this.#shownAt(path)) : next;
    // Further typing does not resolve a conflict.
    const base = edit?.over(stored).conflicts.length ? edit.base : stored;
    const isUndone = isSame(value, stored) && !this.#isSubmitting;
    this.form.setValue(path, isUndone ? null : new Edit(base, value, edit?.sent));
  }

  settle(path: string, keeps: 'mine' | 'theirs'): void {
    this.failure = null;
    const stored = this.#stored.get(path);
    const mine = new Edit(stored, this.#shownAt(path));
    this.form.setValue(path, keeps === 'mine' ? mine : (this.#editAt(path)?.yieldingTo(stored) ?? null));
  }

  /** Does nothing while a submit is under way, or while a field has a conflict. */
  async submit(work: () => Promise<void>): Promise<void> {
    if (this.#isSubmitting) return;
    this.#isSubmitting = true;
    this.failure = null;
    await this.form
      .handleSubmit(work)()
      .finally(() => {
        this.#isSubmitting = false;
      });
  }

  /** Makes the request of a submit under the draft's idempotency key. */
  async send(request: (idempotencyKey: string) => Promise<unknown>, after: AfterSubmit): Promise<void> {
    if (this.isUploading) throw new Error('A file is still uploading. Try again when it has finished.');
    const before = this.#attempt;
    if (after === 'keep') return void (await request(before.idempotencyKey));
    const sent = this.#unsaved();
    // This is kept before the request leaves, since the page may be reloaded before the response.
    this.#attempt = { ...before, isInDoubt: true };
    for (const [path, edit] of sent) this.form.setValue(path, edit.submitted(this.#shownAt(path)));
    this.#keep();
    try {
      await request(before.idempotencyKey);
      this.#attempt = newAttempt();
      for (const [path, edit] of sent) this.form.setValue(path, this.#remainderOf(path, edit, after));
    } catch (error) {
      this.#attempt = afterFailure(before, error);
      throw error;
    } finally {
      this.#keep();
    }
  }

  #remainderOf(path: string, sent: Edit, after: AfterSubmit): Edit | null {
    const edit = this.#editAt(path);
    if (after === 'clear') return edit?.afterSending(sent) ?? null;
    const rest = edit?.afterSaving(sent) ?? null;
    return rest?.isSaved && !this.#onPage.has(path) ? null : rest;
  }

  #editAt(path: string): Edit | null {
    return this.form.getValues(path) ?? null;
  }

  #shownAt(path: string): unknown {
    const [edit, stored] = [this.#editAt(path), this.#stored.get(path)];
    return edit ? edit.over(stored).value : stored;
  }

  #unsaved(): [path: string, edit: Edit][] {
    return Object.entries(this.form.getValues()).flatMap(([path, edit]): [string, Edit][] =>
      edit && !edit.isSaved ? [[path, edit]] : [],
    );
  }

  #keep(): void {
    if (!this.name) return;
    const kept = { about: this.#about, attempt: this.#attempt, edits: Object.fromEntries(this.#unsaved()) };
    keep(this.name, this.hasEdits || this.#attempt.isInDoubt ? kept : null);
  }
}

const drafts = new Map<string, Draft>();

export function draftNamed(name: string): Draft {
  const draft = drafts.get(name) ?? new Draft(name);
  drafts.set(name, draft);
  return draft;
}

/** Returns the drafts that have edits, including those whose form has not been opened since the page loaded. */
export function unsavedDrafts(): Draft[] {
  for (const name of keptNames()) draftNamed(name);
  return [...drafts.values()].filter(({ hasEdits }) => hasEdits);
}

export function discardDraftsFor(personId: string): void {
  for (const draft of unsavedDrafts()) if (draft.about.includes(personId)) draft.discard();
}

/** The draft of the form around a field. */
export const DraftContext = createContext<Draft | null>(null);

export type About = string | null | (string | null | undefined)[];

/** A draft without a name lasts only as long as its component. */
export function useDraft(given?: Draft | string, { about }: { about?: About } = {}): Draft {
  const draft = useMemo(
    () => (given instanceof Draft ? given : given ? draftNamed(given) : new Draft()),
    [given],
  );
  const people = [about].flat().flatMap((id) => id ?? []);
  useLayoutEffect(() => {
    if (people.length > 0) draft.about = people;
  });
  return draft;
}

const isCompound = (value: unknown): boolean => typeof value === 'object' && value !== null;

const describeValue = (value: unknown): string[] => {
  if (typeof value === 'boolean') return [value ? 'On' : 'Off'];
  return isCompound(value) ? [] : [String(value ?? '') || '(empty)'];
};

/**
 * Like `useState`, for any JSON value. `given` is what is stored now. In a conflict, `label` names the field, and `describe` puts
 * the stored value into words if the clash is over more than a single text or number.
 */
export function useField<Value>(
  draft: Draft,
  field: string,
  given: Value,
  label = words(spaced(field)),
  describe?: (stored: Value) => string,
): [Value, (next: Value | ((now: Value) => Value)) => void] {
  const path = pathOf(field);
  // An equal value must keep its identity from one render to the next.
  const stored = useMemo(() => given, [JSON.stringify(given)]);
  const edit = useWatch({ control: draft.form.control, name: path, exact: true });
  const { value, conflicts } = useMemo(
    () => edit?.over(stored) ?? { value: stored, conflicts: [] },
    [edit, stored],
  );
  useLayoutEffect(() => draft.show(path, stored), [draft, path, stored]);

  const lines =
    describe && conflicts.some(isCompound) ? [describe(stored)] : conflicts.flatMap(describeValue);
  const theirs = conflicts.length > 0 ? lines.join('\n') : null;
  useLayoutEffect(() => {
    if (theirs === null) return;
    draft.form.setError(path, { type: 'conflict', message: label, types: { theirs } });
    return () => draft.form.clearErrors(path);
  }, [draft, path, label, theirs]);

  return [value as Value, useCallback((next) => draft.change(path, next), [draft, path])];
}
