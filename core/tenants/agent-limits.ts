import { hasApprovedActions } from '../actions/store/actions.js';
import { durationMs } from '../duration.js';
import { AndanteError } from '../errors.js';
import { listFilledBy } from '../jobs/job.js';
import type { Job } from '../jobs/store/jobs.js';
import type { OutreachSettings } from '../outreach/outreach.js';
import { outreachSettingsSchema } from '../outreach/outreach.js';
import { findCampaignsOnList } from '../outreach/store/campaigns.js';
import type { Db } from '../store/database.js';

// What a key with the scope `write_with_approval` may not do, though its routes are open to it: cause a write, or weaken a safeguard.

function forbidden(message: string): AndanteError {
  return new AndanteError('forbidden', message, 'Ask the owner to do it.');
}

export function assertKeepsSafeguards(settings: OutreachSettings): void {
  const usual = outreachSettingsSchema.parse({ steps: settings.steps });
  const [floor, usualFloor] = [settings.acceptanceFloor, usual.acceptanceFloor];
  const weakened = Object.entries({
    exclusive: !settings.exclusive,
    cooldownDays: settings.cooldownDays < usual.cooldownDays,
    forgetRepliesAfterDays: settings.forgetRepliesAfterDays !== null,
    trust: settings.trust !== usual.trust,
    acceptanceFloor:
      floor.rate < usualFloor.rate ||
      floor.minInvitations > usualFloor.minInvitations ||
      durationMs(floor.after) > durationMs(usualFloor.after),
  }).flatMap(([name, isWeaker]) => (isWeaker ? name : []));
  if (weakened.length > 0) throw forbidden(`This key cannot weaken a safeguard: ${weakened.join(', ')}.`);
}

/** New rows in a list go to every campaign that works from it. */
export async function assertFeedsNoCampaign(
  db: Db,
  list: { id: string } | { sourceJobId: string },
): Promise<void> {
  const fed = await findCampaignsOnList(db, list, { pausedToo: true });
  if (fed.some(({ input }) => (input as OutreachSettings).approval !== 'all'))
    throw forbidden('That would give new leads to a campaign that sends without approval.');
}

async function assertResumesNoWrite(db: Db, job: Job): Promise<void> {
  await assertFeedsNoCampaign(db, listFilledBy(job));
  const isUnasked =
    job.kind === 'outreach' &&
    ((job.input as OutreachSettings).approval !== 'all' || (await hasApprovedActions(db, job.id)));
  if (isUnasked || job.kind === 'action' || job.kind === 'lead')
    throw forbidden('Resuming this would send without approval.');
  if (job.waiting?.reason === 'low_acceptance')
    throw forbidden('The campaign has paused itself, and only its owner can overrule that.');
}

export async function assertAgentMayControl(
  db: Db,
  job: Job,
  command: 'pause' | 'resume' | 'cancel',
): Promise<void> {
  if (command === 'resume') return assertResumesNoWrite(db, job);
  if (job.kind === 'inbox' || job.kind === 'ban_lookup')
    throw forbidden('This job is a safeguard: it finds replies, or whom a ban means.');
}
