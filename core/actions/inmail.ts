/** How an InMail went. To a connection, or into a thread that exists, it is an ordinary `message`. */
export const SENT_AS = ['message', 'free_inmail', 'paid_inmail'] as const;
export type SentAs = (typeof SENT_AS)[number];

/** By what LinkedIn says of its Message button. Only an explicit "free" is free. Nothing if it offers no way that is known. */
export function wayOfInMail({ type, isPaid }: { type: string; isPaid: boolean | null }): SentAs | undefined {
  if (!['PREMIUM_INMAIL', 'REPLY', 'CONNECTION_MESSAGE'].includes(type)) return undefined;
  if (isPaid !== false) return 'paid_inmail';
  return type === 'PREMIUM_INMAIL' ? 'free_inmail' : 'message';
}
