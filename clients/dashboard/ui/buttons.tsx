import { type ReactNode, useState } from 'react';
import { useChange } from '../api.js';
import { Form } from './form.js';
import { Dialog } from './page.js';
import { Problem } from './states.js';

interface ButtonProps {
  label: string;
  kind?: 'primary' | 'quiet' | 'danger';
}

/** Opens its content in a dialog. */
export function DialogButton({
  label,
  kind,
  title = label,
  children,
}: ButtonProps & { title?: string; children(close: () => void): ReactNode }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <button type="button" className={kind} onClick={() => setOpen(true)}>
        {label}
      </button>
      {isOpen && (
        <Dialog title={title} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}

type ActionProps = ButtonProps & { run(idempotencyKey: string): Promise<unknown> };

/** Makes one call, and shows why if it fails. */
export function ActionButton({ label, kind, run }: ActionProps): ReactNode {
  const change = useChange((_: undefined, idempotencyKey) => run(idempotencyKey));
  return (
    <>
      <button
        type="button"
        className={kind}
        aria-busy={change.isPending}
        // The second click of a double click may land on the button of the next item, which has moved up.
        onClick={({ detail }) => detail > 1 || change.isPending || change.mutate(undefined)}
      >
        {label}
      </button>
      {change.error && (
        <Dialog title="That did not work" onClose={change.reset}>
          <Problem error={change.error} />
        </Dialog>
      )}
    </>
  );
}

/** For what cannot be undone. */
export function ConfirmButton({
  label,
  kind = 'danger',
  run,
  warning,
}: ActionProps & { warning: string }): ReactNode {
  return (
    <DialogButton label={label} kind={kind} title="Are you sure?">
      {(close) => (
        <Form
          submit={`Yes, ${label.toLowerCase()}`}
          onSubmit={(_, idempotencyKey) => run(idempotencyKey).then(close)}
        >
          <p>{warning}</p>
        </Form>
      )}
    </DialogButton>
  );
}
