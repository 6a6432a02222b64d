import type { Reply, ShownAction } from '../world/api.js';
import type { Member } from '../world/cast.js';
import type { Life } from '../world/life.js';
import { stepsOf } from '../world/texts.js';
import { back, latest, member, move, person, yes } from './move.js';

// Colleagues of the first tenant, each with a key that has one account.

async function keyFor(life: Life, account: Member, isRotated = false): Promise<string | undefined> {
  type Issued = { apiKey: string; key: { id: string } };
  const { data } = await life.call<Issued>('POST /keys', { body: { accounts: [account] } }, false);
  if (!data || !isRotated) return data?.apiKey;
  return (await life.call<Issued>('POST /keys/:id/rotate', { params: [data.key.id] }, false)).data?.apiKey;
}

export const TEAM_MOVES = {
  /** Both colleagues make the same request under one idempotency key, and the first repeats it with a new API key. */
  shareIdempotencyKey: move({
    routes: ['POST /keys', 'POST /keys/:id/rotate', 'POST /visit'],
    weight: 1,
    args: { person },
    options: { rotate: yes },
    async play(life, { person, rotate }) {
      const keys = [await keyFor(life, 'ann'), await keyFor(life, 'bob'), await keyFor(life, 'ann', rotate)];
      if (keys.includes(undefined)) return;
      const request = {
        idempotencyKey: life.newTag('k'),
        body: { profileUrl: life.cast.address(person, 'url') },
      };
      const visit = (apiKey: string | undefined): Promise<Reply<{ action?: ShownAction }>> =>
        life.call('POST /visit', { ...request, apiKey }, false);
      for (const account of ['ann', 'bob'] as const)
        life.note('order', {
          account,
          action: 'visit',
          people: [person],
          tag: life.newTag('d'),
          byAgent: false,
        });
      const judged = Promise.all(keys.map(visit)).then((replies) => {
        const [anns, bobs, repeated] = replies.map(({ data }) => data?.action?.id);
        if (anns && anns === bobs)
          life.find({
            kind: "twice: a colleague's request was dropped as a repeat",
            detail: `both got ${anns}`,
          });
        if (anns && repeated && anns !== repeated)
          life.find({ kind: 'twice: a new API key made a request again', detail: `${anns} and ${repeated}` });
      });
      await life.impatiently(judged);
    },
  }),
  /** A colleague looks for the campaigns that their account has never had a part in, and tries to stop them. */
  pry: move({
    routes: ['POST /keys'],
    weight: 1,
    args: { member },
    async play(life, { member }) {
      const apiKey = await keyFor(life, member);
      if (!apiKey) return;
      const { past } = life;
      const others = past
        .all('campaign', { tenant: 'home' })
        .filter((one) => !past.sendersEver(one).includes(member));
      for (const path of [
        '/campaigns',
        '/jobs',
        '/actions',
        '/approvals',
        '/attention',
        '/changes',
      ] as const) {
        const { text } = await life.quietly(`GET ${path}`, { apiKey });
        if (others.some(({ id }) => text.includes(id)))
          life.find({ kind: "secrets: a limited key sees a colleague's campaign", detail: `in GET ${path}` });
      }
      for (const { id, list } of others)
        for (const [route, param] of [
          ['POST /campaigns/:id/cancel', id],
          ['DELETE /lists/:id', list],
        ] as const) {
          const isOwnList = param === list && past.last('feed', { list, account: member });
          if (!isOwnList && (await life.quietly(route, { apiKey, params: [param] })).ok)
            life.find({ kind: "secrets: a limited key destroys a colleague's work", detail: route });
        }
    },
  }),
  /** A second tab saves other texts over a campaign that has been renamed since that tab read it. */
  editFromOldTab: move({
    routes: ['PATCH /campaigns/:id'],
    weight: 1,
    options: { back },
    async play(life, { back }) {
      const campaign = latest(life.past.all('campaign'), back);
      if (!campaign) return;
      const request = { tenant: campaign.tenant, params: [campaign.id] };
      const read = await life.get<{ campaign: { version?: unknown } }>('/campaigns/:id', request);
      const rename = { ...request, body: { name: life.newTag('name') } };
      if (!read || !(await life.call('PATCH /campaigns/:id', rename)).ok) return;
      const body = { steps: stepsOf(campaign, 0), version: read.campaign.version };
      if ((await life.call('PATCH /campaigns/:id', { ...request, body })).ok)
        life.find({ kind: 'stale: an edit from an old tab was taken', detail: campaign.tag });
    },
  }),
};
