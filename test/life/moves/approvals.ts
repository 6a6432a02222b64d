import type { ShownAction } from '../world/api.js';
import { TENANTS } from '../world/cast.js';
import type { Life } from '../world/life.js';
import { amended } from '../world/texts.js';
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
      life.seenApprovals.unshift(...(listed?.approvals ?? []).map((one) => ({ ...one, tenant })));
    }
    return life.seenApprovals[0];
  });
  for (const { type, text, person } of life.seenApprovals)
    life.tell(`    sees ${type} to ${life.cast.peopleIn(person)}: ${text}`);
}

export const APPROVAL_MOVES = {
  listApprovals: move({ weight: 2, play: listApprovals }),
  /** Decides by the list that the owner last saw, however old that is. */
  decide: move({
    routes: ['POST /approvals/:id', 'POST /approvals'],
    weight: 4,
    options: { back, reject: yes, amend: yes, inBulk: yes },
    async play(life, { back, reject, amend, inBulk }) {
      if (life.seenApprovals.length === 0) await listApprovals(life);
      const seen = latest(life.seenApprovals, back);
      if (!seen) return;
      life.seenApprovals = life.seenApprovals.filter((other) => other !== seen);
      const { tenant, campaignId } = seen;
      const decision = reject ? 'reject' : 'approve';
      const newText = amend && !inBulk && !reject && seen.text ? amended(seen.text) : undefined;
      const reply = await (inBulk
        ? life.call<{ decided?: number }>('POST /approvals', { tenant, body: { decision, ids: [seen.id] } })
        : life.call<{ decided?: number }>('POST /approvals/:id', {
            tenant,
            params: [seen.id],
            body: { decision, text: newText },
          }));
      if (!reply.ok || reply.data?.decided === 0) return;
      const [person] = life.cast.peopleIn(seen.person);
      const [id, text] = [campaignId ?? seen.id, newText ?? seen.text];
      life.tell(`    ${decision}s ${seen.type} to ${person}: ${text}`);
      if (!reject) life.note('approved', { id, person, action: seen.type, text }, reply);
      else if (campaignId && person) life.note('stopped', { id, person, form: 'rejection' }, reply);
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
