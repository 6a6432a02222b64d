import type { ReactNode } from 'react';
import { ShownOnce } from './bits.js';
import { Dialog } from './page.js';

/** A rotated key or secret, over the row whose button was pressed. It is null if the first response was lost. */
export function SecretDialog({
  label,
  value,
  onClose,
}: {
  label: string;
  value: string | null;
  onClose(): void;
}): ReactNode {
  return (
    <Dialog title="Rotated" onClose={onClose}>
      {value ? (
        <ShownOnce label={label} value={value}>
          Copy it now. It will not be shown again.
        </ShownOnce>
      ) : (
        <p className="notice warn" role="status">
          {label} cannot be shown, because the response that contained it was lost. Rotate it again.
        </p>
      )}
    </Dialog>
  );
}
