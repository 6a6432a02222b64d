import type { Account } from '../accounts/store/accounts.js';
import { AndanteError, notFound } from '../errors.js';
import type { Db } from '../store/database.js';
import { ERASED_MARK, hasErasedMark } from '../wording/erased-mark.js';
import { ATTACHMENT_LIMIT_MB, MEGABYTE } from './attachment.js';
import { findAttachments } from './store/attachments.js';

/** Rejects files that these accounts of one tenant cannot send in one message. */
export async function assertCanAttach(
  db: Db,
  senders: readonly Account[],
  ids: readonly string[] = [],
): Promise<void> {
  if (ids.length === 0) return;
  const files = await findAttachments(db, senders[0]?.tenantId ?? '', ids);
  if (files.length < ids.length) throw notFound('attachment', '/api/attachments');
  if (files.some(({ name }) => hasErasedMark(name)))
    throw new AndanteError(
      'conflict',
      `A file cannot be sent, because its name mentioned someone who has been erased and now contains ${ERASED_MARK}.`,
      'Upload the file again under another name.',
    );
  if (files.reduce((sum, { size }) => sum + size, 0) > ATTACHMENT_LIMIT_MB * MEGABYTE)
    throw new AndanteError(
      'too_large',
      `The files of one message are larger than ${ATTACHMENT_LIMIT_MB} MB together.`,
      'Send them in several messages.',
    );
  const relayed = senders.find(({ transport }) => transport === 'relay');
  if (relayed)
    throw new AndanteError(
      'conflict',
      `The account "${relayed.userId}" sends only through its owner's browser, which cannot upload files.`,
      'Remove the files, or set the account\'s transport to "relay_with_fallback", which uploads from this server.',
    );
}
