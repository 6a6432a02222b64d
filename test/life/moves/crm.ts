import type { ShownAction, ShownLead } from '../world/api.js';
import type { Account } from '../world/cast.js';
import { topicOf } from '../world/texts.js';
import { back, form, latest, move, person, yes } from './move.js';

export const CRM_MOVES = {
  putLead: move({
    routes: ['PUT /campaigns/:id/leads'],
    weight: 2,
    args: { person, form },
    options: { back, choosesSender: yes },
    async play(life, { person, form, back, choosesSender }) {
      const campaign = latest(life.past.all('campaign'), back);
      if (!campaign) return;
      const { id, list, tenant } = campaign;
      const body = {
        profileUrl: life.cast.address(person, form),
        externalId: `${person} by ${form}`,
        fields: { topic: topicOf(person) },
        sender: choosesSender && life.past.sendersLeft(campaign).at(-1),
      };
      const reply = await life.call('PUT /campaigns/:id/leads', { tenant, params: [id], body });
      if (reply.ok) life.note('listed', { list, tenant, people: [person] }, reply);
    },
  }),
  stopPerson: move({
    routes: ['POST /people/:id/stop'],
    weight: 1,
    args: { person, form },
    options: { byExternalId: yes, withdraw: yes },
    async play(life, { person, form, byExternalId, withdraw }) {
      const params = [byExternalId ? `external:${person} by ${form}` : life.cast.address(person, form)];
      type Stopped = { personId: string; withdrawals: (ShownAction & { accountId: string })[] };
      const reply = await life.call<Stopped>('POST /people/:id/stop', { params, body: { withdraw } });
      if (!reply.data) return;
      type Leads = { leads: (ShownLead & { campaign: { id: string } })[] };
      const shown = await life.get<Leads>('/people/:id/leads', { params: [reply.data.personId] });
      // A crawl or a merge can put them in a list again at any moment.
      const taken = shown?.leads.filter(({ status }) => status !== 'queued') ?? [];
      for (const { campaign, reason, endedAt } of taken) {
        if (!endedAt) life.find({ kind: 'no: a person who was stopped goes on', detail: person, person });
        else if (reason === 'stopped_by_owner' && Date.parse(endedAt) >= reply.asked)
          life.note('stopped', { id: campaign.id, person, form }, reply);
      }
      const listed = await life.get<{ accounts: { id: string; userId: Account }[] }>('/accounts');
      for (const { id, accountId, campaignId } of reply.data.withdrawals) {
        const account = listed?.accounts.find((one) => one.id === accountId)?.userId;
        if (!account || campaignId) continue;
        const order = { id, tag: life.newTag('w'), account, people: [person], byAgent: life.asAgent };
        life.note('order', { ...order, action: 'withdraw' }, reply);
      }
    },
  }),
};
