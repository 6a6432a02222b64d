// Where a job that collects responders stands. It reads one post, or each of an author's new posts in turn.
import type { Problem } from '../../core/errors.js';
import type { InputOf } from '../../core/jobs/inputs.js';
import { POST_PARTS, type PostPart } from '../../core/people/post.js';
import { type Coverage, missingFrom } from '../../core/results/coverage.js';
import { type LeftOut, leftOutByEarlyStop, leftOutByLimit } from '../../core/results/left-out.js';
import type { Missing } from '../../core/results/missing.js';
import { counted } from '../../core/text.js';
import type { PostThread } from '../../linkedin/provider.js';
import type { Locked } from '../jobs/lock.js';
import { BulkRead } from './bulk-read.js';
import { hasRoom, type Pages } from './collect-cards.js';

type Input = InputOf<'post_responders'>;

export interface Reading extends Pages {
  start: number | null;
  token?: string | null;
  /** Set if it is read under another id than the post's. */
  urn?: string;
  coverage?: Coverage;
  problem?: Problem;
}

export interface PostToRead {
  urn: string;
  /** How many responses the author's feed shows, if it tells. */
  responses: number | null;
}

/** What came of the posts that are done. */
interface Summary extends Record<PostPart, number> {
  posts: number;
  missing: Missing[];
  stoppedEarly: boolean;
  /** Set while every one of them has failed. */
  failure: Problem | null;
}

/** The readings and the thread are those of the first post that is still to be read. */
export interface Place extends Record<PostPart, Reading> {
  /** Null if the post itself could not be read. */
  thread?: PostThread | null;
  posts?: PostToRead[];
  summary?: Summary;
  /** An author's member id, if they are a person, and the posts of theirs that are not read. */
  author?: { memberId?: string; leftOut: LeftOut[] };
}

export interface PostState {
  lacksPosts: boolean;
  hasPost: boolean;
  hasMore: Record<PostPart, boolean>;
  /** A part came back empty, and the post itself has yet to be asked why. */
  mayHaveOtherId: boolean;
}

const UNREAD = { comments: { start: 0 }, reactions: { start: 0 }, thread: undefined };
const NO_POSTS: Summary = {
  posts: 0,
  comments: 0,
  reactions: 0,
  missing: [],
  stoppedEarly: false,
  failure: null,
};

export const partsOf = (input: Input): PostPart[] => POST_PARTS.filter((part) => input[part]);
export const isEmpty = ({ start, coverage }: Reading): boolean => start === null && !coverage?.given;

/** Nothing until an author's posts have been listed. */
export function postsToRead({ post }: Input, { posts }: Place): PostToRead[] | undefined {
  return posts ?? (post ? [{ urn: post, responses: null }] : undefined);
}

async function stateOf(input: Input, place: Place, locked: Locked): Promise<PostState> {
  const posts = postsToRead(input, place);
  const hasPost = Boolean(posts?.length);
  const mayTakeMore = hasPost && (await hasRoom(locked, input.maxResults));
  const hasMore = (part: PostPart): boolean =>
    mayTakeMore && input[part] && place[part].start !== null && !place[part].stoppedEarly;
  return {
    lacksPosts: !posts,
    hasPost,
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
      ? [{ reason: 'withheld', message: `The post has ${counted} ${part}, and LinkedIn returned none.` }]
      : missingFrom(coverage, part);
  });
  const isInDoubt = place.thread === null && partsOf(input).every((part) => isEmpty(place[part]));
  return isInDoubt
    ? [
        ...missing,
        {
          reason: 'failed',
          message:
            'LinkedIn returned no responses, and the post could not be read. It may have been deleted.',
        },
      ]
    : missing;
}

/** Adds the present post to the summary, and moves on to the next. */
export function afterPost(input: Input, place: Place): Place {
  const { summary = NO_POSTS } = place;
  const readings = partsOf(input).map((part) => place[part]);
  const hasFailed = readings.every((reading) => isEmpty(reading) && reading.problem);
  const haveAllFailed = hasFailed && (summary.posts === 0 || summary.failure !== null);
  const missing = [...summary.missing, ...missingOf(input, place)];
  return {
    ...place,
    ...UNREAD,
    posts: postsToRead(input, place)?.slice(1),
    summary: {
      posts: summary.posts + 1,
      comments: summary.comments + (place.comments.coverage?.given ?? 0),
      reactions: summary.reactions + (place.reactions.coverage?.given ?? 0),
      missing: [...new Map(missing.map((one) => [one.message, one])).values()],
      stoppedEarly: summary.stoppedEarly || readings.some(({ stoppedEarly }) => stoppedEarly),
      failure: (haveAllFailed && readings.at(-1)?.problem) || null,
    },
  };
}

export const postResponders = new BulkRead<'post_responders', Place, PostState>({
  kind: 'post_responders',
  start: UNREAD,
  stateOf,
  resultOf: async (input, { summary = NO_POSTS, author }, locked) => ({
    leads: locked.job.done,
    posts: summary.posts,
    ...Object.fromEntries(partsOf(input).map((part) => [part, summary[part]])),
    missing: summary.missing,
    leftOut: [
      ...((await hasRoom(locked, input.maxResults))
        ? []
        : leftOutByLimit(counted(input.maxResults, 'person', 'people'), null)),
      ...(summary.stoppedEarly ? [leftOutByEarlyStop(null)] : []),
      ...(author?.leftOut ?? []),
    ],
  }),
  failureOf: (_input, { summary }) => summary?.failure ?? undefined,
});
