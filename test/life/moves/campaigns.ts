import { setTimeout as delay } from 'node:timers/promises';
import { ON_ITS_WAY_MS } from '../judge/evidence.js';
import type { ShownLead } from '../world/api.js';
import { ACCOUNTS, type Account } from '../world/cast.js';
import { nicknameOf, SEQUENCES, stepsOf, topicOf } from '../world/texts.js';
import { importList, rows } from './lists.js';
import { back, form, keyOf, latest, move, oneOf, person, yes } from './move.js';

const ARRANGEMENTS = {
  reversed: (steps: object[]) => steps.toReversed(),
  rotated: (steps: object[]) => [...steps.slice(1), ...steps.slice(0, 1)],
  withoutSecond: (steps: object[]) => steps.toSpliced(1, 1),
  onlyLast: (steps: object[]) => steps.slice(-1),
};

export const CAMPAIGN_MOVES = {
  startCampaign: move({
    routes: ['POST /campaigns'],
    weight: 4,
    args: {
      rows,
      senders: oneOf<Account[]>(['ann'], ['ann'], ['ann'], ['ann', 'bob'], ['ann', 'bob'], ['bob'], ['twin']),
      sequence: oneOf<keyof typeof SEQUENCES>(
        ...(Object.keys(SEQUENCES) as (keyof typeof SEQUENCES)[]),
        'inviteAndWrite',
        'inviteAndWriteTwice',
      ),
    },
    options: {
      approval: oneOf<true | 'all'>(true, true, 'all'),
      cooldown: yes,
      exclusive: yes,
      forgetsOldReplies: yes,
      withdrawAfter: oneOf('5s', '9s'),
      usesTopic: yes,
      mentions: person,
      keepOpen: yes,
      onFeed: yes,
    },
    async play(life, { rows, sequence, approval = false, ...values }) {
      const { past } = life;
      const named = values.senders.filter((account) => past.madeAt(account));
      const senders = named.length > 0 ? named : past.signedIn().slice(0, 1);
      if (!senders[0]) return;
      const { tenant } = ACCOUNTS[senders[0]];
      const feed = past
        .all('feed')
        .findLast(({ account }) => values.onFeed && ACCOUNTS[account].tenant === tenant);
      const list = feed?.list ?? (await importList(life, tenant, rows));
      if (!list) return;
      const wording = {
        tag: life.newTag('c'),
        steps: SEQUENCES[sequence],
        usesTopic: !feed && !!values.usesTopic,
        mention: values.mentions && {
          person: values.mentions,
          name: `${values.mentions} ${life.cast.lastName}`,
        },
      };
      const { cooldown: hasCooldown = false, forgetsOldReplies = false, keepOpen = false } = values;
      const body = {
        type: 'outreach',
        name: wording.tag,
        listId: list,
        senders,
        steps: stepsOf(wording, 1),
        approval,
        keepOpen,
        cooldownDays: hasCooldown ? 90 : 0,
        exclusive: values.exclusive ?? false,
        forgetRepliesAfterDays: forgetsOldReplies ? 30 : null,
        withdrawAfter: values.withdrawAfter,
      };
      const reply = await life.callOnce<{ campaign: { id: string } }>('POST /campaigns', { tenant, body });
      if (!reply.data) return;
      const { id } = reply.data.campaign;
      const settings = { senders, hasCooldown, forgetsOldReplies, keepOpen };
      life.tell(`    it is ${wording.tag}`);
      life.note(
        'campaign',
        { ...wording, ...settings, id, list, tenant, approval: life.asAgent ? 'all' : approval },
        reply,
      );
    },
  }),
  editTexts: move({
    routes: ['PATCH /campaigns/:id'],
    weight: 2,
    options: { back, withdrawAfter: oneOf('1s', '21d'), arrangement: keyOf(ARRANGEMENTS) },
    async play(life, { back, withdrawAfter, arrangement }) {
      const campaign = latest(life.past.all('campaign'), back);
      if (!campaign) return;
      const { id, tenant } = campaign;
      const version = 2 + life.facts.filter(({ type }) => type === 'edited').length;
      // Steps that an earlier edit removed come back under their ids.
      const steps = stepsOf(campaign, version).map((step, index) => ({ ...step, id: String(index + 1) }));
      const body = { steps: arrangement ? ARRANGEMENTS[arrangement](steps) : steps, withdrawAfter };
      const reply = await life.call('PATCH /campaigns/:id', { tenant, params: [id], body });
      if (reply.ok) life.note('edited', { id, version, isRearranged: arrangement !== undefined }, reply);
    },
  }),
  changeSenders: move({
    routes: ['PATCH /campaigns/:id'],
    weight: 1,
    args: { senders: oneOf<Account[]>(['ann'], ['bob'], ['ann', 'bob']) },
    options: { back },
    async play(life, { senders, back }) {
      const campaign = latest(life.past.all('campaign', { tenant: 'home' }), back);
      if (!campaign) return;
      const reply = await life.call('PATCH /campaigns/:id', { params: [campaign.id], body: { senders } });
      if (reply.ok) life.note('sendersChanged', { id: campaign.id, senders }, reply);
    },
  }),
  control: move({
    routes: ['POST /campaigns/:id/pause', 'POST /campaigns/:id/resume', 'POST /campaigns/:id/cancel'],
    weight: 3,
    args: { command: oneOf('pause', 'pause', 'resume', 'resume', 'resume', 'resume', 'cancel') },
    options: { back, asJob: yes },
    async play(life, { command, back, asJob }) {
      const campaign = latest(life.past.all('campaign'), back);
      if (!campaign) return;
      const { id, tenant, approval } = campaign;
      const route = asJob
        ? (`POST /jobs/:jobId/${command}` as const)
        : (`POST /campaigns/:id/${command}` as const);
      const reply = await life.call(route, { tenant, params: [id] });
      const isAgentsToGive = command !== 'resume' || approval === 'all';
      if (reply.ok && (!life.asAgent || isAgentsToGive)) life.note('controlled', { id, command }, reply);
    },
  }),
  stopLead: move({
    routes: ['POST /campaigns/:id/leads/:person/stop'],
    weight: 2,
    args: { person, form },
    options: { back },
    async play(life, { person, form, back }) {
      const campaign = latest(life.past.all('campaign'), back);
      if (!campaign) return;
      const { id, tenant } = campaign;
      const params = [id, life.cast.address(person, form)];
      const reply = await life.call('POST /campaigns/:id/leads/:person/stop', { tenant, params });
      if (reply.ok) life.note('stopped', { id, person, form }, await life.finish(reply, { tenant }));
    },
  }),
  pauseForAWhile: move({
    routes: ['POST /campaigns/:id/pause'],
    weight: 1,
    args: { seconds: oneOf(2, 5) },
    options: { back },
    async play(life, { seconds, back }) {
      const campaign = latest(life.past.all('campaign'), back);
      if (!campaign) return;
      const { id, tenant } = campaign;
      const until = Date.now() + seconds * 1000;
      const body = { until: new Date(until).toISOString() };
      const reply = await life.call('POST /campaigns/:id/pause', { tenant, params: [id], body });
      if (!reply.ok) return;
      life.note('controlled', { id, command: 'pause' }, reply);
      await delay(until - Date.now());
      life.note('controlled', { id, command: 'resume' }, { asked: until, answered: until + ON_ITS_WAY_MS });
    },
  }),
  pauseLead: move({
    routes: ['POST /campaigns/:id/leads/:person/pause'],
    weight: 1,
    args: { person, form },
    options: { back },
    async play(life, { person, form, back }) {
      const campaign = latest(life.past.all('campaign'), back);
      if (!campaign) return;
      const { id, tenant } = campaign;
      const request = { tenant, params: [id, life.cast.address(person, form)] };
      const reply = await life.call<{ lead: ShownLead }>('POST /campaigns/:id/leads/:person/pause', request);
      const isApproached = reply.data?.lead.timeline.some(({ what }) =>
        /^(connect|send): completed/.test(what),
      );
      if (reply.ok) life.note('leadPaused', { id, person, isApproached: isApproached ?? false }, reply);
    },
  }),
  resumeLead: move({
    routes: ['POST /campaigns/:id/leads/:person/resume'],
    weight: 1,
    args: { form },
    options: { back },
    async play(life, { form, back }) {
      const paused = latest(life.past.all('leadPaused'), back);
      if (!paused) return;
      const { id, person } = paused;
      const { tenant } = life.past.last('campaign', { id }) ?? {};
      const request = { tenant, params: [id, life.cast.address(person, form)] };
      const shown = await life.get<{ lead: ShownLead }>('/campaigns/:id/leads/:person', request);
      if (shown?.lead.status !== 'paused') return;
      const reply = await life.call('POST /campaigns/:id/leads/:person/resume', request);
      if (reply.ok) life.note('leadResumed', { id, person }, reply);
    },
  }),
  resumeAfterReply: move({
    routes: ['POST /campaigns/:id/leads/:person/resume'],
    weight: 1,
    args: { form },
    options: { back },
    async play(life, { form, back }) {
      const campaign = latest(life.past.all('campaign'), back);
      const person = life.past.last('wrote', { isGroup: false })?.person;
      if (!campaign || !person) return;
      const { id, tenant } = campaign;
      const request = { tenant, params: [id, life.cast.address(person, form)] };
      const shown = await life.get<{ lead: ShownLead }>('/campaigns/:id/leads/:person', request);
      if (shown?.lead.status !== 'replied') return;
      const body = { afterReply: true };
      const reply = await life.call('POST /campaigns/:id/leads/:person/resume', { ...request, body });
      if (reply.ok) life.note('leadResumed', { id, person, afterReply: true }, reply);
    },
  }),
  settleHeld: move({
    routes: ['POST /campaigns/:id/leads/settle'],
    weight: 1,
    args: { person, form, decision: oneOf('trust_list', 'trust_linkedin', 'stop') },
    options: { back },
    async play(life, { person, form, decision, back }) {
      const campaign = latest(life.past.all('campaign'), back);
      if (!campaign) return;
      const { id, tenant } = campaign;
      const request = { tenant, params: [id], body: { decision, people: [life.cast.address(person, form)] } };
      const reply = await life.call<{ settled: number }>('POST /campaigns/:id/leads/settle', request);
      if (decision === 'stop' && reply.data?.settled) life.note('stopped', { id, person, form }, reply);
    },
  }),
  answerQuestion: move({
    routes: ['POST /campaigns/:id/leads/:person/answer'],
    weight: 2,
    args: { person, form },
    options: { stop: yes },
    async play(life, { person, form, stop }) {
      const campaigns = life.past.all('campaign');
      const campaign = campaigns.findLast(({ steps }) => steps.includes('ask')) ?? latest(campaigns);
      if (!campaign) return;
      const { id, tenant } = campaign;
      const params = [id, life.cast.address(person, form)];
      const request = { tenant, params, body: stop ? { stop } : { fields: { fit: 'yes' } } };
      const reply = await life.call<{ outcome: string }>('POST /campaigns/:id/leads/:person/answer', request);
      if (stop && reply.data?.outcome === 'accepted') life.note('stopped', { id, person, form }, reply);
    },
  }),
  retryLead: move({
    routes: ['POST /campaigns/:id/leads/:person/retry'],
    weight: 2,
    args: { person, form },
    options: { back, newName: yes },
    async play(life, { person, form, back, newName }) {
      const campaign = latest(life.past.all('campaign'), back);
      if (!campaign) return;
      const { id, tenant } = campaign;
      const params = [id, life.cast.address(person, form)];
      const body = { fields: { topic: topicOf(person) }, ...(newName && { firstName: nicknameOf(person) }) };
      const reply = await life.call('POST /campaigns/:id/leads/:person/retry', { tenant, params, body });
      if (reply.ok) life.note('retried', { id, person }, reply);
    },
  }),
};
