import type { Direction, Invitation } from '../../core/inbox/messaging.js';
import type { Intent, InvitationsPage, PageRequest } from '../provider.js';
import { firstWrite, type Wire } from '../strategies.js';
import { graphql } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { unclear } from '../wire/write.js';
import { cardOf, profileUrn } from './identity.js';

/** From the URN, since the id's own field is a number too long for JSON. */
const idIn = (urn: Node): string | undefined => /:(\d+)$/.exec(urn.text ?? '')?.[1];

export function parseInvitations(
  root: Node,
  direction: Direction,
  { start, count }: PageRequest,
): InvitationsPage {
  const data = root.get('data');
  const views = (data.exists ? data.get(data.keys[0] ?? '') : root).elements('the invitations');
  const invitations = views.flatMap((view): Invitation[] => {
    const invitation = view.get('invitation');
    const other =
      direction === 'out'
        ? invitation.get('toMember').or(invitation.get('inviteeMemberResolutionResult'))
        : invitation.get('fromMember').or(invitation.get('genericInviter', 'memberProfileUrn'));
    const [id, { memberId, ...card }] = [idIn(invitation.get('entityUrn')), cardOf(other)];
    // Pages, events and newsletters invite too.
    if (!id || !memberId) return [];
    return [
      {
        id,
        person: { ...card, memberId },
        sentAt: invitation.get('sentTime').number,
        note: invitation.get('message').text,
        sharedSecret: invitation.get('sharedSecret').text,
      },
    ];
  });
  // Taken as empty, this would pass for proof that an invitation was never sent.
  if (direction === 'out' && views.length > 0 && invitations.length === 0)
    throw unexpectedShape('the invitees');
  return { invitations, nextStart: views.length >= Math.min(count, 10) ? start + views.length : null };
}

export function readInvitations(
  wire: Wire,
  direction: Direction,
  page: PageRequest,
): Promise<InvitationsPage> {
  const parse = (root: Node): InvitationsPage => parseInvitations(root, direction, page);
  const [rest, ids, variables] =
    direction === 'out'
      ? [
          {
            path: 'relationships/sentInvitationViewsV2',
            query: { q: 'invitationType', invitationType: 'CONNECTION', ...page },
          },
          wire.ids.sentInvitations,
          { invitationType: 'CONNECTION' },
        ]
      : [
          { path: 'relationships/invitationViews', query: { q: 'receivedInvitation', ...page } },
          wire.ids.receivedInvitations,
          { includeInsights: true },
        ];
  return wire.firstOf(direction === 'out' ? 'sent invitations' : 'received invitations', [
    { name: 'rest', request: rest, parse },
    ...ids.map((id) => ({ name: id, request: graphql(id, { ...page, ...variables }), parse })),
  ]);
}

export function parseCreatedInvitation(root: Node): string {
  const id = idIn(root.get('value', 'invitationUrn'));
  if (!id) throw unclear('Its answer names no invitation.');
  return id;
}

export async function invite(
  { http, ids }: Wire,
  memberId: string,
  note: string | null,
  intent: Intent,
): Promise<string> {
  const request = {
    path: 'voyagerRelationshipsDashMemberRelationships',
    query: { action: 'verifyQuotaAndCreateV2', decorationId: ids.invite[0] },
    body: {
      invitee: { inviteeUnion: { memberProfile: profileUrn(memberId) } },
      customMessage: note ?? undefined,
    },
  };
  return parseCreatedInvitation(await http.write(request, intent));
}

export async function settleInvitation(
  { http }: Wire,
  { id, sharedSecret }: Invitation,
  action: 'withdraw' | 'accept' | 'ignore',
  intent: Intent,
): Promise<void> {
  const current = {
    path: `voyagerRelationshipsDashInvitations/${encodeURIComponent(`urn:li:fsd_invitation:${id}`)}`,
    query: { action },
    body: { invitationType: 'CONNECTION', sharedSecret: action === 'withdraw' ? undefined : sharedSecret },
  };
  const older = {
    path: `relationships/invitations/${id}`,
    query: { action },
    body: { invitationId: id, invitationSharedSecret: sharedSecret, isGenericInvitation: false },
  };
  await firstWrite(http, action === 'withdraw' ? [current] : [current, older], intent);
}
