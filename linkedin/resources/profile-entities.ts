import type { Contact, Education, Position, Profile, ProfileSection } from '../../core/people/person.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { cardOf, degreeOf, memberIdIn } from './identity.js';

function periodOf(entity: Node): Pick<Position, 'start' | 'end'> {
  const date = (end: 'start' | 'end'): Position['start'] => {
    const year = entity.get('dateRange', end, 'year').number;
    return year === null ? null : { year, month: entity.get('dateRange', end, 'month').number };
  };
  return { start: date('start'), end: date('end') };
}

function positionOf(entity: Node): Position {
  return {
    title: entity.localized('title'),
    companyName: entity.localized('companyName') ?? entity.get('company', 'name').text,
    companyId: /\d+$/.exec(entity.get('companyUrn').text ?? '')?.[0] ?? null,
    employmentType: entity.get('employmentType', 'name').text,
    location: entity.localized('locationName'),
    description: entity.localized('description'),
    ...periodOf(entity),
    current: !entity.get('dateRange', 'end').expect('fields', "a position's dates").exists,
  };
}

function educationOf(entity: Node): Education {
  return {
    schoolName: entity.localized('schoolName') ?? entity.get('school', 'name').text,
    degreeName: entity.localized('degreeName'),
    fieldOfStudy: entity.localized('fieldOfStudy'),
    ...periodOf(entity),
  };
}

export type ListSection = Exclude<ProfileSection, 'contact'>;

/** Each gives nothing for an entity that lacks what it is known by. */
const READERS: { [Section in ListSection]: (entity: Node) => Profile[Section] } = {
  positions: (entity) => [positionOf(entity)].filter(({ title, companyName }) => title ?? companyName),
  educations: (entity) => (entity.keys.length > 0 ? [educationOf(entity)] : []),
  skills: (entity) => [entity.localized('name') ?? []].flat().map((name) => ({ name, endorsements: null })),
  languages: (entity) => [entity.localized('name') ?? []].flat(),
};

/** Lists are cut without warning, and only their totals tell. With no total, one of the size at which LinkedIn cuts is in doubt. */
function isWhole(collection: Node, read: number, cutAt: number): boolean {
  const listed = collection.get('elements');
  const total = collection.get('paging', 'total').number ?? (read === cutAt ? Infinity : 0);
  return Array.isArray(listed.value) && read >= Math.max(listed.list.length, total);
}

function readList<Section extends ListSection>(
  collection: Node,
  section: Section,
  cutAt = 20,
): { items: Profile[Section]; isWhole: boolean } {
  const items = collection.get('elements').list.flatMap<unknown>(READERS[section]);
  return { items: items as Profile[Section], isWhole: isWhole(collection, items.length, cutAt) };
}

/** The response of a section's own finder, which is asked for a hundred. */
export function parseSection(root: Node, section: ListSection): Partial<Profile> {
  const { items, isWhole } = readList(root, section, 100);
  if (!isWhole) throw unexpectedShape('the whole section');
  return { [section]: items };
}

function isPending(invitations: Node): boolean | null {
  if (invitations.keys.includes('noInvitation')) return false;
  const invitation = invitations.get('invitation');
  const [type, state] = [invitation.get('invitationType').text, invitation.get('invitationState')];
  // One that was just sent can have no state.
  return type === null || (state.exists && !state.text)
    ? null
    : type === 'SENT' && (state.text ?? 'PENDING') === 'PENDING';
}

/** A missing relationship means "not supplied", never "not connected". */
export function relationshipOf(relationship: Node): Pick<Profile, 'degree' | 'invitationPending'> {
  const union = relationship.get('memberRelationshipUnion').or(relationship.get('memberRelationship'));
  if (union.keys.includes('connection')) return { degree: 1, invitationPending: false };
  const stranger = union.get('noConnection');
  if (!stranger.exists) return { degree: null, invitationPending: null };
  return {
    degree: degreeOf(stranger.get('memberDistance').text),
    invitationPending: isPending(stranger.get('invitationUnion')),
  };
}

/** Some cards point to it only from their buttons. */
function relationshipTo(subject: Node): Node {
  const actions = subject.get('profileStatefulProfileActions');
  return [actions.get('primaryAction'), ...actions.get('overflowActions').list]
    .map((action) => action.get('connection', 'memberRelationship'))
    .reduce((found, next) => found.or(next), subject.get('memberRelationship'))
    .or(subject.included(`urn:li:fsd_memberRelationship:${memberIdIn(subject.get('entityUrn').text)}`));
}

function audienceOf(subject: Node): Pick<Profile, 'followers' | 'connections'> {
  return {
    followers: subject.get('followingState', 'followerCount').number,
    connections: subject.get('connections', 'paging', 'total').number,
  };
}

/** The person asked for. `included` also holds other profiles, the viewer's among them. */
function subjectOf(root: Node): Node {
  return root.get('elements').list[0] ?? root;
}

export function parseTopCard(root: Node, needed: 'degree' | 'followers'): Partial<Profile> {
  const subject = subjectOf(root);
  const relationship = relationshipTo(subject);
  const facts = {
    ...relationshipOf(relationship),
    ...audienceOf(subject),
    emailRequired: subject.get('emailRequired').flag,
  };
  const isSelf = relationship.get('memberRelationshipUnion').keys.includes('self');
  if (facts[needed] === null && !isSelf) throw unexpectedShape(`the ${needed}`);
  return Object.fromEntries(Object.entries(facts).filter(([, fact]) => fact !== null));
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
  const roles = groups
    .get('elements')
    .list.map((group) => readList(group.get('profilePositionInPositionGroup'), 'positions'));
  const lists = {
    positions: {
      items: roles.flatMap(({ items }) => items),
      isWhole: isWhole(groups, roles.length, 10) && roles.every((group) => group.isWhole),
    },
    educations: readList(subject.get('profileEducations'), 'educations'),
    skills: readList(subject.get('profileSkills'), 'skills'),
    languages: readList(subject.get('profileLanguages'), 'languages'),
  };
  return {
    ...card,
    memberId,
    ...relationshipOf(relationshipTo(subject)),
    ...audienceOf(subject),
    emailRequired: subject.get('emailRequired').flag,
    summary: subject.localized('summary'),
    industry: subject.get('industry', 'name').text,
    pictureUrl: pictureOf(subject),
    positions: lists.positions.items,
    educations: lists.educations.items,
    skills: lists.skills.items,
    languages: lists.languages.items,
    contact: null,
    incomplete: (Object.keys(lists) as ListSection[]).filter((section) => !lists[section].isWhole),
  };
}

const CONTACT_FIELDS = [
  'emailAddress',
  'phoneNumbers',
  'websites',
  'twitterHandles',
  'birthDateOn',
  'address',
];

/** An empty list says that they have none, so an entry that cannot be read is an error. */
function every<Item>(list: Node, read: (entry: Node) => Item | null): Item[] {
  return list.expect('list', 'the contact details').list.map((entry) => {
    const item = read(entry);
    if (item === null) throw unexpectedShape('a contact detail');
    return item;
  });
}

export function parseContact(root: Node): Contact {
  const [subject] = root.get('data', 'identityDashProfilesByMemberIdentity').elements('the contact details');
  // Other queries of this name respond with the profile and none of these.
  if (!subject || !CONTACT_FIELDS.some((field) => subject.has(field)))
    throw unexpectedShape('the contact details');
  const [month, day] = [subject.get('birthDateOn', 'month').number, subject.get('birthDateOn', 'day').number];
  return {
    email: subject.get('emailAddress', 'emailAddress').text,
    phones: every(subject.get('phoneNumbers'), (phone) => phone.get('phoneNumber', 'number').text),
    websites: every(subject.get('websites'), (site) => {
      const url = site.get('url').text;
      return url ? { url, label: site.get('label').text ?? site.get('category').text } : null;
    }),
    twitter: every(subject.get('twitterHandles'), (handle) => handle.text ?? handle.get('name').text),
    address: subject.localized('address'),
    birthday: month && day ? { month, day } : null,
  };
}
