import type { ReactNode } from 'react';
import type { Reply } from '../../../api/contract/operations.js';
import { ATTACHMENT_LIMIT_MB, ENDINGS } from '../../../core/attachments/attachment.js';
import { api, saveFile, useApi } from '../api.js';
import { count } from '../format.js';
import { ActionButton } from './buttons.js';
import { Input } from './form.js';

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

/** Uploads the file and returns the attachment's id. */
export async function storeFile(file: File): Promise<string> {
  return (await api.call('POST /attachments', { file, query: { name: file.name } })).attachment.id;
}

export function FileInput({ onChoose }: { onChoose(input: HTMLInputElement): void }): ReactNode {
  return (
    <Input
      label="Attach a file"
      type="file"
      accept={ENDINGS.join()}
      hint={`Up to ${ATTACHMENT_LIMIT_MB} MB in total.`}
      onChange={({ target }) => onChoose(target)}
    />
  );
}

interface UnattachedProps {
  name: string;
  failure?: string;
  isUploading: boolean;
  onForget(): void;
}

/** A file that was chosen, and is on its way or never arrived. */
export function UnattachedFile({ name, failure, isUploading, onForget }: UnattachedProps): ReactNode {
  if (isUploading && !failure) return <small role="status">A file is uploading.</small>;
  return (
    <p className="notice bad" role="alert">
      {name} is not attached. {failure ?? 'Its upload was interrupted.'}{' '}
      <button type="button" className="link" onClick={onForget}>
        Continue without it
      </button>
    </p>
  );
}
