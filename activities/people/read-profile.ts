import { AndanteError } from '../../core/errors.js';
import type { PersonRef } from '../../core/people/person.js';
import { LinkedInError } from '../../linkedin/errors.js';
import type { LinkedIn, ProfileOptions, ProfileRead } from '../../linkedin/provider.js';

/** Gives null if LinkedIn does not show this one thing to the account. */
export async function unlessRefused<T>(linkedin: LinkedIn, read: Promise<T>): Promise<T | null> {
  try {
    return await read;
  } catch (error) {
    if (!(error instanceof LinkedInError) || error.kind !== 'not_accessible') throw error;
    // Expired cookies can draw the same refusal, and then nothing may be written off as hidden.
    await linkedin.me();
    return null;
  }
}

/** Gives null for a profile that is hidden or missing. */
export function readProfile(
  linkedin: LinkedIn,
  person: PersonRef,
  options: ProfileOptions,
): Promise<ProfileRead | null> {
  return unlessRefused(linkedin, linkedin.profile(person, options));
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
      'LinkedIn shows this account no such profile. The profile is hidden or does not exist.',
      'Check the id by opening the profile in a browser.',
    );
  }
  return read;
}
