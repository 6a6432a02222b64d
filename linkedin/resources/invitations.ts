import type { Direction, Invitation } from '../../core/inbox/messaging.js';
import type { Intent, InvitationsPage, PageRequest } from '../provider.js';
import { firstWrite, type Wire } from '../strategies.js';
import { graphql } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { unclear } from '../wire/write.js';
import { cardOf, profileUrn } from './identity.js';
import { countOf, itemsAmong, type Row } from './paging.js';

/** From the URN, since the id's own field is a number too long for JSON. */
const idIn = (urn: Node): string | undefined => /:(\d+)$/.exec(urn.text ?? '')?.[1];

function invitationOf(view: Node, direction: Direction): Row<Invitation> {
  const invitation = view.get('invitation');
  const other =
    direction === 'out'
      ? invitation.get('toMember').or(invitation.get('inviteeMemberResolutionResult'))
      : invitation.get('fromMember').or(invitation.get('genericInviter', 'memberProfileUrn'));
  const [id, card] = [idIn(invitation.get('entityUrn')), cardOf(other)];
  const memberId = card.memberId ?? (direction === 'out' ? invitation.get('toMemberId').text : null);
  if (id && memberId)
    return {
      id,
      person: { ...card, memberId },
      sentAt: invitation.get('sentTime').number,
      note: invitation.get('message').text,
      sharedSecret: invitation.get('sharedSecret').text,
    };
  // Pages, events and newsletters invite too, and the owner can invite an e-mail address.
  const fields = [invitation, invitation.get('invitee'), invitation.get('genericInviter')].flatMap(
    ({ keys }) => keys,
  );
  const isOfNoMember =
    view.keys.includes('genericInvitationView') ||
    fields.some((field) => /email|organization|company|event/i.test(field));
  return isOfNoMember ? 'other' : 'unreadable';
}

export function parseInvitations(
  root: Node,
  direction: Direction,
  { start, count }: PageRequest,
): InvitationsPage {
  const rows = root.result.elements('the invitations').map((view) => invitationOf(view, direction));
  const [invitations, unreadable] = [itemsAmong(rows), countOf(rows, 'unreadable')];
  // Taken as empty, this would pass for proof that an invitation was never sent.
  if (direction === 'out' && unreadable > 0 && invitations.length === 0)
    throw unexpectedShape('the invitees');
  const nextStart = rows.length >= Math.min(count, 10) ? start + rows.length : null;
  const coverage = { from: start, to: nextStart, total: null, given: rows.length, unreadable };
  return { invitations, unreadable, nextStart, coverage };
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
  return wire.firstOf(direction === 'out' ? 'sent_invitations' : 'received_invitations', [
    { name: 'rest', request: rest, parse },
    ...ids.map((id) => ({ name: id, request: graphql(id, { ...page, ...variables }), parse })),
  ]);
}

const createdIdIn = (root: Node): string | undefined => idIn(root.get('value', 'invitationUrn'));

export function parseCreatedInvitation(root: Node): string {
  const id = createdIdIn(root);
  if (!id) throw unclear('Its response has no invitation in it.');
  return id;
}

export async function sendInvitation(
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
    isTaken: (root: Node): boolean => createdIdIn(root) !== undefined,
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
