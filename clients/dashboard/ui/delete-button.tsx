import { useQuery } from '@tanstack/react-query';
import { type ComponentProps, type ReactNode, useId } from 'react';
import type { Deletion } from '../../../core/deletions/deletion.js';
import { describeDeletion } from '../../../core/deletions/describe.js';
import { queryClient } from '../api.js';
import { DialogButton } from './buttons.js';
import { Form } from './form.js';
import { Loaded, Problem } from './states.js';

function Effects(deletion: Deletion): ReactNode {
  return describeDeletion(deletion).map(({ title, lines }) => (
    <section key={title} aria-label={title}>
      <b>{title}</b>
      <ul>
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </section>
  ));
}

interface DeletionProps {
  label: string;
  warning: string;
  preview(): Promise<{ deletion: Deletion }>;
  /** Receives the query that limits the deletion to what the dialog has listed. */
  run(query: { confirmation: string }): Promise<unknown>;
}

function Confirmation({ label, warning, preview, run, close }: DeletionProps & { close(): void }): ReactNode {
  const queryKey = ['deletion', useId()];
  // The preview must not change while the user reads it, so it is fetched again only after a rejected deletion.
  const query = useQuery({
    queryKey,
    queryFn: preview,
    gcTime: 0,
    refetchInterval: false,
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
  });
  async function confirm(confirmation: string): Promise<void> {
    await run({ confirmation });
    // The refresh that follows must not ask about what has just been deleted.
    queryClient.removeQueries({ queryKey });
    close();
  }
  if (query.error) return <Problem error={query.error} />;
  return (
    <Loaded query={query}>
      {({ deletion }) => (
        <Form submit={`Yes, ${label.toLowerCase()}`} onSubmit={() => confirm(deletion.confirmation)}>
          <p>{warning}</p>
          <Effects {...deletion} />
        </Form>
      )}
    </Loaded>
  );
}

/** Confirms a deletion that also removes other things. The dialog lists them, from the API's preview. */
export function DeleteButton({
  warning,
  preview,
  run,
  ...button
}: DeletionProps & Omit<ComponentProps<typeof DialogButton>, 'title' | 'children'>): ReactNode {
  return (
    <DialogButton kind="danger" needs="approver" {...button} title="Are you sure?">
      {(close) => <Confirmation {...{ warning, preview, run, close }} label={button.label} />}
    </DialogButton>
  );
}
