import { AndanteError, type Problem } from '../../core/errors.js';
import type { Done } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import type { InputOf } from '../../core/jobs/inputs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { openFieldsOf } from '../../core/lists/filling.js';
import { PAGE_SIZES } from '../../core/lists/page-sizes.js';
import { fieldsOf, POST_PARTS, type PostPart, type Responder } from '../../core/people/post.js';
import { isOwner } from '../../core/people/save-profile.js';
import { findByIds } from '../../core/people/store/people.js';
import { type Coverage, joinCoverage, missingFrom } from '../../core/results/coverage.js';
import { leftOutByLimit } from '../../core/results/left-out.js';
import type { Missing } from '../../core/results/missing.js';
import { counted } from '../../core/text.js';
import type { PostThread } from '../../linkedin/provider.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { BulkRead, collectCards } from './bulk-read.js';

type Input = InputOf<'post_responders'>;

interface Reading {
  start: number | null;
  token?: string | null;
  /** Set if it is read under another id than the post's. */
  urn?: string;
  coverage?: Coverage;
  problem?: Problem;
}

interface Place extends Record<PostPart, Reading> {
  /** Null if the post itself could not be read. */
  thread?: PostThread | null;
}

export interface PostState {
  hasMore: Record<PostPart, boolean>;
  /** A part came back empty, and the post itself has yet to be asked why. */
  mayHaveOtherId: boolean;
}

const NO_SUCH_POST = new AndanteError(
  'not_found',
  'LinkedIn shows this account no such post.',
  'Check the address by opening it in a browser.',
).toProblem();

const partsOf = (input: Input): PostPart[] => POST_PARTS.filter((part) => input[part]);
const isEmpty = ({ start, coverage }: Reading): boolean => start === null && !coverage?.given;

function stateOf(input: Input, place: Place, { job }: Locked): PostState {
  const hasMore = (part: PostPart): boolean =>
    input[part] && place[part].start !== null && job.done < input.maxResults;
  return {
    hasMore: { comments: hasMore('comments'), reactions: hasMore('reactions') },
    mayHaveOtherId: place.thread === undefined && partsOf(input).some((part) => isEmpty(place[part])),
  };
}

function missingOf(input: Input, place: Place): Missing[] {
  const missing = partsOf(input).flatMap((part): Missing[] => {
    const { coverage, problem } = place[part];
    if (problem) return [{ reason: 'failed', message: `Not all ${part} could be read. ${problem.message}` }];
    const counted = place.thread?.[part];
    return counted && isEmpty(place[part])
      ? [{ reason: 'withheld', message: `The post has ${counted} ${part}, and LinkedIn gave none.` }]
      : missingFrom(coverage, part);
  });
  const isInDoubt = place.thread === null && partsOf(input).every((part) => isEmpty(place[part]));
  return isInDoubt
    ? [
        ...missing,
        { reason: 'failed', message: 'Nobody came, and the post itself could not be read. It may be gone.' },
      ]
    : missing;
}

const postResponders = new BulkRead<'post_responders', Place, PostState>({
  kind: 'post_responders',
  start: { comments: { start: 0 }, reactions: { start: 0 } },
  stateOf,
  resultOf: (input, place, { job }) => ({
    leads: job.done,
    ...Object.fromEntries(partsOf(input).map((part) => [part, place[part].coverage?.given ?? 0])),
    missing: missingOf(input, place),
    leftOut:
      job.done < input.maxResults ? [] : leftOutByLimit(counted(input.maxResults, 'person', 'people'), null),
  }),
  failureOf(input, place) {
    const parts = partsOf(input).map((part) => place[part]);
    return parts.every((reading) => isEmpty(reading) && reading.problem) ? parts.at(-1)?.problem : undefined;
  },
});

export function openPost(locked: Locked): Promise<Done<PostState>> {
  return postResponders.open(locked);
}

export function finishPost(locked: Locked): Promise<Done<void>> {
  return postResponders.finish(locked);
}

/** One lead can come from a comment and from a reaction, and a campaign may have taken them in between. */
async function collectResponders(
  locked: Locked,
  input: Input,
  part: PostPart,
  responders: Responder[],
): Promise<void> {
  const { tx, account } = locked;
  const addFields = await openFieldsOf(tx, input.listId);
  const cards = responders
    .filter(
      (one, place) => !isOwner(account, one) && responders.findIndex((other) => isSame(one, other)) === place,
    )
    .map((one) => ({ ...one, fields: fieldsOf(input.post, part, one) }));
  await collectCards(locked, cards, input.maxResults);
  const people = await findByIds(tx.db, account.tenantId, cards);
  await addFields(
    cards.flatMap((card) => {
      const person = people.find((one) => isSame(card, one));
      return person ? { personId: person.id, fields: card.fields } : [];
    }),
  );
}

function isSame(one: Responder, other: Pick<Responder, 'memberId' | 'publicId'>): boolean {
  return one.memberId ? one.memberId === other.memberId : one.publicId === other.publicId;
}

function collectPart(opened: Locked, part: PostPart): Plan<PostState> {
  const { input, place } = postResponders.load(opened);
  const reading = place[part];
  const { start, token, urn = input.post } = reading;
  if (start === null || !stateOf(input, place, opened).hasMore[part]) return STALE;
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
        await collectResponders(locked, input, part, page.items);
        const total = locked.job.done + Math.max(0, (page.total ?? 0) - (page.nextStart ?? Infinity));
        updateJob(locked.tx, locked.job, { total: Math.min(total, input.maxResults) });
        const coverage = joinCoverage(reading.coverage, page.coverage);
        return { ...place, [part]: { ...reading, start: page.nextStart, token: page.token, coverage } };
      };
    },
    repeats: ({ hasMore }) => hasMore[part],
  });
}

export function collectCommenters(locked: Locked): Plan<PostState> {
  return collectPart(locked, 'comments');
}

export function collectReactors(locked: Locked): Plan<PostState> {
  return collectPart(locked, 'reactions');
}

export function findPostThread(opened: Locked): Plan<PostState> {
  const { input, place } = postResponders.load(opened);
  return postResponders.plan(opened, {
    budget: 'other',
    key: 'thread',
    isDispensable: true,
    otherwise: () => ({ ...place, thread: null }),
    async perform(linkedin) {
      const thread = await linkedin.postThread(input.post);
      const again = (part: PostPart): Reading =>
        thread && thread.urn !== input.post && isEmpty(place[part])
          ? { start: 0, urn: thread.urn }
          : place[part];
      return async () => ({ thread, comments: again('comments'), reactions: again('reactions') });
    },
  });
}
