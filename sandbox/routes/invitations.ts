import { collection, Entity } from '../http/render.js';
import { BadRequest } from '../http/restli.js';
import { Refusal, type Route, type Visit, visibleSubject } from '../http/route.js';
import { acceptInvitation, deliverInvitation, logWrite } from '../world/deeds.js';
import { miniProfileEntity, profileEntity } from './entities.js';

const DAY = 86_400_000;
const secretOf = (id: string): string => `s${id.slice(-7)}`;
const refusal = (status: number, code: string): Refusal =>
  new Refusal({ status, body: { data: { code, status } } });

function list({ asked, state, viewer }: Visit, direction: 'sent' | 'received'): unknown {
  const { start, count } = asked.page();
  const page = [...state.activityOf(viewer)[direction].values()].reverse().slice(start, start + count);
  const views = page.map(({ id, member, at, note }) => {
    const [from, to] =
      direction === 'sent' ? [viewer, state.world.at(member)] : [state.world.at(member), viewer];
    const invitation = new Entity(
      'com.linkedin.voyager.relationships.invitation.Invitation',
      `urn:li:fs_relInvitation:${id}`,
      {
        invitationType: direction === 'sent' ? 'SENT' : 'PENDING',
        sharedSecret: secretOf(id),
        sentTime: at,
        message: note,
        fromMember: miniProfileEntity(from),
        toMember: miniProfileEntity(to),
      },
    );
    return new Entity(
      'com.linkedin.voyager.relationships.invitation.InvitationView',
      `urn:li:fs_relInvitationView:${id}`,
      { invitation },
    );
  });
  return collection(views, { start, count, total: 0 });
}

/** These give no time and no total. */
function views(direction: 'sent' | 'received', name: string, hash: string, field: string): Route {
  return {
    operation: `${direction}_invitations`,
    matches: (asked) => asked.isQuery(name, hash),
    answer({ asked, state, viewer }) {
      const { start, count } = asked.page('variables.');
      const page = [...state.activityOf(viewer)[direction].values()].reverse().slice(start, start + count);
      const rows = page.map(({ id, member, note }) => {
        const other = profileEntity(state.world.at(member));
        const invitation = new Entity(
          'com.linkedin.voyager.dash.relationships.invitation.Invitation',
          `urn:li:fsd_invitation:${id}`,
          {
            invitationState: 'PENDING',
            sharedSecret: secretOf(id),
            message: note,
            ...(direction === 'sent'
              ? { inviteeMemberResolutionResult: other }
              : { genericInviter: { memberProfileUrn: other } }),
          },
        );
        return { sentTimeLabel: 'Sent today', invitation };
      });
      return { data: { [field]: collection(rows, { start, count, total: 0 }) } };
    },
  };
}

function invite(visit: Visit): unknown {
  const { asked, state, viewer } = visit;
  const invitee = visibleSubject(visit);
  const note = asked.text('body.customMessage') ?? null;
  const { sent, withdrawnAt, writes, behaviour } = state.activityOf(viewer);
  if (state.world.degree(viewer, invitee) <= 1 || invitee.emailRequired || (note?.length ?? 0) > 200)
    throw new BadRequest('It cannot be sent');
  if (sent.has(invitee.index) || state.now() - (withdrawnAt.get(invitee.index) ?? 0) < 21 * DAY)
    throw refusal(400, 'CANT_RESEND_YET');
  if (
    writes.filter(({ kind, at }) => kind === 'invitation' && state.now() - at < 7 * DAY).length >=
    behaviour.invitationsPerWeek
  )
    throw refusal(429, 'FUSE_LIMIT_EXCEEDED');
  if (note && behaviour.notesLeft <= 0) throw refusal(429, 'CUSTOM_INVITE_LIMIT_REACHED');
  return {
    value: { invitationUrn: `urn:li:fsd_invitation:${deliverInvitation(state, viewer, invitee, note).id}` },
  };
}

function settle(
  verb: 'withdraw' | 'accept' | 'ignore',
  kind: 'withdrawal' | 'acceptance' | 'ignoring',
): Route {
  const direction = verb === 'withdraw' ? 'sent' : 'received';
  return {
    operation: `${verb}_invitation`,
    method: 'POST',
    matches: (asked) =>
      asked.path.startsWith('voyagerRelationshipsDashInvitations/urn%3Ali%3Afsd_invitation%3A') &&
      asked.text('action') === verb,
    answer({ asked, state, viewer }) {
      const invitation = [...state.activityOf(viewer)[direction].values()].find(({ id }) =>
        asked.path.endsWith(id),
      );
      if (!invitation) throw new Refusal({ status: 406, body: { status: 406 } });
      const { member, id } = invitation;
      if (direction === 'received' && asked.needs('body.sharedSecret') !== secretOf(id))
        throw new BadRequest('Wrong secret');
      logWrite(state, viewer, { kind, to: state.world.at(member).memberId, text: null });
      state.act(viewer, {
        type: 'uninvite',
        direction,
        member,
        withdrawnAt: direction === 'sent' ? state.now() : undefined,
      });
      if (verb === 'accept') acceptInvitation(state, viewer, invitation);
      return {};
    },
  };
}

export const invitationRoutes: Route[] = [
  {
    operation: 'sent_invitations',
    matches: (asked) => asked.path === 'relationships/sentInvitationViewsV2',
    answer: (visit) => list(visit, 'sent'),
  },
  {
    operation: 'received_invitations',
    matches: (asked) => asked.path === 'relationships/invitationViews',
    answer: (visit) => list(visit, 'received'),
  },
  views(
    'sent',
    'voyagerRelationshipsDashSentInvitationViews',
    '6c862840bc95d23d4c97c3844cde9981',
    'relationshipsDashSentInvitationViewsByInvitationType',
  ),
  views(
    'received',
    'voyagerRelationshipsDashInvitationViews',
    '48949225027e0a85d063176777f08e7f',
    'relationshipsDashInvitationViewsByReceived',
  ),
  {
    operation: 'invite',
    method: 'POST',
    matches: (asked) =>
      asked.path === 'voyagerRelationshipsDashMemberRelationships' &&
      asked.text('action') === 'verifyQuotaAndCreateV2',
    about: (asked) => asked.text('body.invitee.inviteeUnion.memberProfile'),
    answer: invite,
  },
  settle('withdraw', 'withdrawal'),
  settle('accept', 'acceptance'),
  settle('ignore', 'ignoring'),
];
