import { type ReactNode, useState } from 'react';
import { ApiError } from '../../../../api/contract/client.js';
import { api } from '../../api.js';
import { counted } from '../../format.js';
import { useMay } from '../../ui/access.js';
import { describeError } from '../../ui/errors.js';
import { Form } from '../../ui/form.js';
import { Dialog } from '../../ui/page.js';
import type { CardHandle } from './card.js';
import type { Approval, Queue } from './queue.js';

type Cards = ReadonlyMap<string, CardHandle | null>;

/** Returns the reason for each text that was not approved, by its id. */
async function approveAsShown(ids: string[], cards: Cards, queue: Queue): Promise<Map<string, string>> {
  const left = new Map<string, string>();
  // Approvals are sent in the page's order, so that messages to one person stay in order.
  let untouched: string[] = [];
  async function approveUntouched(): Promise<void> {
    if (untouched.length === 0) return;
    const body = { decision: 'approve' as const, ids: untouched };
    const { decidedIds, skipped } = await api.call('POST /approvals', { body });
    for (const id of untouched.filter((one) => !decidedIds.includes(one)))
      left.set(id, skipped.find((one) => one.id === id)?.reason ?? 'It has been deleted.');
    queue.markDecided(decidedIds, 'approved');
    untouched = [];
  }
  for (const id of ids) {
    if (!cards.get(id)?.isEdited) {
      untouched.push(id);
      continue;
    }
    await approveUntouched();
    await cards
      .get(id)
      ?.approve()
      .catch((error: Error) => {
        if (error instanceof ApiError && error.retryable) throw error;
        left.set(id, describeError(error));
      });
  }
  await approveUntouched();
  return left;
}

function Report({ asked, left }: { asked: Approval[]; left: ReadonlyMap<string, string> }): ReactNode {
  return (
    <>
      <p>
        Approved {asked.length - left.size} of {asked.length}.{' '}
        {left.size === 1 ? 'This one was' : 'These were'} not approved:
      </p>
      {asked
        .filter(({ id }) => left.has(id))
        .map(({ id, person, sender }) => (
          <p key={id} className="notice warn" role="alert">
            <b>{person?.name ? `To ${person.name}` : `From ${sender.name}`}</b>
            {left.get(id)}
          </p>
        ))}
    </>
  );
}

/** Approves the cards that were open on the page when the button was pressed, and no others. */
export function ApproveAll({ queue, cards }: { queue: Queue; cards: Cards }): ReactNode {
  const [dialog, setDialog] = useState<{ asked: Approval[]; left?: Map<string, string> }>();
  const open = queue.items.flatMap(({ approval, standing }) => (standing === 'open' ? approval : []));
  const mayApprove = useMay('approver');

  async function approve(asked: Approval[]): Promise<void> {
    // Some may have been approved by a first try that failed halfway.
    const ids = queue.items.flatMap(({ approval: { id }, standing }) =>
      standing !== 'approved' && asked.some((one) => one.id === id) ? id : [],
    );
    const left = await approveAsShown(ids, cards, queue);
    setDialog(left.size > 0 ? { asked, left } : undefined);
  }
  return (
    <>
      {mayApprove && open.length > 1 && (
        <button type="button" className="primary" onClick={() => setDialog({ asked: open })}>
          Approve these {open.length}
        </button>
      )}
      {dialog && (
        <Dialog
          title={dialog.left ? 'Some texts were not approved' : 'Are you sure?'}
          onClose={() => setDialog(undefined)}
        >
          {dialog.left ? (
            <Report asked={dialog.asked} left={dialog.left} />
          ) : (
            <Form submit={`Yes, approve these ${dialog.asked.length}`} onSubmit={() => approve(dialog.asked)}>
              <p>
                The {counted(dialog.asked.length, 'text')} on this page will be sent as shown, including your
                edits. Texts that are not on this page keep waiting.
              </p>
            </Form>
          )}
        </Dialog>
      )}
    </>
  );
}
