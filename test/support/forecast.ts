import { DEFAULT_ASSUMPTIONS } from '../../core/outreach/forecast/assumptions.js';
import { outreachWorkloads } from '../../core/outreach/forecast/workloads.js';
import { outreachSettingsSchema } from '../../core/outreach/outreach.js';
import { numbered } from '../../core/outreach/sequence.js';
import { DEFAULT_PACE } from '../../core/pacing/pace.js';

/** Three hours before work begins. */
export const MONDAY = Date.parse('2027-03-01T06:00:00Z');

/** An account at the default pace that is past its warm-up and has spent nothing. */
export function accountLoad(fields) {
  return {
    pace: DEFAULT_PACE,
    timeZone: 'UTC',
    createdAt: new Date(0),
    isStopped: false,
    spentToday: { profile: 0, search: 0, invitation: 0, message: 0, engagement: 0 },
    week: [],
    pendingInvitations: 0,
    rests: {},
    ...fields,
  };
}

/** The workloads of an outreach campaign to strangers, by sender. */
export function campaignWork(jobId, leads, given, plan) {
  const settings = outreachSettingsSchema.parse(given);
  return outreachWorkloads(
    {
      jobId,
      settings: { ...settings, steps: numbered(settings.steps) },
      assumptions: DEFAULT_ASSUMPTIONS,
      senderIds: ['main'],
      leads,
      underWay: [],
      creditsLeft: 0,
      connectedShare: 0,
      ...plan,
    },
    MONDAY,
  );
}
