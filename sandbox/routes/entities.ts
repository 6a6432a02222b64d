import { Entity } from '../http/render.js';
import type { Visit } from '../http/route.js';
import type { Member } from '../world/people.js';

export const profileUrn = ({ memberId }: Member): string => `urn:li:fsd_profile:${memberId}`;
export const displayName = ({ firstName, lastName }: Member): string => `${firstName} ${lastName}`;

export function profileLink({ publicId, memberId }: Member): string {
  return `https://www.linkedin.com/in/${encodeURIComponent(publicId)}?miniProfileUrn=urn%3Ali%3Afs_miniProfile%3A${memberId}`;
}

export function profileEntity(member: Member, fields: Record<string, unknown> = {}): Entity {
  const { firstName, lastName, headline, publicId, index } = member;
  const basics = {
    objectUrn: `urn:li:member:${1000 + index}`,
    publicIdentifier: publicId,
    firstName,
    lastName,
    headline,
  };
  return new Entity('com.linkedin.voyager.dash.identity.profile.Profile', profileUrn(member), {
    ...basics,
    ...fields,
  });
}

export function miniProfileEntity(member: Member): Entity {
  const { firstName, lastName, headline, publicId, memberId } = member;
  return new Entity('com.linkedin.voyager.identity.shared.MiniProfile', `urn:li:fs_miniProfile:${memberId}`, {
    firstName,
    lastName,
    occupation: headline,
    publicIdentifier: publicId,
    dashEntityUrn: profileUrn(member),
  });
}

export function distanceTo({ state, viewer }: Visit, member: Member): string {
  return ['SELF', 'DISTANCE_1', 'DISTANCE_2', 'DISTANCE_3'][state.world.degree(viewer, member)] ?? '';
}

export function relationshipEntity(visit: Visit, member: Member): Entity {
  const memberDistance = distanceTo(visit, member);
  const pending = visit.state.activityOf(visit.viewer).sent.get(member.index);
  const invitationUnion = pending
    ? {
        invitation: new Entity(
          'com.linkedin.voyager.dash.relationships.invitation.Invitation',
          `urn:li:fsd_invitation:${pending.id}`,
          { invitationType: 'SENT', invitationState: member.index % 2 ? null : 'PENDING' },
        ),
      }
    : // This puts the viewer's own profile among the included ones.
      { noInvitation: { inviterResolutionResult: profileEntity(visit.viewer) } };
  const connection = new Entity(
    'com.linkedin.voyager.dash.relationships.Connection',
    `urn:li:fsd_connection:${member.memberId}`,
    {},
  );
  const union = { SELF: { self: {} }, DISTANCE_1: { connection } }[memberDistance] ?? {
    noConnection: { memberDistance, invitationUnion },
  };
  return new Entity(
    'com.linkedin.voyager.dash.relationships.MemberRelationship',
    `urn:li:fsd_memberRelationship:${member.memberId}`,
    {
      memberRelationshipUnion: union,
    },
  );
}
