import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { useChange } from '../api.js';
import { type Need, useMay } from './access.js';
import { Form } from './form.js';
import { Dialog } from './page.js';
import { Problem } from './states.js';

interface ButtonProps {
  label: string;
  kind?: 'primary' | 'quiet' | 'danger';
  /** The button is hidden from a key that lacks this. The default is a key that can write. */
  needs?: Need;
}

/** Leads to a page with a form. */
export function LinkButton({ label, kind, needs, href }: ButtonProps & { href: string }): ReactNode {
  return (
    useMay(needs) && (
      <Link href={href} className={kind ? `button ${kind}` : 'button'}>
        {label}
      </Link>
    )
  );
}

/** Opens its content in a dialog. */
export function DialogButton({
  label,
  kind,
  needs,
  title = label,
  children,
}: ButtonProps & { title?: string; children(close: () => void): ReactNode }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  if (!useMay(needs)) return null;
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
export function ActionButton({ label, kind, needs, run }: ActionProps): ReactNode {
  const change = useChange((_: undefined, idempotencyKey) => run(idempotencyKey));
  if (!useMay(needs)) return null;
  return (
    <>
      <button
        type="button"
        className={kind}
        aria-busy={change.isPending}
        onClick={() => change.isPending || change.mutate(undefined)}
      >
        {label}
      </button>
      {change.error && (
        <Dialog title="The request failed" onClose={change.reset}>
          <Problem error={change.error} isOfChange={needs !== 'read'} />
        </Dialog>
      )}
    </>
  );
}

/** Asks for confirmation before an action that cannot be undone. */
export function ConfirmButton({
  label,
  kind = 'danger',
  needs,
  run,
  warning,
}: ActionProps & { warning: string }): ReactNode {
  return (
    <DialogButton label={label} kind={kind} needs={needs} title="Are you sure?">
      {(close) => (
        <Form
          needs={needs}
          submit={`Yes, ${label.toLowerCase()}`}
          onSubmit={(_, idempotencyKey) => run(idempotencyKey).then(close)}
        >
          <p>{warning}</p>
        </Form>
      )}
    </DialogButton>
  );
}
