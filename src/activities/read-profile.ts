import type { PersonRef } from '../domain/person.js';
import { LinkedInError } from '../linkedin/errors.js';
import type { LinkedIn, ProfileOptions, ProfileRead } from '../linkedin/provider.js';

function isNotAccessible(error: unknown): boolean {
  return error instanceof LinkedInError && error.kind === 'not_accessible';
}

/** Gives null for a profile that is hidden or missing. */
export async function readProfile(
  linkedin: LinkedIn,
  person: PersonRef,
  options: ProfileOptions,
): Promise<ProfileRead | null> {
  try {
    return await linkedin.profile(person, options);
  } catch (error) {
    if (!isNotAccessible(error)) throw error;
    // Expired cookies can draw the same refusal, and then nobody may be written off as hidden.
    await linkedin.me();
    return null;
  }
}
