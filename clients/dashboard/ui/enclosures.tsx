import type { ReactNode } from 'react';
import type { Reply } from '../../../api/contract/operations.js';
import { counted } from '../format.js';
import { AttachmentButton } from './attachments.js';

/** What an approval covers beside the text: an InMail's subject and cost, and the files. */
export function Enclosures({
  action: { inmail, attachments, campaignId },
}: Reply<'GET /actions/:id'>): ReactNode {
  const limit = campaignId ? ` out of the campaign's ${counted(inmail?.maxCredits ?? 0, 'credit')}` : '';
  return (
    <>
      {inmail && (
        <p className={inmail.maxCredits > 0 ? 'notice warn' : 'soft'}>
          An InMail {inmail.subject ? `with the subject “${inmail.subject}”` : 'with no subject'}.{' '}
          {inmail.maxCredits > 0
            ? `Unless it is free, it spends one credit${limit}.`
            : 'It is sent only if it is free.'}
        </p>
      )}
      {attachments.length > 0 && (
        <div className="row">
          <small>Attached:</small>
          {attachments.map((attachment) => (
            <AttachmentButton key={attachment.id} attachment={attachment} />
          ))}
        </div>
      )}
    </>
  );
}
