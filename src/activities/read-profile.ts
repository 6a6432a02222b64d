import { AndanteError } from '../domain/errors.js';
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

export async function requireProfile(
  linkedin: LinkedIn,
  person: PersonRef,
  options: ProfileOptions,
): Promise<ProfileRead> {
  const read = await readProfile(linkedin, person, options);
  if (!read) {
    throw new AndanteError(
      'profile_not_accessible',
      'LinkedIn shows this account no such profile: it is hidden, or does not exist.',
      'Check the id by opening the profile in a browser.',
    );
  }
  return read;
}
