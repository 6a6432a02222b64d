import { type ReactNode, use, useRef } from 'react';
import type { Reply } from '../../../api/contract/operations.js';
import { ATTACHMENT_LIMIT_MB, ENDINGS } from '../../../core/attachments/attachment.js';
import { api, saveFile, useApi, useChange } from '../api.js';
import { count } from '../format.js';
import { ActionButton } from './buttons.js';
import { DraftContext } from './draft.js';
import { Input } from './form.js';
import { isSame } from './merge.js';
import { Problem } from './states.js';

type Attachment = Reply<'POST /attachments'>['attachment'];

/** Downloads it, so that its owner can see what would be sent. */
export function AttachmentButton({ attachment: { id, name, size } }: { attachment: Attachment }): ReactNode {
  return (
    <ActionButton
      label={`${name} (${count(Math.ceil(size / 1024))} KB)`}
      kind="quiet"
      needs="read"
      run={() => api.download('GET /attachments/:id/file', { params: { id } }).then(saveFile)}
    />
  );
}

export function ChosenFiles({ ids, onChange }: { ids: string[]; onChange(ids: string[]): void }): ReactNode {
  const stored = useApi('GET /attachments', { query: { limit: 1000 } }).data?.attachments;
  return ids.map((id) => {
    const attachment = stored?.find((one) => one.id === id);
    return (
      <div key={id} className="row">
        {attachment ? <AttachmentButton attachment={attachment} /> : <small>A file</small>}
        <button type="button" className="link" onClick={() => onChange(ids.filter((other) => other !== id))}>
          Remove the file
        </button>
      </div>
    );
  });
}

/** Gives its id. */
export async function storeFile(file: File): Promise<string> {
  return (await api.call('POST /attachments', { file, query: { name: file.name } })).attachment.id;
}

export function FileInput({
  isBusy,
  onChoose,
}: {
  isBusy?: boolean;
  onChoose(input: HTMLInputElement): void;
}): ReactNode {
  return (
    <Input
      label="Attach a file"
      type="file"
      accept={ENDINGS.join()}
      hint={`Up to ${ATTACHMENT_LIMIT_MB} MB in all.`}
      aria-busy={isBusy}
      onChange={({ target }) => onChoose(target)}
    />
  );
}

/** A file is stored as soon as it is chosen. A submit of its form waits for that, or it would leave the file out. */
export function AttachmentsField({
  ids,
  onChange,
}: {
  ids: string[];
  onChange(ids: string[]): void;
}): ReactNode {
  const draft = use(DraftContext);
  // The latest `onChange`, since the texts around it may be edited while the file is on its way.
  const latest = useRef({ ids, onChange, edits: draft?.edits });
  latest.current = { ids, onChange, edits: draft?.edits };
  async function attach(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    if (!file) return;
    const id = await storeFile(file).finally(() => {
      input.value = '';
    });
    const { ids, onChange, edits } = latest.current;
    // Once the field has left the page, its last `onChange` would undo any later edit, such as the removal of its step.
    if (input.isConnected || isSame(edits, draft?.edits)) onChange([...ids, id]);
  }
  const storing = useChange((attaching: Promise<void>) => attaching);
  function choose(input: HTMLInputElement): void {
    const attaching = attach(input);
    draft?.waitFor(attaching);
    storing.mutate(attaching);
  }
  return (
    <>
      {ids.length > 0 && <ChosenFiles ids={ids} onChange={onChange} />}
      <FileInput isBusy={storing.isPending} onChoose={choose} />
      <Problem error={storing.error} />
    </>
  );
}
