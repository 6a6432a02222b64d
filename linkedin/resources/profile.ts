import type { Operation } from '../../core/operations/operations.js';
import type { PersonRef, Profile, ProfileSection } from '../../core/people/person.js';
import type { ProfileOptions, ProfileRead } from '../provider.js';
import { optional, type Strategy, type Wire } from '../strategies.js';
import type { VoyagerRequest } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { profileUrn } from './identity.js';
import { components, parseEndorsedSkills, parseExperience } from './profile-components.js';
import {
  type ListSection,
  parseContact,
  parseProfile,
  parseSection,
  parseTopCard,
} from './profile-entities.js';

/** More facts for a profile, from one more request. */
type Addition = Strategy<Partial<Profile>>;

function finder(memberIdentity: string, decorationId?: string): VoyagerRequest {
  return {
    path: 'identity/dash/profiles',
    query: { q: 'memberIdentity', memberIdentity, decorationId },
    inline: !decorationId,
  };
}

function sectionFinder(memberId: string, name: string, section: ListSection): Addition {
  return {
    name,
    request: {
      path: `identity/dash/${name}`,
      query: { q: 'viewee', profileUrn: profileUrn(memberId), start: 0, count: 100 },
    },
    parse: (root) => parseSection(root, section),
  };
}

function waysToComplete({ ids }: Wire, { memberId, publicId }: Profile): Record<ProfileSection, Addition[]> {
  return {
    positions: [
      sectionFinder(memberId, 'profilePositions', 'positions'),
      ...components(ids.profileComponents, memberId, 'experience', (root) => ({
        positions: parseExperience(root),
      })),
    ],
    educations: [sectionFinder(memberId, 'profileEducations', 'educations')],
    skills: [sectionFinder(memberId, 'profileSkills', 'skills')],
    languages: [sectionFinder(memberId, 'profileLanguages', 'languages')],
    contact: ids.contactInfo.map((queryId) => ({
      name: queryId,
      request: {
        path: 'graphql',
        query: { includeWebMetadata: true, variables: { memberIdentity: publicId ?? memberId }, queryId },
      },
      parse: (root: Node): Partial<Profile> => ({ contact: parseContact(root) }),
    })),
  };
}

function topCards(
  decorations: readonly string[],
  memberId: string,
  needed: 'degree' | 'followers',
): Addition[] {
  return decorations.map((decoration) => ({
    name: decoration,
    request: finder(memberId, decoration),
    parse: (root) => parseTopCard(root, needed),
  }));
}

function withCounts(profile: Profile, endorsed: Profile['skills']): Partial<Profile> {
  const counts = new Map(endorsed.map((skill) => [skill.name, skill.endorsements]));
  return { skills: profile.skills.map(({ name }) => ({ name, endorsements: counts.get(name) ?? null })) };
}

function waysToRead({ ids }: Wire, { memberId, publicId, salesNavId }: PersonRef): Strategy<ProfileRead>[] {
  return [...ids.profileFull, ...ids.profileBasic, undefined].map((decoration) => ({
    name: decoration ?? 'undecorated',
    request: finder(memberId ?? publicId ?? salesNavId ?? '', decoration),
    isDegraded: decoration ? undefined : true,
    parse(root, raw): ProfileRead {
      const profile = parseProfile(root);
      if (memberId && profile.memberId !== memberId) throw unexpectedShape('the person who was asked for');
      if (!decoration && !profile.location) profile.incomplete.push('location');
      return { profile, raw };
    },
  }));
}

/** Every request is a risk to the account, so a further one is made only for what is missing or was asked for. */
export async function readProfile(
  wire: Wire,
  person: PersonRef,
  options: ProfileOptions = {},
): Promise<ProfileRead> {
  const { ids } = wire;
  const { profile, raw } = await wire.firstOf('profile', waysToRead(wire, person), {
    subject: person.memberId ?? person.publicId ?? person.salesNavId ?? '',
    control: () => waysToRead(wire, { memberId: wire.ownerId }),
  });
  const more = (operation: Operation, strategies: Addition[]): Promise<Partial<Profile> | null> =>
    optional(wire.firstOf(operation, strategies, { subject: profile.memberId }));

  if (options.followers && profile.followers === null) {
    Object.assign(
      profile,
      await more('followers', topCards(ids.profileFollowers, profile.memberId, 'followers')),
    );
    if (profile.followers === null) profile.incomplete.push('followers');
  }
  if (profile.degree === null || options.everySection)
    Object.assign(profile, await more('degree', topCards(ids.profileDegree, profile.memberId, 'degree')));
  if (options.contact) profile.incomplete.push('contact');
  for (const [section, ways] of Object.entries(waysToComplete(wire, profile)) as [
    ProfileSection,
    Addition[],
  ][]) {
    if (!profile.incomplete.includes(section) && !options.everySection) continue;
    const addition = await more(section, ways);
    const [fuller, held] = [addition?.[section], profile[section]];
    // A list shorter than the cut one is no whole list.
    if (!addition || (Array.isArray(fuller) && Array.isArray(held) && fuller.length < held.length)) continue;
    Object.assign(profile, addition, { incomplete: profile.incomplete.filter((name) => name !== section) });
  }
  if (options.endorsements && profile.skills.length > 0) {
    const counted = await more(
      'endorsements',
      components(ids.profileComponents, profile.memberId, 'skills', (root) =>
        withCounts(profile, parseEndorsedSkills(root)),
      ),
    );
    Object.assign(profile, counted ?? { incomplete: [...profile.incomplete, 'endorsements'] });
  }
  return { profile, raw };
}
