import type {
  Contact,
  Education,
  Position,
  Profile,
  ProfileSection,
  Skill,
} from '../../core/people/person.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { cardOf, degreeOf } from './identity.js';

function periodOf(entity: Node): Pick<Position, 'start' | 'end'> {
  const date = (end: 'start' | 'end'): Position['start'] => {
    const year = entity.get('dateRange', end, 'year').number;
    return year === null ? null : { year, month: entity.get('dateRange', end, 'month').number };
  };
  return { start: date('start'), end: date('end') };
}

export function positionOf(entity: Node): Position {
  const period = periodOf(entity);
  return {
    title: entity.localized('title'),
    companyName: entity.localized('companyName') ?? entity.get('company', 'name').text,
    companyId: /\d+$/.exec(entity.get('companyUrn').text ?? '')?.[0] ?? null,
    employmentType: entity.get('employmentType', 'name').text,
    location: entity.localized('locationName'),
    description: entity.localized('description'),
    ...period,
    current: period.end === null,
  };
}

export function educationOf(entity: Node): Education {
  return {
    schoolName: entity.localized('schoolName') ?? entity.get('school', 'name').text,
    degreeName: entity.localized('degreeName'),
    fieldOfStudy: entity.localized('fieldOfStudy'),
    ...periodOf(entity),
  };
}

export function namesOf(entities: readonly Node[]): string[] {
  return entities.flatMap((entity) => entity.localized('name') ?? []);
}

export function skillsOf(entities: readonly Node[]): Skill[] {
  return namesOf(entities).map((name) => ({ name, endorsements: null }));
}

/** A missing relationship means "not supplied", never "not connected". */
export function relationshipOf(relationship: Node): Pick<Profile, 'degree' | 'invitationPending'> {
  const union = relationship.get('memberRelationshipUnion').or(relationship.get('memberRelationship'));
  if (union.keys.includes('connection')) return { degree: 1, invitationPending: false };
  const stranger = union.get('noConnection');
  if (!stranger.exists) return { degree: null, invitationPending: null };
  const invitation = stranger.get('invitationUnion', 'invitation');
  return {
    degree: degreeOf(stranger.get('memberDistance').text),
    invitationPending:
      invitation.get('invitationType').text === 'SENT' &&
      invitation.get('invitationState').text === 'PENDING',
  };
}

export function audienceOf(subject: Node): Pick<Profile, 'followers' | 'connections'> {
  return {
    followers: subject.get('followingState', 'followerCount').number,
    connections: subject.get('connections', 'paging', 'total').number,
  };
}

/** The person asked for. `included` also holds other profiles, the viewer's among them. */
export function subjectOf(root: Node): Node {
  return root.get('elements').list[0] ?? root;
}

function itemsOf(collection: Node): Node[] {
  return collection.get('elements').list.filter((item) => item.exists);
}

/** Lists are cut without warning, and only their totals tell. */
function isWhole(collection: Node): boolean {
  const { length } = itemsOf(collection);
  const listed = collection.get('elements');
  return (
    listed.exists && length >= Math.max(listed.list.length, collection.get('paging', 'total').number ?? 0)
  );
}

function pictureOf(subject: Node): string | null {
  const image = subject.get('profilePicture', 'displayImageReference', 'vectorImage');
  const widest = image
    .get('artifacts')
    .list.toSorted(
      (first, second) => (second.get('width').number ?? 0) - (first.get('width').number ?? 0),
    )[0];
  const segment = widest?.get('fileIdentifyingUrlPathSegment').text;
  return segment ? `${image.get('rootUrl').text ?? ''}${segment}` : null;
}

export function parseProfile(root: Node): Profile {
  const subject = subjectOf(root);
  const { memberId, ...card } = cardOf(subject);
  if (!memberId || !(card.firstName ?? card.lastName)) throw unexpectedShape('the profile');

  const groups = subject.get('profilePositionGroups');
  const roles = itemsOf(groups).map((group) => group.get('profilePositionInPositionGroup'));
  const [educations, skills, languages] = [
    subject.get('profileEducations'),
    subject.get('profileSkills'),
    subject.get('profileLanguages'),
  ];
  const collections: [ProfileSection, Node[]][] = [
    ['positions', [groups, ...roles]],
    ['educations', [educations]],
    ['skills', [skills]],
    ['languages', [languages]],
  ];
  return {
    ...card,
    memberId,
    ...relationshipOf(subject.get('memberRelationship')),
    ...audienceOf(subject),
    summary: subject.localized('summary'),
    industry: subject.get('industry', 'name').text,
    pictureUrl: pictureOf(subject),
    positions: roles.flatMap(itemsOf).map(positionOf),
    educations: itemsOf(educations).map(educationOf),
    skills: skillsOf(itemsOf(skills)),
    languages: namesOf(itemsOf(languages)),
    contact: null,
    incomplete: collections.filter(([, parts]) => !parts.every(isWhole)).map(([name]) => name),
  };
}

export function parseContact(root: Node): Contact {
  const [subject] = root.get('data', 'identityDashProfilesByMemberIdentity').elements('the contact details');
  if (!subject?.exists) throw unexpectedShape('the contact details');
  const [month, day] = [subject.get('birthDateOn', 'month').number, subject.get('birthDateOn', 'day').number];
  return {
    email: subject.get('emailAddress', 'emailAddress').text,
    phones: subject
      .get('phoneNumbers')
      .list.flatMap((phone) => phone.get('phoneNumber', 'number').text ?? []),
    websites: subject.get('websites').list.flatMap((site) => {
      const url = site.get('url').text;
      return url ? { url, label: site.get('label').text ?? site.get('category').text } : [];
    }),
    twitter: subject
      .get('twitterHandles')
      .list.flatMap((handle) => handle.text ?? handle.get('name').text ?? []),
    address: subject.localized('address'),
    birthday: month && day ? { month, day } : null,
  };
}
