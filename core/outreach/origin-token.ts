import { createHash } from 'node:crypto';

/** The same for a lead's step whenever it is worked out, so that a restored database knows its own message in a thread. */
export function originTokenOf(
  { campaignId, rowSeq }: { campaignId: string; rowSeq: number },
  stepId: string,
): string {
  const hex = createHash('sha256').update(`${campaignId} ${rowSeq} ${stepId}`).digest('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}
