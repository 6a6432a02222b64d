import { assertCanAttach } from '../../core/attachments/attach.js';
import { findAttachmentWithBytes } from '../../core/attachments/store/attachments.js';
import { AndanteError, notFound } from '../../core/errors.js';
import { LinkedInError } from '../../linkedin/errors.js';
import type { UploadedFile } from '../../linkedin/provider.js';
import type { Attempt } from './handler.js';

function explained(error: unknown): never {
  if (!(error instanceof LinkedInError) || !['refused', 'unexpected'].includes(error.kind)) throw error;
  throw new AndanteError(
    'linkedin_refused',
    `A file could not be uploaded, so the message was not sent. ${error.message}`,
    'Check in a browser that LinkedIn accepts this file, or send the message without it.',
  );
}

/** All of a message's files, or an error. How long LinkedIn keeps an unused upload is unknown, so each try makes its own. */
export async function uploadAttachments({
  linkedin,
  store,
  account,
  action,
}: Attempt): Promise<UploadedFile[]> {
  const { attachmentIds = [] } = action.options;
  await assertCanAttach(store.db, [account], attachmentIds);
  const uploaded: UploadedFile[] = [];
  for (const id of attachmentIds) {
    const file = await findAttachmentWithBytes(store.db, { tenantId: account.tenantId, id });
    if (!file) throw notFound('attachment', '/api/attachments');
    uploaded.push(await linkedin.uploadFile(file).catch(explained));
  }
  return uploaded;
}
