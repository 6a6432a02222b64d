import { isDeepStrictEqual } from 'node:util';
import { hasApprovedActions } from '../actions/store/actions.js';
import { durationMs } from '../duration.js';
import { AndanteError } from '../errors.js';
import { inputOf } from '../jobs/inputs.js';
import { listFilledBy } from '../jobs/job.js';
import { endOfPause } from '../jobs/status.js';
import type { Job } from '../jobs/store/jobs.js';
import { classOf } from '../jobs/wait-reasons.js';
import { stepsAfterAsk } from '../outreach/expected-fields.js';
import type { OutreachSettings } from '../outreach/outreach.js';
import { outreachInputSchema } from '../outreach/outreach.js';
import { placesOf, variantsOf } from '../outreach/sequence.js';
import { STEP_KINDS } from '../outreach/step-kinds.js';
import { findCampaignsFedBy } from '../outreach/store/campaigns.js';
import type { Db } from '../store/database.js';
import { type Subject, sourceFor } from '../wording/trust.js';

// What a key with the scope `write_with_approval` may not do, though its routes are open to it: cause a write, or weaken a safeguard.

function forbidden(message: string): AndanteError {
  return new AndanteError('forbidden', message, 'Ask the owner to do it.');
}

const usualSettings = ({ steps, removedSteps }: OutreachSettings): OutreachSettings =>
  outreachInputSchema.parse({ steps, removedSteps });

/** The safeguards that are weaker than in `usual`. */
function weakened(settings: OutreachSettings, usual: OutreachSettings): (keyof OutreachSettings)[] {
  const [floor, usualFloor, { pace }] = [settings.acceptanceFloor, usual.acceptanceFloor, settings];
  const limit = (most: number | null | undefined): number => most ?? Infinity;
  const trusts = (subject: Subject): boolean =>
    !['neither', sourceFor(subject, usual.trust)].includes(sourceFor(subject, settings.trust));
  return Object.entries({
    exclusive: usual.exclusive && !settings.exclusive,
    cooldownDays: settings.cooldownDays < usual.cooldownDays,
    forgetRepliesAfterDays: limit(settings.forgetRepliesAfterDays) < limit(usual.forgetRepliesAfterDays),
    trust: trusts('name') || trusts('job'),
    maxPerCompany: limit(settings.maxPerCompany) > limit(usual.maxPerCompany),
    maxInMailCredits: settings.maxInMailCredits > usual.maxInMailCredits,
    stopCompanyOnReply: usual.stopCompanyOnReply && !settings.stopCompanyOnReply,
    acceptanceFloor:
      floor.rate < usualFloor.rate ||
      floor.minInvitations > usualFloor.minInvitations ||
      durationMs(floor.after) > durationMs(usualFloor.after),
    pace:
      limit(pace.dailyLimit) > limit(usual.pace.dailyLimit) ||
      (pace.minGapSeconds ?? 0) < (usual.pace.minGapSeconds ?? 0) ||
      (usual.pace.workingHours && !isDeepStrictEqual(pace.workingHours, usual.pace.workingHours)),
    approval: settings.approval !== 'all',
  }).flatMap(([name, isWeaker]) => (isWeaker ? (name as keyof OutreachSettings) : []));
}

/** Compares a new campaign with the defaults, and an edit with the campaign's current settings. */
export function assertKeepsSafeguards(settings: OutreachSettings, before = usualSettings(settings)): void {
  const names = weakened(settings, before);
  if (names.length > 0) throw forbidden(`This key cannot weaken a safeguard: ${names.join(', ')}.`);
}

/** An agent's copy of a campaign has each safeguard at least at its default. */
export function withSafeguards(settings: OutreachSettings): OutreachSettings {
  const usual = { ...usualSettings(settings), approval: 'all' as const };
  return { ...settings, ...Object.fromEntries(weakened(settings, usual).map((name) => [name, usual[name]])) };
}

/** This applies to a draft too, because its owner could start it without seeing that the texts have changed. */
export function assertEveryStepIsApproved(campaign: Job): void {
  if (inputOf(campaign, 'outreach').approval !== 'all')
    throw forbidden('This campaign sends without approval, so this key cannot change or start it.');
}

/** An answer lets a lead go on, so whatever follows a question must wait for the owner. With `approval: true`, only a step with a text does. */
export function assertAgentMayAnswer(campaign: Job): void {
  const { approval, steps } = inputOf(campaign, 'outreach');
  if (approval === 'all') return;
  if (!approval)
    throw forbidden('This campaign sends without approval, so this key cannot answer its questions.');
  const places = placesOf(steps);
  const afterAsk = stepsAfterAsk(places);
  const unasked = [...places.values()].find(
    ({ id, step }) => afterAsk.has(id) && STEP_KINDS[step.type].action && variantsOf(step).length === 0,
  );
  if (unasked)
    throw forbidden(
      `Step ${unasked.position} has no text and would be taken without approval, so this key can answer only if the campaign's approval is "all".`,
    );
}

export async function assertAgentMayStart(db: Db, draft: Job): Promise<void> {
  if (draft.kind === 'crawl') return assertFeedsNoCampaign(db, listFilledBy(draft));
  assertEveryStepIsApproved(draft);
  assertKeepsSafeguards(inputOf(draft, 'outreach'));
}

export function assertEndsNoPauseSooner(job: Job, until: Date | null): void {
  if (job.status === 'paused' && (until?.getTime() ?? Infinity) < endOfPause(job))
    throw forbidden('This key cannot shorten a pause.');
}

type NamedList = { id: string } | { sourceJobId: string };

export async function feedsUnapprovedCampaign(db: Db, list: NamedList): Promise<boolean> {
  const fed = await findCampaignsFedBy(db, list);
  return fed.some((campaign) => inputOf(campaign, 'outreach').approval !== 'all');
}

export async function assertFeedsNoCampaign(db: Db, list: NamedList): Promise<void> {
  if (await feedsUnapprovedCampaign(db, list))
    throw forbidden('This key cannot add leads to a campaign that sends without approval.');
}

/** A row's values go into the texts of every campaign on its list, even of a draft or of one that runs again later. */
export function assertAgentMayChangeRow(campaigns: readonly Job[]): void {
  if (campaigns.some((campaign) => inputOf(campaign, 'outreach').approval !== 'all'))
    throw forbidden(
      'A campaign on this list sends without approval, so this key cannot add or change its leads.',
    );
}

/** The owner's program stops people and writes to them by their external ids. A freed id could be given to someone else. */
export function assertFreesNoExternalId({ externalIds }: { externalIds: readonly string[] }): void {
  if (externalIds.length > 0) throw forbidden("This key cannot remove a person's external ids.");
}

async function assertResumesNoWrite(db: Db, job: Job): Promise<void> {
  await assertFeedsNoCampaign(db, listFilledBy(job));
  const isUnasked =
    job.kind === 'outreach' &&
    (inputOf(job, 'outreach').approval !== 'all' || (await hasApprovedActions(db, job.id)));
  if (isUnasked || job.kind === 'action' || job.kind === 'lead')
    throw forbidden('This key cannot resume this job, because it would send without approval.');
  if (job.waiting && classOf(job.waiting.reason) === 'brake')
    throw forbidden('The campaign has paused itself, and only its owner can resume it.');
}

export async function assertAgentMayControl(
  db: Db,
  job: Job,
  command: 'pause' | 'resume' | 'cancel',
): Promise<void> {
  if (command === 'resume') return assertResumesNoWrite(db, job);
  if (job.kind === 'inbox' || job.kind === 'ban_lookup')
    throw forbidden(
      'This key cannot pause or cancel a safeguard, such as the inbox sync or a do-not-contact lookup.',
    );
}

/** The digest is how the owner hears what an agent has left waiting. */
export function assertKeepsDigest({ enabled }: { enabled?: boolean }): void {
  if (enabled === false)
    throw forbidden('This key may change the time of the daily digest, but not turn it off.');
}
