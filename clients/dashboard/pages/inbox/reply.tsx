import { type ReactNode, useRef, useState } from 'react';
import { api } from '../../api.js';
import { AttachmentsField } from '../../ui/attachments.js';
import { DialogButton } from '../../ui/buttons.js';
import { AsTyped, Form, TextArea, type Values } from '../../ui/form.js';
import { Problem } from '../../ui/states.js';
import { SavedReplies } from './saved-replies.js';

/** By conversation, so that a look at another loses neither what is half written nor what is on its way. */
const drafts = new Map<string, string>();
const draftFiles = new Map<string, string[]>();
const failures = new Map<string, Error>();

export function ReplyForm({ id, name }: { id: string; name?: string }): ReactNode {
  const [text, setText] = useState(drafts.get(id) ?? '');
  const [attachments, setAttachments] = useState(draftFiles.get(id) ?? []);
  const field = useRef<HTMLTextAreaElement>(null);
  function write(next: string): void {
    drafts.set(id, next);
    setText(next);
  }
  function attach(ids: string[]): void {
    draftFiles.set(id, ids);
    setAttachments(ids);
  }
  async function send(values: Values, idempotencyKey: string): Promise<void> {
    const body = {
      conversationId: id,
      message: values.text('message') ?? '',
      attachments,
      asTyped: values.isOn('asTyped'),
    };
    // Whoever looks away and back while it is being sent must not find it ready to send again.
    drafts.delete(id);
    draftFiles.delete(id);
    failures.delete(id);
    await api.call('POST /send', { idempotencyKey, body }).catch((error: Error) => {
      drafts.set(id, text);
      draftFiles.set(id, attachments);
      if (!field.current) failures.set(id, error);
      throw error;
    });
    if (!field.current) return;
    write('');
    attach([]);
  }
  const savedReplies = (close: () => void): ReactNode => (
    <SavedReplies
      conversationId={id}
      typed={text}
      onFilled={(filled) => {
        write([text.trimEnd(), filled].filter(Boolean).join('\n'));
        close();
        // Once the dialog is gone.
        setTimeout(() => field.current?.focus(), 50);
      }}
    />
  );
  return (
    <>
      <Problem error={failures.get(id)} />
      <Form
        submit="Send"
        onSubmit={send}
        clears
        more={
          <span data-key="s">
            <DialogButton label="Saved replies">{savedReplies}</DialogButton>
          </span>
        }
      >
        <TextArea
          ref={field}
          label={`Reply as ${name ?? 'yourself'}`}
          name="message"
          required
          dir="auto"
          value={text}
          onChange={({ target }) => write(target.value)}
        />
        <AttachmentsField ids={attachments} onChange={attach} />
        <AsTyped text={text} />
      </Form>
    </>
  );
}
