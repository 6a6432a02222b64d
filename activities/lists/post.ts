import { AndanteError, type Problem } from '../../core/errors.js';
import type { Done, StepResult } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { openFieldsOf } from '../../core/lists/filling.js';
import { PAGE_SIZES } from '../../core/lists/page-sizes.js';
import { markKeyOf, saveMark } from '../../core/lists/store/source-marks.js';
import { addCandidateFields } from '../../core/lists/store/source-people.js';
import { fieldsOf, type PostPart, type Responder } from '../../core/people/post.js';
import { isOwner } from '../../core/people/save-profile.js';
import { findByIds } from '../../core/people/store/people.js';
import { type Coverage, joinCoverage } from '../../core/results/coverage.js';
import type { RespondersPage } from '../../linkedin/provider.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { collectPage, hasRoom, type Pages } from './collect-cards.js';
import {
  afterPost,
  isEmpty,
  type Place,
  type PostState,
  partsOf,
  postResponders,
  postsToRead,
  type Reading,
} from './post-place.js';

const NO_SUCH_POST = new AndanteError(
  'not_found',
  'The post is hidden from this account, or does not exist.',
  'Check the URL by opening it in a browser.',
).toProblem();

export function openPost(locked: Locked): Promise<Done<PostState>> {
  return postResponders.open(locked);
}

/** An author's post that has been read in full is marked, so that later runs pass over it until it has more responses. */
export async function closePost(locked: Locked): Promise<StepResult<PostState>> {
  const { tx, job } = locked;
  const { input, place } = postResponders.load(locked);
  const [post] = postsToRead(input, place) ?? [];
  const { hasMore } = (await postResponders.open(locked)).result;
  if (!post || hasMore.comments || hasMore.reactions) return STALE;
  const wasRead =
    partsOf(input).every((part) => !place[part].problem) && (await hasRoom(locked, input.maxResults));
  if (input.author && wasRead)
    await saveMark(tx, markKeyOf(job, [post.urn, partsOf(input)]), { total: post.responses, readAt: tx.now });
  return postResponders.moveTo(locked, afterPost(input, place));
}

/** The author's mark is the time of the last run that left nothing unread, from which the next run counts what is new. */
export async function finishPost(locked: Locked): Promise<Done<void>> {
  const { tx, job } = locked;
  const { input, place } = postResponders.load(locked);
  const hasFailures = place.summary?.missing.some(({ reason }) => reason === 'failed');
  if (input.author && !hasFailures && (await hasRoom(locked, input.maxResults)))
    await saveMark(tx, markKeyOf(job, input.author), { total: null, readAt: job.createdAt });
  return postResponders.finish(locked);
}

function isSame(one: Responder, other: Pick<Responder, 'memberId' | 'publicId'>): boolean {
  return one.memberId ? one.memberId === other.memberId : one.publicId === other.publicId;
}

/** One lead can come from a comment and from a reaction, and a campaign may have taken them in between. */
async function collectResponders(
  locked: Locked,
  { urn, part, coverage }: { urn: string; part: PostPart; coverage: Coverage },
  { items, nextStart }: RespondersPage,
): Promise<Pages> {
  const { tx, job, account } = locked;
  const { input, place } = postResponders.load(locked);
  const addFields = await openFieldsOf(tx, input.listId);
  const cards = items
    .filter((one, at) => items.findIndex((other) => isSame(one, other)) === at)
    .filter((one) => !isOwner(account, one) && one.memberId !== place.author?.memberId)
    .map((one) => ({ ...one, fields: fieldsOf(urn, part, one) }));
  const pages = await collectPage(locked, place[part], {
    query: [urn, part],
    cards,
    coverage,
    isLast: nextStart === null,
    most: input.maxResults,
  });
  const people = await findByIds(tx.db, account.tenantId, cards);
  const more = cards.flatMap((card) => {
    const person = people.find((one) => isSame(card, one));
    return person ? { personId: person.id, fields: card.fields } : [];
  });
  await addFields(more);
  await addCandidateFields(tx, job.id, more);
  return pages;
}

async function collectPart(opened: Locked, part: PostPart): Promise<Plan<PostState>> {
  const { input, place } = postResponders.load(opened);
  const [post] = postsToRead(input, place) ?? [];
  const reading = place[part];
  const { start, token } = reading;
  if (!post || start === null || !(await postResponders.open(opened)).result.hasMore[part]) return STALE;
  const urn = reading.urn ?? post.urn;
  const failed = (problem: Problem): Place => ({
    ...place,
    [part]: { ...reading, start: null, problem },
  });
  return postResponders.plan(opened, {
    budget: 'search',
    key: `${part}:${urn}:${start}`,
    isDispensable: true,
    otherwise: failed,
    async perform(linkedin) {
      const page = await linkedin[part](urn, { start, count: PAGE_SIZES.responders, token });
      return async (locked) => {
        if (!page) return failed(NO_SUCH_POST);
        const coverage = joinCoverage(reading.coverage, page.coverage);
        const pages = await collectResponders(locked, { urn: post.urn, part, coverage }, page);
        const total = locked.job.done + Math.max(0, (page.total ?? 0) - (page.nextStart ?? Infinity));
        updateJob(locked.tx, locked.job, { total: Math.min(total, input.maxResults) });
        return {
          ...place,
          [part]: { ...reading, ...pages, start: page.nextStart, token: page.token, coverage },
        };
      };
    },
    repeats: ({ hasMore }) => hasMore[part],
  });
}

export function collectCommenters(locked: Locked): Promise<Plan<PostState>> {
  return collectPart(locked, 'comments');
}

export function collectReactors(locked: Locked): Promise<Plan<PostState>> {
  return collectPart(locked, 'reactions');
}

export function findPostThread(opened: Locked): Plan<PostState> {
  const { input, place } = postResponders.load(opened);
  const [post] = postsToRead(input, place) ?? [];
  if (!post) return STALE;
  return postResponders.plan(opened, {
    budget: 'other',
    key: `thread:${post.urn}`,
    isDispensable: true,
    otherwise: () => ({ ...place, thread: null }),
    async perform(linkedin) {
      const thread = await linkedin.postThread(post.urn);
      const again = (part: PostPart): Reading =>
        thread && thread.urn !== post.urn && isEmpty(place[part])
          ? { start: 0, urn: thread.urn }
          : place[part];
      return async () => ({ ...place, thread, comments: again('comments'), reactions: again('reactions') });
    },
  });
}
