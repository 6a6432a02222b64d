import type { Refusal } from '../../core/crawl/crawl.js';
import { judgeOf } from '../../core/people/match/judge.js';
import type { Crawl } from '../../core/crawl/store/crawls.js';
import type { Pending } from '../../core/crawl/store/frontier.js';
import { updateEntry } from '../../core/crawl/store/frontier.js';
import type { Done } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import type { Degree, Profile } from '../../core/people/person.js';
import { isOwner, saveCards, saveProfile, saveProfileAndSidebar } from '../../core/people/save-profile.js';
import { withoutErased } from '../../core/people/store/erased.js';
import type { Person } from '../../core/people/store/people.js';
import type { StoredProfile } from '../../core/people/store/profiles.js';
import { findRelationship, saveAlsoViewed } from '../../core/people/store/profiles.js';
import { mainPosition } from '../../core/wording/main-position.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import type { Dependencies } from '../dependencies.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan, Recorder } from '../jobs/step.js';
import { readProfile } from '../people/read-profile.js';
import type { CrawlContext, CrawlState } from './context.js';
import {
  changeCrawl,
  crawlWork,
  frontierOf,
  isElsewhere,
  leadsOnward,
  notePlaces,
  passOver,
  settingsOf,
  usableProfile,
} from './context.js';
import { discover } from './discover.js';

interface Visit {
  personId: string;
  profile: Profile;
  /** How the account stands to them, if the visit told. */
  degree: Degree;
  /** Null if it was not read, or could not be. */
  sidebar: Person[] | null;
  reused: boolean;
}

function refusalByStanding({
  isOwn,
  degree,
  isOutside,
}: {
  isOwn: boolean;
  degree: Degree | undefined;
  isOutside: boolean;
}): Refusal | null {
  if (isOwn) return 'own_profile';
  if (degree === 1) return 'connection';
  return isOutside ? 'elsewhere' : null;
}

function recordVisit(
  locked: Locked,
  { personId, profile, degree: told, sidebar, reused }: Visit,
): Promise<Done<CrawlState>> {
  return changeCrawl(locked, [personId, ...(sidebar ?? []).map(({ id }) => id)], async (context) => {
    const { tx, job, account, crawl, settings, met } = context;
    const entry = met.find((one) => one.personId === personId);
    // The read may have shown this to be someone already visited under another id.
    if (!entry || entry.state === 'visited') return;
    const degree = told ?? (await findRelationship(tx.db, account.id, personId))?.degree;
    const isOwn = isOwner(account, profile);
    const { score, matched, ...verdict } = judgeOf(settings.match, tx.now)(profile.headline, profile);
    if (entry.source === 'search') notePlaces(context, [profile]);
    const isOutside = isElsewhere(context, entry, profile);
    if (isOutside) crawl.counts.elsewhere += 1;
    const reason = verdict.refusal ?? refusalByStanding({ isOwn, degree, isOutside });
    const lead = reason === null;
    const onward = leadsOnward(context, entry, profile);
    const showsConnections = onward && settings.followConnections && (degree === 1 || isOwn);
    await updateEntry(
      tx,
      { jobId: job.id, personId },
      { state: 'visited', score, matched, lead, reason, connectionsStart: showsConnections ? 0 : null },
    );
    crawl.counts.queued -= Number(entry.state === 'queued');
    crawl.counts.visited++;
    crawl.counts.reused += Number(reused);
    crawl.counts.leads += Number(lead);
    crawl.failureStreak = 0;
    const { findings } = crawl;
    if (profile.incomplete.length > 0) findings.incompleteProfiles = (findings.incompleteProfiles ?? 0) + 1;
    if (onward && !sidebar) findings.withoutSidebar = (findings.withoutSidebar ?? 0) + 1;
    if (onward && sidebar) await discover(context, sidebar, { source: 'also_viewed', through: entry });
    if (!lead) return;
    const position = mainPosition(profile);
    context.leads.push({ personId, company: position?.companyName ?? null, title: position?.title ?? null });
  });
}

async function recordStored(
  locked: Locked,
  { personId }: Pending,
  { profile, alsoViewed }: StoredProfile,
  reused: boolean,
): Promise<Done<CrawlState>> {
  const { tx, account } = locked;
  const saved = await saveCards(
    tx,
    account,
    (alsoViewed ?? []).filter((card) => !isOwner(account, card)),
  );
  return recordVisit(locked, {
    personId,
    profile,
    degree: null,
    sidebar: alsoViewed && saved.map(({ person }) => person),
    reused,
  });
}

async function leaveFrontier(
  { tx, job, crawl }: CrawlContext,
  { personId }: Pending,
  state: 'hidden' | 'failed',
): Promise<void> {
  await updateEntry(tx, { jobId: job.id, personId }, { state });
  crawl.counts.queued = Math.max(0, crawl.counts.queued - 1);
}

async function readSidebarOf(
  linkedin: LinkedIn,
  entry: Pending,
  stored: StoredProfile,
): Promise<Recorder<CrawlState>> {
  const alsoViewed = await linkedin.alsoViewed(stored.profile);
  return async (locked) => {
    const { tx, account } = locked;
    if (alsoViewed)
      await saveAlsoViewed(tx, entry.personId, await withoutErased(tx.db, account.tenantId, alsoViewed));
    return recordStored(locked, entry, { ...stored, alsoViewed }, false);
  };
}

async function visit(
  linkedin: LinkedIn,
  { store }: Dependencies,
  opened: Locked & { crawl: Crawl },
  entry: Pending,
): Promise<Recorder<CrawlState>> {
  const settings = settingsOf(opened);
  const read = await readProfile(linkedin, entry, { contact: settings.contactInfo });
  if (!read) {
    return (locked) =>
      changeCrawl(locked, [], async (context) => {
        await leaveFrontier(context, entry, 'hidden');
        context.crawl.counts.hidden++;
      });
  }
  const { profile } = read;
  const alsoViewed = leadsOnward({ settings, crawl: opened.crawl }, entry, profile)
    ? await linkedin.alsoViewed(profile).catch(async (error: unknown) => {
        // So that the next try need not read the profile again.
        await store.transact((tx) => saveProfile(tx, opened.account, read, entry.personId));
        throw error;
      })
    : null;
  return async (locked) => {
    const { person, sidebar } = await saveProfileAndSidebar(
      locked.tx,
      locked.account,
      read,
      entry.personId,
      alsoViewed,
    );
    return recordVisit(locked, {
      personId: person.id,
      profile,
      degree: profile.degree,
      sidebar: alsoViewed && sidebar.map((saved) => saved.person),
      reused: false,
    });
  };
}

/** Visits the first person in the frontier, who must be at the depth that the workflow has come to. */
export async function visitNextProfile(
  locked: Locked,
  { depth }: { depth: number },
): Promise<Plan<CrawlState>> {
  const frontier = await frontierOf(locked);
  const { crawl, first: entry } = frontier;
  if (entry?.depth !== depth || crawl.counts.visited >= settingsOf(locked).maxProfiles) return STALE;
  const stored = usableProfile(locked, frontier);
  if (stored?.isEnough)
    return {
      kind: 'sessionless',
      tries: 1,
      perform: async () => (current) => recordStored(current, entry, stored, true),
    };
  return {
    ...crawlWork(locked, 'profile', `profile:${entry.personId}`),
    perform: (linkedin: LinkedIn, dependencies: Dependencies) =>
      stored
        ? readSidebarOf(linkedin, entry, stored)
        : visit(linkedin, dependencies, { ...locked, crawl }, entry),
    // With the profile stored, only the sidebar is missing, and a visit stands without it.
    giveUp: (current, problem) =>
      stored
        ? recordStored(current, entry, stored, false)
        : passOver(current, problem, (context) => leaveFrontier(context, entry, 'failed')),
    repeats: ({ visited, maxProfiles, nextDepth, isNextStored }) =>
      visited < maxProfiles && nextDepth === depth && !isNextStored,
  };
}
