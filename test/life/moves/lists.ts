import fc from 'fast-check';
import type { ShownLead } from '../world/api.js';
import { ACCOUNTS, type Person, type PersonForm, type Tenant } from '../world/cast.js';
import type { Life } from '../world/life.js';
import { topicOf } from '../world/texts.js';
import { account, back, form, latest, move, oneOf, person, yes } from './move.js';

/** A person, and the id form in which they are written. */
export type Row = [Person, PersonForm];
export const rows = fc.array(fc.tuple(person, form), { minLength: 1, maxLength: 4 });

export const peopleOf = (listed: Row[]): Person[] => [...new Set(listed.map(([person]) => person))];

/** Every third row lacks its topic. */
function fileOf({ cast }: Life, listed: Row[]): string {
  const lines = listed.map(
    ([person, form], row) => `"${cast.address(person, form)}",${row % 3 === 1 ? '' : topicOf(person)}`,
  );
  return ['profileUrl,topic', ...lines].join('\n');
}

export async function importList(life: Life, tenant: Tenant, listed: Row[]): Promise<string | undefined> {
  const body = fileOf(life, listed);
  const reply = await life.callOnce<{ list: { id: string } }>('POST /lists', { tenant, body });
  const list = reply.data?.list.id;
  if (list) life.note('listed', { list, tenant, people: peopleOf(listed) }, reply);
  return list;
}

export const LIST_MOVES = {
  importList: move({
    routes: ['POST /lists'],
    weight: 1,
    args: { rows },
    play: (life, { rows }) => importList(life, 'home', rows),
  }),
  addLeads: move({
    routes: ['POST /lists/:id/leads', 'POST /campaigns/:id/leads'],
    weight: 3,
    args: { rows },
    options: { back, toList: yes },
    async play(life, { rows, back, toList }) {
      const campaign = latest(life.past.all('campaign'), back);
      if (!campaign) return;
      const { id, list, tenant } = campaign;
      const request = { tenant, params: [toList ? list : id], body: fileOf(life, rows) };
      const reply = await life.callOnce(
        toList ? 'POST /lists/:id/leads' : 'POST /campaigns/:id/leads',
        request,
      );
      if (reply.ok) life.note('listed', { list, tenant, people: peopleOf(rows) }, reply);
    },
  }),
  deleteList: move({
    routes: ['DELETE /lists/:id'],
    weight: 1,
    options: { back },
    async play(life, { back }) {
      const listed = latest(life.past.all('listed'), back);
      if (listed) await life.call('DELETE /lists/:id', { tenant: listed.tenant, params: [listed.list] });
    },
  }),
  crawl: move({
    routes: ['POST /campaigns'],
    weight: 1,
    args: { account, rows },
    async play(life, { account, rows }) {
      const seeds = rows.map(([person, form]) => life.cast.address(person, form));
      const body = { type: 'crawl', name: 'Crawl', seeds, maxDepth: 0, pace: { minGapSeconds: 4 } };
      type Made = { campaign: { id: string; listId: string } };
      const reply = await life.callOnce<Made>('POST /campaigns', { account, body });
      if (!reply.data) return;
      const { id, listId: list } = reply.data.campaign;
      life.note('feed', { id, list, account, people: peopleOf(rows) }, reply);
    },
  }),
  collect: move({
    routes: ['POST /lists/search', 'POST /profiles/batch'],
    weight: 1,
    args: { account, person, form },
    options: { bySearch: yes },
    async play(life, { account, person, form, bySearch }) {
      const { cast } = life;
      const body = bySearch
        ? { search: { firstName: person, lastName: cast.lastName } }
        : { profiles: [cast.address(person, form)] };
      type Made = { jobId: string; list: { id: string } };
      const route = bySearch ? 'POST /lists/search' : 'POST /profiles/batch';
      const reply = await life.callOnce<Made>(route, { account, body });
      if (!reply.data) return;
      life.note('feed', { id: reply.data.jobId, list: reply.data.list.id, account, people: [person] }, reply);
    },
  }),
  controlFeed: move({
    routes: ['POST /jobs/:jobId/pause', 'POST /jobs/:jobId/resume', 'POST /jobs/:jobId/cancel'],
    weight: 1,
    args: { command: oneOf('pause', 'pause', 'resume', 'resume', 'resume', 'cancel') },
    async play(life, { command }) {
      const feed = life.past.last('feed');
      if (!feed) return;
      const { id, list } = feed;
      const { tenant } = ACCOUNTS[feed.account];
      const wasPaused = life.past.haltOf(id) !== undefined;
      const before = await life.get<{ leads: ShownLead[] }>('/lists/:id/leads', { tenant, params: [list] });
      const reply = await life.call(`POST /jobs/:jobId/${command}`, { tenant, params: [id] });
      if (!reply.ok) return;
      life.note('controlled', { id, command }, reply);
      if (command !== 'resume' || !wasPaused || !life.asAgent) return;
      const people = feed.people.filter((one) => !life.cast.peopleIn(before).includes(one));
      life.note('agentFed', { id, list, people }, reply);
    },
  }),
  /** Reading a profile is what tells Andante that two ids are one person. */
  readProfile: move({
    weight: 3,
    args: { account, person, id: oneOf('publicId', 'memberId', 'salesNavId') },
    play: (life, { account, person, id }) =>
      life.impatiently(life.call('GET /profile/:id', { account, params: [life.cast.ids[person][id]] })),
  }),
};
