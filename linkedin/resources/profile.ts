import type { PersonCard, PersonRef, Profile, ProfileSection } from '../../core/people/person.js';
import type { ProfileOptions, ProfileRead } from '../provider.js';
import { optional, type Strategy, type Wire } from '../strategies.js';
import { graphql, type VoyagerRequest } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { profileUrn } from './identity.js';
import { parseAlsoViewed, parseEndorsedSkills, parseExperience } from './profile-components.js';
import {
  audienceOf,
  educationOf,
  namesOf,
  parseContact,
  parseProfile,
  positionOf,
  relationshipOf,
  skillsOf,
  subjectOf,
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

function components<T>(
  queryIds: readonly string[],
  memberId: string,
  sectionType: string,
  parse: (root: Node) => T,
): Strategy<T>[] {
  return queryIds.map((id) => ({
    name: id,
    request: graphql(id, { profileUrn: profileUrn(memberId), sectionType, locale: 'en_US' }),
    parse,
  }));
}

function sectionFinder(
  memberId: string,
  name: string,
  read: (entities: Node[]) => Partial<Profile>,
): Addition {
  return {
    name,
    request: {
      path: `identity/dash/${name}`,
      query: { q: 'viewee', profileUrn: profileUrn(memberId), start: 0, count: 100 },
    },
    parse: (root: Node): Partial<Profile> =>
      read(root.elements('the section').filter((entity) => entity.exists)),
  };
}

function waysToComplete({ ids }: Wire, { memberId, publicId }: Profile): Record<ProfileSection, Addition[]> {
  return {
    positions: [
      sectionFinder(memberId, 'profilePositions', (entities) => ({ positions: entities.map(positionOf) })),
      ...components(ids.profileComponents, memberId, 'experience', (root) => ({
        positions: parseExperience(root),
      })),
    ],
    educations: [
      sectionFinder(memberId, 'profileEducations', (entities) => ({ educations: entities.map(educationOf) })),
    ],
    skills: [sectionFinder(memberId, 'profileSkills', (entities) => ({ skills: skillsOf(entities) }))],
    languages: [
      sectionFinder(memberId, 'profileLanguages', (entities) => ({ languages: namesOf(entities) })),
    ],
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
    parse(root: Node): Partial<Profile> {
      const subject = subjectOf(root);
      const facts = { ...relationshipOf(subject.get('memberRelationship')), ...audienceOf(subject) };
      const isSelf = subject.get('memberRelationship', 'memberRelationshipUnion').keys.includes('self');
      if (facts[needed] === null && !isSelf) throw unexpectedShape(`the ${needed}`);
      return Object.fromEntries(Object.entries(facts).filter(([, fact]) => fact !== null));
    },
  }));
}

function withCounts(profile: Profile, endorsed: Profile['skills']): Partial<Profile> {
  const counts = new Map(endorsed.map((skill) => [skill.name, skill.endorsements]));
  return { skills: profile.skills.map(({ name }) => ({ name, endorsements: counts.get(name) ?? null })) };
}

/** Every request is a risk to the account, so a further one is made only for what is missing or was asked for. */
export async function readProfile(
  wire: Wire,
  person: PersonRef,
  options: ProfileOptions = {},
): Promise<ProfileRead> {
  const { ids } = wire;
  const identity = person.memberId ?? person.publicId ?? person.salesNavId ?? '';
  const { profile, raw } = await wire.firstOf(
    'a profile',
    [...ids.profileFull, ...ids.profileBasic, undefined].map((decoration) => ({
      name: decoration ?? 'undecorated',
      request: finder(identity, decoration),
      parse: (root: Node, body: unknown): ProfileRead => ({ profile: parseProfile(root), raw: body }),
    })),
  );
  const add = async (what: string, strategies: Addition[]): Promise<void> =>
    void Object.assign(profile, await optional(wire.firstOf(what, strategies)));

  if (options.followers && profile.followers === null)
    await add('followers', topCards(ids.profileFollowers, profile.memberId, 'followers'));
  if (profile.degree === null || options.everySection)
    await add('a degree', topCards(ids.profileDegree, profile.memberId, 'degree'));
  if (options.everySection) profile.incomplete = ['positions', 'educations', 'skills', 'languages'];
  if (options.contact) profile.incomplete.push('contact');
  const ways = waysToComplete(wire, profile);
  for (const section of [...profile.incomplete]) {
    const addition = await optional(wire.firstOf(section, ways[section]));
    const [fuller, held] = [addition?.[section], profile[section]];
    // A list shorter than the cut one is no whole list.
    if (!addition || (Array.isArray(fuller) && Array.isArray(held) && fuller.length < held.length)) continue;
    Object.assign(profile, addition, { incomplete: profile.incomplete.filter((name) => name !== section) });
  }
  if (options.endorsements && profile.skills.length > 0) {
    await add(
      'endorsements',
      components(ids.profileComponents, profile.memberId, 'skills', (root) =>
        withCounts(profile, parseEndorsedSkills(root)),
      ),
    );
  }
  return { profile, raw };
}

export function readAlsoViewed(wire: Wire, memberId: string): Promise<PersonCard[] | null> {
  const strategies = components(wire.ids.alsoViewed, memberId, 'browsemap-recommendations', parseAlsoViewed);
  // An outage is worth waiting out: a crawl that went on would lose everyone behind this person.
  return optional(wire.firstOf('"people also viewed"', strategies), ['unexpected', 'not_accessible']);
}
