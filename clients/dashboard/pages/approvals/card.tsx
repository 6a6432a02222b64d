import { type ReactNode, type Ref, useImperativeHandle } from 'react';
import { ERASED_MARK, hasErasedMark } from '../../../../core/wording/erased-mark.js';
import { placeholdersIn } from '../../../../core/wording/placeholders.js';
import { api } from '../../api.js';
import { count } from '../../format.js';
import { ActionCard } from '../../ui/action-card.js';
import { ActionButton } from '../../ui/buttons.js';
import { useDraft, useField } from '../../ui/draft.js';
import { Check, Form, Input, TextArea } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Context } from './context.js';
import type { Fate } from './fates.js';
import { focusNextAfter } from './keyboard.js';
import { Outcome } from './outcome.js';
import type { Approval, Standing } from './queue.js';

/** What a bulk approval needs of a card. */
export interface CardHandle {
  isEdited: boolean;
  /** Approves the text that the card shows, or throws why it cannot. */
  approve(): Promise<void>;
}

/** Estimates a field's height, for browsers that cannot size a field to its content. */
const rowsFor = (text: string): number =>
  text.split('\n').reduce((rows, line) => rows + Math.ceil((line.length + 1) / 70), 1);

interface CardProps {
  approval: Approval;
  standing: Standing;
  fate: Fate;
  onDecided(standing: 'approved' | 'rejected'): void;
  ref: Ref<CardHandle>;
}

/** A card that no longer waits keeps its place and its height, with its outcome where its buttons were. */
export function ApprovalCard({ approval, standing, fate, onDecided, ref }: CardProps): ReactNode {
  const { id, type, inmail, longestText, seriesId, person } = approval;
  const isOpen = standing === 'open';
  // An edit follows the text into the approval that replaces this one.
  const draft = useDraft(`approval:${seriesId}`, { about: person?.personId });
  const [text, setText] = useField(draft, 'text', approval.text ?? '');
  const [subject, setSubject] = useField(draft, 'subject', inmail?.subject ?? '');
  const [asTyped, setAsTyped] = useField(draft, 'asTyped', false);
  const edits = {
    ...(text !== (approval.text ?? '') && { text: text.trim() }),
    ...(subject !== (inmail?.subject ?? '') && { subject: subject.trim() || null }),
  };
  const [placeholder] = placeholdersIn(Object.values(edits).join('\n'));

  async function approve(): Promise<void> {
    if (standing === 'approved') return;
    await api.call('POST /approvals/:id', {
      params: { id },
      body: { decision: 'approve', ...edits, asTyped },
    });
    focusNextAfter(id);
    onDecided('approved');
  }
  async function reject(): Promise<void> {
    await api.call('POST /approvals/:id', { params: { id }, body: { decision: 'reject' } });
    draft.discard();
    focusNextAfter(id);
    onDecided('rejected');
  }
  useImperativeHandle(ref, () => ({
    isEdited: Object.keys(edits).length > 0,
    async approve(): Promise<void> {
      let wasSubmitted = false;
      await draft.submit(() => {
        wasSubmitted = true;
        return draft.send(approve, 'save');
      });
      if (!wasSubmitted)
        throw new Error('The text changed while you were editing it. Choose which version to keep.');
    },
  }));

  if (fate === null)
    return (
      <Card>
        <p className="soft">This item has been deleted.</p>
      </Card>
    );
  // A colleague may have approved a different text from the one that was being typed here.
  const approved = fate?.status === 'cancelled' ? undefined : fate;
  const shownText = approved ? (approved.text ?? '') : text;
  const losesEdit = standing === 'gone' && edits.text !== undefined && edits.text !== shownText;
  const hasText = approval.text !== null || type === 'connect';
  const length = `${count(shownText.trim().length)} of ${count(longestText)} characters.`;
  return (
    <ActionCard action={approval} state={isOpen ? 'open' : 'closed'} badges={approval.holdups}>
      <Context approval={approval} />
      {[approval.text, inmail?.subject].some(hasErasedMark) && (
        <p className="notice warn">
          This text mentioned a person who has since been erased. Replace {ERASED_MARK} before you approve it,
          or reject it.
        </p>
      )}
      <Form
        draft={draft}
        needs="approver"
        submit={type === 'connect' && text.trim() === '' ? 'Approve without a note' : 'Approve'}
        onSubmit={approve}
        more={
          isOpen ? (
            <ActionButton
              label={approval.campaign ? 'Reject and end the lead' : 'Reject'}
              kind="danger"
              needs="approver"
              run={reject}
            />
          ) : (
            <Outcome {...{ approval, standing, fate, losesEdit }} />
          )
        }
      >
        {inmail && (
          <Input
            label="Subject"
            name="subject"
            dir="auto"
            readOnly={!isOpen}
            value={approved ? (approved.inmail?.subject ?? '') : subject}
            onChange={({ target }) => setSubject(target.value)}
          />
        )}
        {hasText && (
          <TextArea
            label="Text"
            name="text"
            hint={
              shownText.trim().length > longestText ? (
                <span className="error">Too long: {length}</span>
              ) : (
                length
              )
            }
            rows={rowsFor(shownText)}
            dir="auto"
            readOnly={!isOpen}
            value={shownText}
            onChange={({ target }) => setText(target.value)}
          />
        )}
        {placeholder && (
          <Check
            label={`Send ${placeholder.written} exactly as typed`}
            checked={asTyped}
            onChange={({ target }) => setAsTyped(target.checked)}
          />
        )}
      </Form>
    </ActionCard>
  );
}
