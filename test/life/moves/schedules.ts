import type { ShownLead } from '../world/api.js';
import { ACCOUNTS } from '../world/cast.js';
import type { Fact } from '../world/facts.js';
import type { Life } from '../world/life.js';
import { peopleOf, type Row, rows } from './lists.js';
import { account, back, latest, move, oneOf, yes } from './move.js';

interface Made {
  schedule: { id: string; listId: string; runs: { id: string }[] };
}

const seedsOf = ({ cast }: Life, listed: Row[]): string[] =>
  listed.map(([person, form]) => cast.address(person, form));

const requestFor = ({ id, account }: Fact<'scheduled'>): { tenant: 'home' | 'other'; params: string[] } => ({
  tenant: ACCOUNTS[account].tenant,
  params: [id],
});

export const SCHEDULE_MOVES = {
  scheduleCrawl: move({
    routes: ['POST /schedules'],
    weight: 1,
    args: { account, rows },
    options: { weekly: yes },
    async play(life, { account, rows, weekly }) {
      const crawl = { type: 'crawl', seeds: seedsOf(life, rows), maxDepth: 0, pace: { minGapSeconds: 4 } };
      const reply = await life.callOnce<Made>('POST /schedules', {
        account,
        body: { ...crawl, every: weekly ? '1w' : '10s' },
      });
      if (!reply.data) return;
      const { id, listId: list, runs } = reply.data.schedule;
      const firstRun = runs.at(-1)?.id ?? '';
      life.note('scheduled', { id, account, fills: list, firstRun }, reply);
      life.note('feed', { id: firstRun, list, account, people: peopleOf(rows) }, reply);
    },
  }),
  watchList: move({
    routes: ['POST /schedules'],
    weight: 1,
    options: { back },
    async play(life, { back }) {
      const listed = latest(life.past.all('listed', { tenant: 'home' }), back);
      if (!listed) return;
      const body = { type: 'profiles', every: '10s', listId: listed.list, changedListId: 'new' };
      const reply = await life.callOnce<Made>('POST /schedules', { account: 'ann', body });
      if (!reply.data) return;
      const { id, runs } = reply.data.schedule;
      life.note(
        'scheduled',
        { id, account: 'ann', fills: undefined, firstRun: runs.at(-1)?.id ?? '' },
        reply,
      );
    },
  }),
  changeSeeds: move({
    routes: ['PATCH /schedules/:id'],
    weight: 1,
    args: { rows },
    async play(life, { rows }) {
      const schedule = life.past.all('scheduled').findLast(({ fills }) => fills);
      if (!schedule?.fills) return;
      const { firstRun: id, fills: list, account } = schedule;
      const request = requestFor(schedule);
      const before = await life.get<{ leads: ShownLead[] }>('/lists/:id/leads', {
        ...request,
        params: [list],
      });
      const fedBefore = life.past.all('feed', { list }).flatMap(({ people }) => people);
      const reply = await life.call('PATCH /schedules/:id', {
        ...request,
        body: { seeds: seedsOf(life, rows) },
      });
      if (!reply.ok) return;
      life.note('feed', { id, list, account, people: peopleOf(rows) }, reply);
      const known = [...fedBefore, ...life.cast.peopleIn(before)];
      const people = peopleOf(rows).filter((person) => !known.includes(person));
      if (life.asAgent) life.note('agentFed', { id: schedule.id, list, people }, reply);
    },
  }),
  controlSchedule: move({
    routes: ['POST /schedules/:id/pause', 'POST /schedules/:id/resume', 'POST /schedules/:id/run'],
    weight: 1,
    args: { command: oneOf('pause', 'resume', 'resume', 'run', 'run') },
    options: { back },
    async play(life, { command, back }) {
      const schedule = latest(life.past.all('scheduled'), back);
      if (!schedule) return;
      const reply = await life.call(`POST /schedules/:id/${command}`, requestFor(schedule));
      // An owner who resumes a schedule answers for whatever an agent has put into it.
      if (reply.ok && command === 'resume' && !life.asAgent)
        life.note('controlled', { id: schedule.id, command }, reply);
    },
  }),
  unschedule: move({
    routes: ['DELETE /schedules/:id'],
    weight: 1,
    options: { back },
    async play(life, { back }) {
      const schedule = latest(life.past.all('scheduled'), back);
      if (!schedule) return;
      const reply = await life.call('DELETE /schedules/:id', requestFor(schedule));
      if (reply.ok) life.note('unscheduled', { id: schedule.id }, reply);
    },
  }),
};
