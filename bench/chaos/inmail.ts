import type { Andante, WebhookEvent } from '../../clients/typed/index.js';
import type { LoggedRequest } from '../../sandbox/state.js';
import type { Write } from '../../sandbox/world/activity.js';
import type { Account } from '../support/accounts.js';

export const INMAIL = 'An InMail';

export interface InMailCampaign {
  id: string;
  leads: { memberId: string; openProfile: boolean }[];
  credits: number;
}

/** Its senders race for credits, of which it has enough for half of the leads who need one. */
export async function startInMails(
  client: Andante,
  senders: Account[],
  leads: (InMailCampaign['leads'][number] & { publicId: string })[],
): Promise<InMailCampaign> {
  const credits = Math.floor(leads.filter(({ openProfile }) => !openProfile).length / 2);
  const { list } = await client.call('POST /lists', {
    file: leads.map(({ publicId }) => `linkedin.com/in/${publicId}`).join('\n'),
  });
  const { campaign } = await client.call('POST /campaigns', {
    body: {
      type: 'outreach',
      name: 'InMail',
      listId: list.id,
      senders: senders.map(({ userId }) => userId),
      steps: [{ type: 'inmail', subject: 'A subject', text: INMAIL }],
      maxInMailCredits: credits,
      // Spread over the disruptions.
      pace: { minGapSeconds: 4 },
    },
  });
  return { id: campaign.id, leads, credits };
}

export function judgeInMails(
  { leads, credits }: InMailCampaign,
  { writes, requests, events }: { writes: Write[]; requests: LoggedRequest[]; events: WebhookEvent[] },
): Record<'overspent' | 'twice' | 'lost', string[]> {
  const paid = writes.filter(({ inmail }) => inmail === 'paid').length;
  const inMailsTo = (memberId: string): number =>
    writes.filter(({ to, inmail }) => inmail && to === memberId).length;
  // LinkedIn refuses a second InMail, but trying one is as much a fault.
  const refused = requests.filter(({ operation, status }) => operation === 'send_message' && status === 422);
  const isExplained = ({ memberId, openProfile }: InMailCampaign['leads'][number]): boolean =>
    events.some(
      ({ event, data }) =>
        event === 'action_send_failed' &&
        data.person?.memberId === memberId &&
        !(openProfile && data.error.code === 'needs_credit'),
    );
  return {
    overspent: paid > credits ? [`${paid} of ${credits}`] : [],
    twice: [
      ...leads
        .filter(({ memberId }) => inMailsTo(memberId) > 1)
        .map(({ memberId }) => `${INMAIL} to ${memberId}`),
      ...refused.map(({ seq }) => `${INMAIL}, refused in request ${seq}`),
    ],
    lost: [
      ...leads
        .filter((lead) => inMailsTo(lead.memberId) === 0 && !isExplained(lead))
        .map(({ memberId }) => `${INMAIL}, to ${memberId}`),
      ...(paid === 0 ? ['No credit was spent'] : []),
    ],
  };
}
