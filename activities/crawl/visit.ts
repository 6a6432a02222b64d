import { assessorOf } from '../../core/crawl/assess.js';
import { type CrawlState, nextReadOf } from '../../core/crawl/order.js';
import { usableProfile } from '../../core/crawl/state.js';
import type { Crawl } from '../../core/crawl/store/crawls.js';
import type { EntryRow, Pending } from '../../core/crawl/store/frontier.js';
import type { Done } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import type { Profile } from '../../core/people/person.js';
import { isOwner, saveCards, saveProfile, saveProfileAndSidebar } from '../../core/people/save-profile.js';
import { withoutErased } from '../../core/people/store/erased.js';
import type { Person } from '../../core/people/store/people.js';
import type { StoredProfile } from '../../core/people/store/profiles.js';
import { saveAlsoViewed } from '../../core/people/store/profiles.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import type { Dependencies } from '../dependencies.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan, Recorder } from '../jobs/step.js';
import { readProfile } from '../people/read-profile.js';
import {
  amendEntry,
  type CrawlContext,
  changeCrawl,
  crawlWork,
  notePlaces,
  passOver,
  settingsOf,
} from './context.js';
import { discover } from './discover.js';
import { frontierOf } from './state.js';

interface Visit {
  personId: string;
  profile: Profile;
  /** Null if it could not be read, and undefined if the crawl did not ask for it. */
  sidebar: Person[] | null | undefined;
  /** `reused` needed no request. `known` is someone whom an earlier crawl into the same list has visited. */
  how: 'read' | 'reused' | 'known';
}

function countVisit(context: CrawlContext, entry: EntryRow, { profile, how }: Visit): void {
  const { counts, findings } = context.crawl;
  if (how === 'known') {
    findings.known = (findings.known ?? 0) + 1;
    return;
  }
  counts.visited++;
  counts.reused += Number(how === 'reused');
  counts.elsewhere += Number(context.isElsewhere(entry, profile.location));
  if (profile.incomplete.length > 0) findings.incompleteProfiles = (findings.incompleteProfiles ?? 0) + 1;
}

/** Someone who was visited before is in the frontier again only to be followed, and is not counted twice. */
function recordVisit(locked: Locked, visit: Visit): Promise<Done<CrawlState>> {
  const { personId, profile, sidebar } = visit;
  return changeCrawl(locked, [personId, ...(sidebar ?? []).map(({ id }) => id)], async (context) => {
    const { account, crawl, settings, change } = context;
    const entry = change.entryOf(personId);
    // The read may have shown this to be someone already visited under another id.
    if (!entry || (entry.state === 'visited' && entry.priority === null)) return;
    if (entry.source === 'search') notePlaces(context, [profile]);
    if (entry.state !== 'visited') countVisit(context, entry, visit);
    crawl.failureStreak = 0;

    const isConnection = context.connectionIds.includes(personId);
    const isOwn = isOwner(account, profile);
    const isFollowed = sidebar !== undefined && context.leadsOnward(entry, profile);
    const showsConnections = isFollowed && settings.followConnections && (isConnection || isOwn);
    const visited = context.assess(
      { ...entry, state: 'visited', isFollowed, connectionsStart: showsConnections ? 0 : null },
      {
        headline: profile.headline,
        location: profile.location,
        profile,
        isConnection,
        isOwn,
        hasGoodReferrer: true,
      },
    );
    change.put(visited, profile);
    if (!isFollowed) return;
    if (sidebar) await discover(context, sidebar, { source: 'also_viewed', through: visited });
    else crawl.findings.withoutSidebar = (crawl.findings.withoutSidebar ?? 0) + 1;
  });
}

async function recordStored(
  locked: Locked,
  { personId }: Pending,
  { profile, alsoViewed }: StoredProfile,
  how: Visit['how'],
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
    sidebar: alsoViewed && saved.map(({ person }) => person),
    how,
  });
}

/** An earlier visit stands, even if the profile cannot be read now. */
function leaveFrontier(entry: EntryRow, state: 'hidden' | 'failed'): Partial<EntryRow> {
  return entry.state === 'visited' ? { priority: null } : { priority: null, state, reason: null };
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
    return recordStored(locked, entry, { ...stored, alsoViewed }, 'read');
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
      changeCrawl(locked, [entry.personId], (context) => {
        amendEntry(context, entry.personId, (current) => leaveFrontier(current, 'hidden'));
        context.crawl.counts.hidden++;
      });
  }
  const { profile } = read;
  const alsoViewed = assessorOf(settings, opened.crawl.findings, opened.tx.now).leadsOnward(entry, profile)
    ? await linkedin.alsoViewed(profile).catch(async (error: unknown) => {
        // So that the next try need not read the profile again.
        await store.transact((tx) => saveProfile(tx, opened.account, read, entry.personId));
        throw error;
      })
    : undefined;
  return async (locked) => {
    const { person, sidebar } = await saveProfileAndSidebar(
      locked.tx,
      locked.account,
      read,
      entry.personId,
      alsoViewed ?? null,
    );
    return recordVisit(locked, {
      personId: person.id,
      profile,
      sidebar: alsoViewed && sidebar.map((saved) => saved.person),
      how: 'read',
    });
  };
}

/** Visits the first person in the frontier. */
export async function visitNextProfile(locked: Locked): Promise<Plan<CrawlState>> {
  const frontier = await frontierOf(locked);
  const { crawl, first: entry, isKnown, state } = frontier;
  if (!entry || nextReadOf(state) !== 'profile') return STALE;
  const stored = usableProfile(locked.job, frontier, locked.tx.now);
  if (stored?.isEnough)
    return {
      kind: 'sessionless',
      tries: 1,
      perform: async () => (current) => recordStored(current, entry, stored, isKnown ? 'known' : 'reused'),
    };
  // A return to someone is a request of its own against the cap, whereas a retry keeps its key.
  const what = entry.state === 'visited' ? 'sidebar' : 'profile';
  return {
    ...crawlWork(locked, 'profile', `${what}:${entry.personId}`),
    perform: (linkedin: LinkedIn, dependencies: Dependencies) =>
      stored
        ? readSidebarOf(linkedin, entry, stored)
        : visit(linkedin, dependencies, { ...locked, crawl }, entry),
    // With the profile stored, only the sidebar is missing, and a visit stands without it.
    giveUp: (current, problem) =>
      stored
        ? recordStored(current, entry, stored, 'read')
        : passOver(current, problem, entry.personId, (unread) => leaveFrontier(unread, 'failed')),
    repeats: (next) => nextReadOf(next) === 'profile' && !next.first?.isStored,
  };
}
