import type { ShownLead } from '../world/api.js';
import type { Person } from '../world/cast.js';
import type { Fact } from '../world/facts.js';
import type { Life } from '../world/life.js';
import { correctedTopicOf } from '../world/texts.js';
import { back, latest, move, person } from './move.js';

/** The path's parameters for a person's row. Someone with two rows is left alone, since the other row would still count. */
async function findOnlyRow(
  life: Life,
  { list, tenant }: Fact<'campaign'>,
  person: Person,
): Promise<string[] | undefined> {
  type Page = { leads: (ShownLead & { personId: string })[] };
  const page = await life.get<Page>('/lists/:id/leads', { tenant, params: [list] });
  const [row, another] = (page?.leads ?? []).filter(({ memberId, publicId, salesNavId }) =>
    life.cast.peopleIn([memberId, publicId, salesNavId]).includes(person),
  );
  return row && !another ? [list, row.personId] : undefined;
}

export const ROW_MOVES = {
  correctRow: move({
    routes: ['PATCH /lists/:id/leads/:person'],
    weight: 2,
    args: { person },
    options: { back },
    async play(life, { person, back }) {
      const campaign = latest(life.past.all('campaign'), back);
      const params = campaign && (await findOnlyRow(life, campaign, person));
      if (!campaign || !params) return;
      const { list, tenant } = campaign;
      const body = { fields: { topic: correctedTopicOf(person) } };
      const reply = await life.call('PATCH /lists/:id/leads/:person', { tenant, params, body });
      if (reply.ok) life.note('corrected', { list, person }, reply);
    },
  }),
  removeRow: move({
    routes: ['DELETE /lists/:id/leads/:person'],
    weight: 1,
    args: { person },
    options: { back },
    async play(life, { person, back }) {
      const campaign = latest(life.past.all('campaign'), back);
      const params = campaign && (await findOnlyRow(life, campaign, person));
      if (!campaign || !params) return;
      const { list, tenant } = campaign;
      const reply = await life.call('DELETE /lists/:id/leads/:person', { tenant, params });
      if (reply.ok) life.note('unlisted', { list, person }, reply);
    },
  }),
};
