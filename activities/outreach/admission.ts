import { randomUUID } from 'node:crypto';
import { type Job, updateJob } from '../../core/jobs/store/jobs.js';
import { type ListedLead, listLeads } from '../../core/lists/store/lists.js';
import { createLeadJob } from '../../core/outreach/create.js';
import { endingColumns } from '../../core/outreach/lead-ending.js';
import type { OutreachSettings } from '../../core/outreach/outreach.js';
import { FIRST_STEP } from '../../core/outreach/sequence.js';
import { type Outreach, updateOutreach } from '../../core/outreach/store/campaigns.js';
import { findObstacles, findTies } from '../../core/outreach/store/eligibility.js';
import { findLead, insertLead, type OpenLead } from '../../core/outreach/store/leads.js';
import { findProfile, findRelationship } from '../../core/people/store/profiles.js';
import type { Tx } from '../../core/store/store.js';
import { DAY } from '../../core/time.js';

export interface CampaignContext {
  tx: Tx;
  job: Job;
  outreach: Outreach;
  settings: OutreachSettings;
}

export type AdmissionStop = 'no_room' | 'list_ended' | 'more_to_look_at';

/** Leads of one sender that may stand before its gate. With approval there are more, so that they can be reviewed together. */
const ROOM = { usual: 3, withApproval: 50 };
const MOST_OPEN_PER_SENDER = 1000;
const LEADS_PER_LOOK = 50;
const PROFILE_FRESH_MS = 7 * DAY;

async function admit(
  { tx, job }: CampaignContext,
  { personId, facts, seq }: ListedLead,
  accountId: string,
): Promise<void> {
  const jobId = randomUUID();
  const stored = await findProfile(tx.db, personId);
  const isFresh = stored !== undefined && tx.now.getTime() - stored.readAt.getTime() < PROFILE_FRESH_MS;
  const profileRead = isFresh && (await findRelationship(tx.db, accountId, personId)) !== undefined;
  await createLeadJob(tx, job, jobId, accountId);
  await insertLead(tx, {
    id: randomUUID(),
    campaignId: job.id,
    personId,
    accountId,
    jobId,
    facts,
    leadSeq: seq,
    status: 'active',
    atGate: true,
    stepId: FIRST_STEP,
    profileRead,
  });
}

/** Takes leads from the list while a sender has room, and says what stopped it. */
export async function takeFromList(
  context: CampaignContext,
  open: readonly OpenLead[],
): Promise<AdmissionStop> {
  const { tx, job, outreach, settings } = context;
  const room = new Map(
    outreach.senderIds.map((id) => {
      const own = open.filter(({ accountId }) => accountId === id);
      return [
        id,
        Math.min(
          ROOM[settings.approval ? 'withApproval' : 'usual'] - own.filter(({ atGate }) => atGate).length,
          MOST_OPEN_PER_SENDER - own.length,
        ),
      ];
    }),
  );
  const roomiest = (): string | undefined =>
    [...room].filter(([, left]) => left > 0).sort((first, second) => second[1] - first[1])[0]?.[0];
  const { rows, nextCursor } = await listLeads(tx.db, outreach.listId, {
    cursor: outreach.admittedThrough,
    limit: roomiest() ? LEADS_PER_LOOK : 1,
  });
  if (rows.length === 0) return 'list_ended';
  if (!roomiest()) return 'no_room';

  const personIds = rows.map(({ personId }) => personId);
  const obstacles = await findObstacles(
    tx.db,
    { tenantId: job.tenantId, campaignId: job.id, senderIds: outreach.senderIds, settings, now: tx.now },
    personIds,
  );
  const ties = await findTies(tx.db, outreach.senderIds, personIds);
  let [taken, skipped] = [0, 0];
  for (const row of rows) {
    const reason = obstacles.get(row.personId);
    const senderId = roomiest() && (ties.get(row.personId)?.accountId ?? roomiest());
    if (reason) {
      // The owner may have stopped this very lead before its turn came.
      if (!(await findLead(tx.db, { campaignId: job.id, personId: row.personId }))) {
        await insertLead(tx, {
          id: randomUUID(),
          campaignId: job.id,
          personId: row.personId,
          facts: row.facts,
          leadSeq: row.seq,
          stepId: FIRST_STEP,
          ...endingColumns(tx, { status: 'skipped', reason }),
        });
        skipped++;
      }
    } else if (senderId) {
      await admit(context, row, senderId);
      room.set(senderId, (room.get(senderId) ?? 0) - 1);
    } else break;
    taken++;
  }
  await updateOutreach(tx, outreach, {
    admitted: outreach.admitted + taken,
    admittedThrough: rows[taken - 1]?.seq,
  });
  if (skipped > 0) updateJob(tx, job, { done: job.done + skipped });
  if (taken < rows.length) return 'no_room';
  return nextCursor ? 'more_to_look_at' : 'list_ended';
}
