import { durationMs } from '../../core/duration.js';
import { AndanteError } from '../../core/errors.js';
import { STALE } from '../../core/jobs/answer.js';
import { parseAuthor } from '../../core/lists/author.js';
import { DEFAULT_POSTS_WITHIN } from '../../core/lists/collect.js';
import { PAGE_SIZES } from '../../core/lists/page-sizes.js';
import { findMark, markKeyOf } from '../../core/lists/store/source-marks.js';
import type { Post } from '../../core/people/post.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { findPerson } from '../../core/people/store/people.js';
import { leftOutByLimit, leftOutIfAny } from '../../core/results/left-out.js';
import { requireCompany } from '../dossiers/read-company.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { readProfile } from '../people/read-profile.js';
import { type Place, type PostState, type PostToRead, partsOf, postResponders } from './post-place.js';

const NO_SUCH_AUTHOR = new AndanteError(
  'profile_not_accessible',
  "The author's profile is hidden from this account, or does not exist.",
  'Check the URL in a browser. For a company, give the URL of its page, which has /company/ in it.',
);

/**
 * A post gathers responses for days, so it stays new until a run has seen it at the age of `postsWithin`. That also covers the
 * time between two runs, however long it was. A new post is only read if its responses have changed since it last was.
 */
async function choosePosts(locked: Locked, feed: readonly Post[], memberId?: string): Promise<Place> {
  const { tx, job } = locked;
  const { input, place } = postResponders.load(locked);
  const lastRunAt = (await findMark(tx.db, markKeyOf(job, input.author)))?.readAt ?? job.createdAt;
  const newSince = lastRunAt.getTime() - durationMs(input.postsWithin ?? DEFAULT_POSTS_WITHIN);
  const isNew = ({ postedAt }: Post): boolean => Date.parse(postedAt) >= newSince;
  const own = feed.filter(({ repost }) => !repost);
  const posts: PostToRead[] = [];
  for (const { urn, likes, comments } of own.filter(isNew)) {
    const counts = partsOf(input).map((part) => (part === 'comments' ? comments : likes));
    const responses = counts.includes(null)
      ? null
      : counts.reduce<number>((sum, count) => sum + (count ?? 0), 0);
    const mark = await findMark(tx.db, markKeyOf(job, [urn, partsOf(input)]));
    if (responses === null || responses !== (mark?.total ?? 0)) posts.push({ urn, responses });
  }
  const mayHaveMore = feed.length >= PAGE_SIZES.posts && feed.every(isNew);
  const leftOut = mayHaveMore
    ? leftOutByLimit(`${PAGE_SIZES.posts} posts`, null)
    : leftOutIfAny(own.filter((post) => !isNew(post)).length, 'older_posts');
  return { ...place, posts, author: { memberId, leftOut } };
}

/** A person's posts are listed by their member id, which costs a profile read unless it is stored. */
export async function findNewPosts(opened: Locked): Promise<Plan<PostState>> {
  const { input, place } = postResponders.load(opened);
  if (!input.author || place.posts) return STALE;
  const author = parseAuthor(input.author);
  if (author.kind === 'company')
    return postResponders.plan(opened, {
      budget: 'other',
      key: 'posts',
      async perform(linkedin) {
        const feed = await linkedin.companyPosts(
          await requireCompany(linkedin, author.company),
          PAGE_SIZES.posts,
        );
        return (locked) => choosePosts(locked, feed);
      },
    });

  const { person } = author;
  const knownId = person.memberId ?? (await findPerson(opened.tx.db, opened.job.tenantId, person))?.memberId;
  return postResponders.plan(opened, {
    budget: knownId ? 'other' : 'profile',
    key: 'posts',
    async perform(linkedin) {
      const read = knownId ? null : await readProfile(linkedin, person, {});
      const memberId = knownId ?? read?.profile.memberId;
      if (!memberId) throw NO_SUCH_AUTHOR;
      const feed = await linkedin.memberPosts(memberId, PAGE_SIZES.posts);
      return async (locked) => {
        if (read) await saveProfile(locked.tx, locked.account, read);
        return choosePosts(locked, feed, memberId);
      };
    },
  });
}
