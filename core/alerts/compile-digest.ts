import { findAttention } from '../attention/attention.js';
import { findUnanswered } from '../inbox/unanswered.js';
import { describePerson } from '../people/store/people.js';
import { type ReportRow, reportOutreach } from '../reports/outreach.js';
import { STAGES } from '../reports/stages.js';
import type { Db } from '../store/database.js';
import type { Reach } from '../tenants/store/reach.js';
import { DAY } from '../time.js';
import type { Digest } from './digest.js';
import { timeZoneOf } from './digest-settings.js';
import { dateOf } from './digest-time.js';
import type { DigestSettings } from './store/digests.js';
import { type EventSpan, findChanges, findLastEventSeq, findLatestReplies } from './store/news.js';

/** So that a digest fits on a screen, and in one Slack message. */
const MOST_SHOWN = { campaigns: 10, replies: 5, changes: 10, stuck: 10 };

export interface Period extends Pick<Digest, 'from' | 'to' | 'timeZone'> {
  events: EventSpan;
  now: Date;
}

/** What a digest that is sent now covers: everything since the last one, or else the last day. */
export async function periodOf(
  db: Db,
  settings: Pick<DigestSettings, 'tenantId' | 'timeZone' | 'lastSentOn' | 'reportedThrough'>,
  now: number,
): Promise<Period> {
  const { tenantId, lastSentOn, reportedThrough: seq } = settings;
  const timeZone = await timeZoneOf(db, settings);
  const to = dateOf(now, timeZone, -1);
  return {
    now: new Date(now),
    timeZone,
    from: seq !== null && lastSentOn !== null && lastSentOn < to ? lastSentOn : to,
    to,
    events: {
      after: seq === null ? { time: new Date(now - DAY) } : { seq },
      throughSeq: await findLastEventSeq(db, tenantId),
    },
  };
}

async function findWaitingReplies(db: Db, reach: Reach, now: Date): Promise<Digest['unanswered']> {
  const ids = await findUnanswered(db, { ...reach, dismissed: false, now });
  const latest: Digest['unanswered']['latest'] = [];
  for (const { conversationId, senderId, sentAt } of await findLatestReplies(db, ids, MOST_SHOWN.replies))
    latest.push({ conversationId, person: await describePerson(db, senderId), sentAt: sentAt.toISOString() });
  return { count: ids.length, latest };
}

const movesIn = (row: ReportRow): number => STAGES.reduce((sum, stage) => sum + row[stage], 0);

export async function compileDigest(db: Db, reach: Reach, { events, now, ...days }: Period): Promise<Digest> {
  const { totals, rows } = await reportOutreach(db, reach, { ...days, groupBy: 'campaign' });
  const stuck = (await findAttention(db, reach, now)).items.filter(({ kind }) => kind !== 'unanswered');
  return {
    ...days,
    results: totals,
    campaigns: rows
      .toSorted((one, other) => movesIn(other) - movesIn(one))
      .slice(0, MOST_SHOWN.campaigns)
      .map(({ key, ...row }) => ({ campaignId: key, ...row })),
    unanswered: await findWaitingReplies(db, reach, now),
    changes: await findChanges(db, reach, events, MOST_SHOWN.changes),
    stuck: {
      count: stuck.length,
      items: stuck
        .slice(0, MOST_SHOWN.stuck)
        .map(({ kind, message, campaignId, userId }) => ({ kind, message, campaignId, userId })),
    },
  };
}
