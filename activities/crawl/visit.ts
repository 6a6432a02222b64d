import type { CrawlSettings, CrawlStep } from '../../core/crawl/crawl.js';
import { judgeHeadline } from '../../core/crawl/keywords.js';
import { type Entry, findEntries, updateEntry } from '../../core/crawl/store/entries.js';
import type { Problem } from '../../core/errors.js';
import { addLeads } from '../../core/lists/lists.js';
import type { PersonCard, Profile } from '../../core/people/person.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { withoutErased } from '../../core/people/store/erased.js';
import {
  findProfile,
  findRelationship,
  type StoredProfile,
  saveAlsoViewed,
} from '../../core/people/store/profiles.js';
import { DAY } from '../../core/time.js';
import { mainPosition } from '../../core/wording/main-position.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import type { Dependencies } from '../dependencies.js';
import { PATIENT_TRIES } from '../engine/failures.js';
import {
  type Locked,
  type LockedWithAccount,
  type Recorder,
  type Task,
  withAccount,
} from '../engine/task.js';
import { readProfile } from '../read-profile.js';
import { type CrawlContext, changingCrawl, countFailure, crawlTurn } from './context.js';
import { discover } from './discover.js';

interface Visit {
  personId: string;
  profile: Profile;
  alsoViewed: PersonCard[] | null;
  reused: boolean;
}

function leadsOnward(settings: CrawlSettings, entry: Entry, profile: Profile): boolean {
  const followed = entry.source === 'seed' || judgeHeadline(settings.match, profile.headline).follow;
  return followed && entry.depth < settings.maxDepth;
}

async function findUsableProfile(
  { tx, job, account, settings }: CrawlContext,
  entry: Entry,
): Promise<StoredProfile | undefined> {
  const stored = await findProfile(tx.db, entry.personId);
  if (!stored) return undefined;
  const isFresh =
    stored.readAt >= job.createdAt ||
    tx.now.getTime() - stored.readAt.getTime() < settings.reuseProfilesForDays * DAY;
  const hasContact =
    !settings.contactInfo || stored.profile.contact !== null || stored.readAt >= job.createdAt;
  // Another account's read does not say whether this one is connected to them.
  return isFresh && hasContact && (await findRelationship(tx.db, account.id, entry.personId))
    ? stored
    : undefined;
}

async function recordVisit(
  context: CrawlContext,
  { personId, profile, alsoViewed, reused }: Visit,
): Promise<void> {
  const { tx, job, account, crawl, settings } = context;
  const [entry] = await findEntries(tx.db, job.id, [personId]);
  // The read may have shown this to be someone already visited under another id.
  if (!entry || entry.state === 'visited') return;

  const degree = (await findRelationship(tx.db, account.id, personId))?.degree;
  const isOwner = profile.memberId === account.memberId;
  const { score, matched, lead: qualifies } = judgeHeadline(settings.match, profile.headline);
  const lead = qualifies && degree !== 1 && !isOwner;
  const onward = leadsOnward(settings, entry, profile);
  const showsConnections = onward && settings.followConnections && (degree === 1 || isOwner);
  await updateEntry(tx, entry, {
    state: 'visited',
    score,
    matched,
    lead,
    connectionsStart: showsConnections ? 0 : null,
  });
  if (lead) {
    const position = mainPosition(profile);
    const [company, title] = [position?.companyName ?? null, position?.title ?? null];
    await addLeads(tx, crawl.listId, [{ personId, company, title }]);
  }
  if (onward && alsoViewed) await discover(context, alsoViewed, { source: 'also_viewed', through: entry });
  crawl.counts.visited++;
  crawl.counts.reused += Number(reused);
  crawl.counts.leads += Number(lead);
  crawl.failureStreak = 0;
}

async function visit(
  linkedin: LinkedIn,
  { store }: Dependencies,
  context: CrawlContext,
  entry: Entry,
  stored?: StoredProfile,
): Promise<Recorder> {
  const { account, settings } = context;
  let { personId } = entry;
  let profile = stored?.profile;
  if (!profile) {
    const read = await readProfile(linkedin, entry, { contact: settings.contactInfo });
    if (!read) {
      return changingCrawl(async ({ tx, crawl }) => {
        await updateEntry(tx, entry, { state: 'hidden' });
        crawl.counts.hidden++;
      });
    }
    // Stored at once: if the sidebar then meets a 429, the next try need not read the profile again.
    ({ id: personId } = await store.transact((tx) => saveProfile(tx, account, read, entry.personId)));
    ({ profile } = read);
  }
  const alsoViewed = leadsOnward(settings, entry, profile)
    ? await linkedin.alsoViewed(profile.memberId)
    : null;
  return changingCrawl(async (current) => {
    if (alsoViewed)
      await saveAlsoViewed(
        current.tx,
        personId,
        await withoutErased(current.tx.db, account.tenantId, alsoViewed),
      );
    await recordVisit(current, { personId, profile, alsoViewed, reused: false });
  });
}

export async function visitTask(context: CrawlContext, entry: Entry): Promise<Task<CrawlStep>> {
  const stored = await findUsableProfile(context, entry);
  const recordStored = (profile: StoredProfile, reused: boolean): Recorder =>
    changingCrawl((current) => recordVisit(current, { ...profile, personId: entry.personId, reused }));

  if (stored && (stored.alsoViewed || !leadsOnward(context.settings, entry, stored.profile))) {
    const record = (locked: Locked): Promise<void> => recordStored(stored, true)(withAccount(locked));
    return { step: 'visitProfile', tries: 1, perform: async (): Promise<Recorder<Locked>> => record };
  }
  return {
    step: 'visitProfile',
    turn: crawlTurn(context, 'profile', `profile:${entry.personId}`),
    tries: PATIENT_TRIES,
    perform: (linkedin: LinkedIn, dependencies: Dependencies): Promise<Recorder> =>
      visit(linkedin, dependencies, context, entry, stored),
    giveUp(locked: LockedWithAccount, problem: Problem): Promise<void> {
      // Only the sidebar is missing, and a visit stands without it.
      if (stored) return recordStored(stored, false)(locked);
      return changingCrawl(async (current) => {
        await updateEntry(current.tx, entry, { state: 'failed' });
        await countFailure(current, problem);
      })(locked);
    },
  };
}
