import { type ReactNode, useRef } from 'react';
import { ApiError } from '../../../../api/contract/client.js';
import { api } from '../../api.js';
import { ChosenFiles, FileInput, storeFile, UnattachedFile } from '../../ui/attachments.js';
import { DialogButton } from '../../ui/buttons.js';
import { type Draft, draftNamed, useDraft, useField } from '../../ui/draft.js';
import { describeError } from '../../ui/errors.js';
import { AsTyped, Check, Form, TextArea, type Values } from '../../ui/form.js';
import { laterIn, useLater } from '../../ui/later.js';
import { SavedReplies } from './saved-replies.js';

export const replyDraft = (conversationId: string): Draft => draftNamed(`reply:${conversationId}`);

/** A file that was chosen and is not attached. The draft holds it, so that neither a failure nor a reload drops it in silence. */
interface Upload {
  name: string;
  failure?: string;
}

function useFiles(draft: Draft): { ids: string[]; uploads: Upload[]; fields: ReactNode } {
  const [ids, setIds] = useField<string[]>(draft, 'attachments', []);
  const [uploads, setUploads] = useField<Upload[]>(draft, 'uploads', []);
  const forget = (name: string): void => setUploads((all) => all.filter((one) => one.name !== name));
  async function attach(file: File): Promise<void> {
    const { name } = file;
    try {
      const id = await storeFile(file);
      setIds((all) => [...all, id]);
      forget(name);
    } catch (error) {
      const failure = describeError(error as Error);
      setUploads((all) => all.map((one) => (one.name === name ? { name, failure } : one)));
    }
  }
  function choose(input: HTMLInputElement): void {
    const file = input.files?.[0];
    if (!file) return;
    input.value = '';
    draft.waitFor(attach(file));
    setUploads((all) => [...all.filter(({ name }) => name !== file.name), { name: file.name }]);
  }
  const fields = (
    <>
      {ids.length > 0 && <ChosenFiles ids={ids} onChange={setIds} />}
      {uploads.map((upload) => (
        <UnattachedFile
          key={upload.name}
          {...upload}
          isUploading={draft.isUploading}
          onForget={() => forget(upload.name)}
        />
      ))}
      <FileInput onChoose={choose} />
    </>
  );
  return { ids, uploads, fields };
}

/** A send that LinkedIn rejected appears in the thread with Retry. If its text also stayed in the field, it could be sent twice. */
function unlessInThread(error: unknown): undefined {
  if (!(error instanceof ApiError && error.data)) throw error;
}

export function ReplyForm({
  id,
  name,
  personIds,
}: {
  id: string;
  name?: string;
  personIds?: string[];
}): ReactNode {
  const draft = useDraft(replyDraft(id), { about: personIds });
  const [text, setText] = useField(draft, 'message', '');
  const files = useFiles(draft);
  const [isLater, laterFields] = useLater(draft, { label: 'When', path: 'sendAt', now: 'Now' });
  const field = useRef<HTMLTextAreaElement>(null);
  async function send(values: Values, idempotencyKey: string): Promise<void> {
    if (files.uploads.length > 0)
      throw new Error(
        'Nothing was sent, because a file is not attached. Choose the file again, or continue without it.',
      );
    const body = {
      conversationId: id,
      message: values.text('message') ?? '',
      attachments: files.ids,
      asTyped: values.isOn('asTyped'),
      sendAt: laterIn(values),
      evenIfTheyWrite: values.isOn('evenIfTheyWrite') || undefined,
      // Another tab or a colleague may have queued this text under another idempotency key.
      unlessPending: true,
    };
    const reply = await api.call('POST /send', { idempotencyKey, body }).catch(unlessInThread);
    // The key belonged to a send whose response was lost, and which was then cancelled in the thread. This is a new send.
    if (reply?.action.status === 'cancelled') await send(values, `after-${reply.action.id}`);
  }
  const savedReplies = (close: () => void): ReactNode => (
    <SavedReplies
      conversationId={id}
      typed={text}
      onFilled={(filled) => {
        setText((typed) => [typed.trimEnd(), filled].filter(Boolean).join('\n'));
        close();
        // The field can take the focus only after the dialog has closed.
        setTimeout(() => field.current?.focus(), 50);
      }}
    />
  );
  return (
    <Form
      draft={draft}
      submit={isLater ? 'Schedule' : 'Send'}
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
        onChange={({ target }) => setText(target.value)}
      />
      {files.fields}
      {laterFields}
      {isLater && (
        <>
          <small>The message is sent during working hours. It is cancelled if they write first.</small>
          <Check label="Send it even if they write first" name="evenIfTheyWrite" />
        </>
      )}
      <AsTyped text={text} />
    </Form>
  );
}
