import { z } from 'zod';
import type { Db } from '../store/database.js';
import { type TimelineEntry, timelineEntrySchema } from './outreach.js';
import type { Lead } from './store/leads.js';
import { findSentTexts, type SentText } from './store/sent-texts.js';

export const momentSchema = timelineEntrySchema.extend({
  event: z.string().describe('Such as `began`, `connect`, `send`, `branch`, `settled` or `ended`.'),
  outcome: z
    .string()
    .nullable()
    .describe("An action's status or error code, a branch's `true` or `false`, or why the lead ended."),
  text: z.string().nullable().describe('The note or message, if one was sent.'),
  subject: z.string().nullable().describe('The subject of an InMail.'),
});
type Moment = z.infer<typeof momentSchema>;

function momentOf(entry: TimelineEntry, sent: SentText | undefined): Moment {
  const [event = '', outcome = null] = entry.what.split(': ');
  return { ...entry, event, outcome, text: sent?.text ?? null, subject: sent?.subject ?? null };
}

function entryFor(what: string, at: Date | null): TimelineEntry[] {
  return at ? [{ what, at: at.toISOString() }] : [];
}

/** By the lead's id, in the order of time. */
export async function timelinesOf(db: Db, leads: readonly Lead[]): Promise<Map<string, Moment[]>> {
  const actionIds = leads.flatMap(({ timeline }) => timeline.flatMap(({ actionId }) => actionId ?? []));
  const texts = await findSentTexts(db, actionIds);
  return new Map(
    leads.map(({ id, jobId, createdAt, acceptedAt, repliedAt, timeline }) => {
      // Entries with the same time keep this order, so an acceptance never comes before its invitation.
      const afterInvitation = timeline.findLastIndex(({ what }) => what.startsWith('connect')) + 1;
      const entries = [
        ...entryFor('began', jobId ? createdAt : null),
        ...timeline.slice(0, afterInvitation),
        ...entryFor('accepted', acceptedAt),
        ...entryFor('replied', repliedAt),
        ...timeline.slice(afterInvitation),
      ].sort((first, second) => first.at.localeCompare(second.at));
      return [id, entries.map((entry) => momentOf(entry, texts.get(entry.actionId ?? '')))];
    }),
  );
}
