import { updateAction } from '../../core/actions/store/actions.js';
import { AndanteError } from '../../core/errors.js';
import { savePerson } from '../../core/people/identity.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { optional } from '../../linkedin/strategies.js';
import { readProfile } from '../people/read-profile.js';
import type { Attempt, Outcome } from './handler.js';

const UNKNOWN_AUTHOR = new AndanteError(
  'unknown_author',
  'LinkedIn does not say who wrote this post, so Andante cannot check it against the do-not-contact list.',
  'Give the URL from "Copy link to post", which names its author.',
);

/** LinkedIn's word comes first. Without it, the post's URL names a member or a company. */
export async function findAuthor({ linkedin, action: { options } }: Attempt): Promise<Outcome> {
  const author = await optional(linkedin.postAuthor(options.postUrn ?? ''), ['unexpected', 'not_accessible']);
  const named =
    !author && options.authorSlug ? await readProfile(linkedin, { publicId: options.authorSlug }, {}) : null;
  return async ({ tx, account, action }) => {
    const person = named
      ? await saveProfile(tx, account, named)
      : author && 'person' in author && (await savePerson(tx, account.tenantId, author.person));
    if (person) return void (await updateAction(tx, action, { personId: person.id }));
    if (!author && !options.authorSlug) return { status: 'failed', error: UNKNOWN_AUTHOR.toProblem() };
    await updateAction(tx, action, {
      options: JSON.stringify({
        ...action.options,
        author: author && 'company' in author ? author.company : {},
      }),
    });
    return undefined;
  };
}
