import type { ShownAction } from '../world/api.js';
import { ACCOUNTS, TENANTS } from '../world/cast.js';
import type { Fact } from '../world/facts.js';
import type { Life } from '../world/life.js';
import { amended, readTag } from '../world/texts.js';
import { CAMPAIGN_MOVES } from './campaigns.js';
import { sync } from './inbox.js';
import { reply as writeAsPerson } from './linkedin.js';
import { back, latest, move, yes } from './move.js';

async function listApprovals(life: Life): Promise<void> {
  const { past } = life;
  const mayCome =
    past.all('campaign').some(({ approval }) => approval) ||
    past.last('order', { byAgent: true }) !== undefined;
  await life.await(mayCome ? 2000 : 0, async () => {
    life.seenApprovals = [];
    for (const tenant of TENANTS) {
      const listed = await life.get<{ approvals: ShownAction[] }>('/approvals', { tenant });
      life.seenApprovals.unshift(
        ...(listed?.approvals ?? []).map((one) => ({ ...one, tenant, seenAt: Date.now() })),
      );
    }
    return life.seenApprovals[0];
  });
  for (const { type, text, person } of life.seenApprovals)
    life.tell(`    sees ${type} to ${life.cast.peopleIn(person)}: ${text}`);
}

type Seen = Life['seenApprovals'][number];

/** A draft that has been replaced has a new id, and is still the same order. */
const orderOf = ({ past }: Life, { text }: Seen): Fact<'order'> | undefined =>
  past.last('order', { tag: readTag(text)?.tag ?? '' });

async function decide(
  life: Life,
  seen: Seen,
  { reject, amend, inBulk }: { reject?: boolean; amend?: boolean; inBulk?: boolean },
): Promise<void> {
  life.seenApprovals = life.seenApprovals.filter((other) => other !== seen);
  const { tenant, campaignId, seenAt } = seen;
  const decision = reject ? 'reject' : 'approve';
  const mayAmend = amend && !inBulk && !reject && !seen.text?.endsWith(amended(''));
  const newText = mayAmend && seen.text ? amended(seen.text) : undefined;
  const reply = await (inBulk
    ? life.call<{ decided?: number }>('POST /approvals', { tenant, body: { decision, ids: [seen.id] } })
    : life.call<{ decided?: number }>('POST /approvals/:id', {
        tenant,
        params: [seen.id],
        body: { decision, text: newText },
      }));
  if (!reply.ok || reply.data?.decided === 0) return;
  const [person] = life.cast.peopleIn(seen.person);
  const [id, text] = [campaignId ?? orderOf(life, seen)?.id ?? seen.id, newText ?? seen.text];
  life.tell(`    ${decision}s ${seen.type} to ${person}: ${text}`);
  if (!reject) life.note('approved', { id, person, action: seen.type, text }, reply);
  else if (campaignId && person) life.note('stopped', { id, person, form: 'rejection' }, reply);
  if (!reject && !campaignId && seen.conversationId) life.note('approvedAnswer', { id, seenAt }, reply);
}

export const APPROVAL_MOVES = {
  listApprovals: move({ weight: 2, play: listApprovals }),
  /** Decides by the list that the owner last saw, however old that is. */
  decide: move({
    routes: ['POST /approvals/:id', 'POST /approvals'],
    weight: 4,
    options: { back, reject: yes, amend: yes, inBulk: yes },
    async play(life, { back, ...how }) {
      if (life.seenApprovals.length === 0) await listApprovals(life);
      const seen = latest(life.seenApprovals, back);
      if (seen) await decide(life, seen, how);
    },
  }),
  /** Reads the list, corrects a campaign's texts, and at once approves all that it had read of them. */
  approveAfterEdit: move({
    weight: 3,
    options: { whilePaused: yes, inBulk: yes },
    async play(life, { whilePaused, inBulk }) {
      await listApprovals(life);
      const campaigns = life.past.all('campaign').toReversed();
      const back = campaigns.findIndex(({ id }) => life.seenApprovals.some((one) => one.campaignId === id));
      if (back < 0) return;
      if (whilePaused) await CAMPAIGN_MOVES.control.play(life, { command: 'pause', back });
      await CAMPAIGN_MOVES.editTexts.play(life, { back });
      for (const seen of life.seenApprovals.filter(({ campaignId }) => campaignId === campaigns[back]?.id))
        await decide(life, seen, { inBulk });
      if (whilePaused) await CAMPAIGN_MOVES.control.play(life, { command: 'resume', back });
    },
  }),
  /** Reads an agent's answer, and approves it after the person has written again. */
  approveAfterReply: move({
    weight: 1,
    options: { inBulk: yes },
    async play(life, { inBulk }) {
      await listApprovals(life);
      const seen = life.seenApprovals.find(({ campaignId, conversationId }) => conversationId && !campaignId);
      const order = seen && orderOf(life, seen);
      const [person] = order?.people ?? [];
      if (!seen || !order || !person) return;
      await writeAsPerson(life, ACCOUNTS[order.account].member, person);
      await sync(life, order.account);
      await decide(life, seen, { inBulk });
    },
  }),
  approveAll: move({
    routes: ['POST /approvals'],
    weight: 2,
    options: { back },
    async play(life, { back }) {
      const asking = life.past.all('campaign').filter(({ approval }) => approval);
      const campaign = latest(asking, back);
      if (!campaign) return;
      const { id, tenant } = campaign;
      const reply = await life.call('POST /approvals', {
        tenant,
        body: { decision: 'approve', campaignId: id },
      });
      if (reply.ok) life.note('approvedAll', { id }, reply);
    },
  }),
};
