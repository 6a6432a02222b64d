import { useQuery } from '@tanstack/react-query';
import { type ComponentProps, type ReactNode, useId } from 'react';
import type { Counted, Deletion, NamedThing } from '../../../core/deletions/deletion.js';
import { queryClient } from '../api.js';
import { counted } from '../format.js';
import { DialogButton } from './buttons.js';
import { Form } from './form.js';
import { Loaded, Problem } from './states.js';

const RECORDS: Record<Counted, [one: string, many?: string]> = {
  conversations: ['conversation'],
  messages: ['message'],
  invitations: ['stored invitation'],
  actions: ['record of a send or another action', 'records of sends and other actions'],
  campaignLeads: ["campaign's lead, with its results", "campaigns' leads, with their results"],
  listRows: ['row of a list', 'rows of lists'],
  people: ['stored person', 'stored people'],
  profiles: ['stored profile'],
  attachments: ['file'],
  doNotContactEntries: ['do-not-contact entry', 'do-not-contact entries'],
  dossierSchedules: ['dossier schedule'],
  browsers: ['paired browser'],
  webhooks: ['webhook'],
  events: ['event'],
  deliveries: ['webhook delivery', 'webhook deliveries'],
  changes: ['entry in Changes', 'entries in Changes'],
};

function linesOf(things: NamedThing[]): string[] {
  return [...new Set(things.map(({ kind }) => kind))].map((kind) => {
    const names = things.filter((thing) => thing.kind === kind).map(({ name }) => `“${name}”`);
    return `${counted(names.length, kind)}: ${names.join(', ')}`;
  });
}

function Consequences({ title, lines }: { title: string; lines: string[] }): ReactNode {
  return (
    lines.length > 0 && (
      <section aria-label={title}>
        <b>{title}</b>
        <ul>
          {lines.map((line) => (
            <li key={line}>{line}</li>
          ))}
        </ul>
      </section>
    )
  );
}

function Effects({ removes, keeps, counts, unsentActions, stoppedLeads }: Deletion): ReactNode {
  const records = (Object.keys(counts) as Counted[]).map((name) =>
    counted(counts[name] ?? 0, ...RECORDS[name]),
  );
  const stops = [
    unsentActions > 0 &&
      counted(
        unsentActions,
        'message or action that is still to go',
        'messages or actions that are still to go',
      ),
    stoppedLeads > 0 && counted(stoppedLeads, 'lead that is under way', 'leads that are under way'),
  ];
  return (
    <>
      <Consequences title="This removes" lines={[...linesOf(removes), ...records]} />
      <Consequences title="This stops" lines={stops.filter((line) => line !== false)} />
      <Consequences title="These are affected, and stay" lines={linesOf(keeps)} />
    </>
  );
}

interface DeletionProps {
  label: string;
  warning: string;
  preview(): Promise<{ deletion: Deletion }>;
  /** Gets the query with which the API deletes no more than the dialog has named. */
  run(query: { confirmation: string }): Promise<unknown>;
}

function Confirmation({ label, warning, preview, run, close }: DeletionProps & { close(): void }): ReactNode {
  const queryKey = ['deletion', useId()];
  // It must not change under the reader, so it is read again only after a deletion has been refused.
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

/** For a deletion that takes other things along. Its dialog lists them, as the API's preview gives them. */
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
