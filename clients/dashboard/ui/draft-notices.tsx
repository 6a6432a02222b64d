import { type ReactNode, useState } from 'react';
import { type FieldError, useFormState, useWatch } from 'react-hook-form';
import type { Draft } from './draft.js';

/** The fields that someone else has changed too. The form cannot be submitted until the user has chosen for each. */
export function Conflicts({ draft }: { draft: Draft }): ReactNode {
  const { errors } = useFormState({ control: draft.form.control });
  return Object.entries(errors as Record<string, FieldError | undefined>).map(
    ([path, error]) =>
      error?.type === 'conflict' && (
        <div key={path} className="notice warn stack close" role="alert">
          <b>Someone else changed “{error.message}” while you were editing it.</b>
          <span>Your edit is still here, and has not been saved.</span>
          {error.types?.theirs && (
            <p className="text">
              Their version: <bdi>{String(error.types.theirs)}</bdi>
            </p>
          )}
          <div className="row">
            <button type="button" onClick={() => draft.settle(path, 'mine')}>
              Keep mine
            </button>
            <button type="button" onClick={() => draft.settle(path, 'theirs')}>
              Use theirs
            </button>
          </div>
        </div>
      ),
  );
}

/** Without this, an edit from an earlier visit would look like the stored value. */
export function Restored({ draft }: { draft: Draft }): ReactNode {
  const hasEdits = useWatch({ control: draft.form.control, compute: () => draft.hasEdits });
  const [isRestored, setRestored] = useState(hasEdits);
  if (isRestored && !hasEdits) setRestored(false);
  return (
    isRestored && (
      <small role="status">
        Your unsaved changes were restored.{' '}
        <button type="button" className="link" onClick={() => draft.discard()}>
          Discard them
        </button>
      </small>
    )
  );
}
