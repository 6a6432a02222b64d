import fc from 'fast-check';
import { watchBystanders } from '../judge/bystanders.js';
import { COMMON_WORDS, COMPANIES, COMPANY_FORMS, urlOfHandle } from '../world/cast.js';
import { NOTE } from '../world/texts.js';
import { back, form, keyOf, latest, move, oneOf, person, yes } from './move.js';

// All of these are the first tenant's. The second shows that they reach no further.

export const PRIVACY_MOVES = {
  ban: move({
    routes: ['POST /do-not-contact', 'POST /imports/do-not-contact'],
    weight: 2,
    args: { person, form },
    options: { asFile: yes },
    async play(life, { person, form, asFile }) {
      const address = life.cast.address(person, form);
      const reply = await (asFile
        ? life.call('POST /imports/do-not-contact', { body: `profileUrl\n"${address}"` })
        : life.call('POST /do-not-contact', { body: { people: [address] } }));
      if (reply.ok) life.note('banned', { target: person, form }, await life.finish(reply));
    },
  }),
  banCompany: move({
    routes: ['POST /do-not-contact'],
    weight: 1,
    args: { company: oneOf('oxbow', 'oxbow', 'quietwater'), form: keyOf(COMPANY_FORMS) },
    async play(life, { company, form }) {
      const body = { companies: [COMPANY_FORMS[form](COMPANIES[company])], note: company };
      const reply = await life.call('POST /do-not-contact', { body });
      if (reply.ok) life.note('banned', { target: company, form }, await life.finish(reply));
    },
  }),
  unban: move({
    routes: ['DELETE /do-not-contact/:id'],
    weight: 1,
    options: { back },
    async play(life, { back }) {
      type Entry = { id: string; person: object | null; note: string | null };
      const target = latest(life.past.all('banned'), back)?.target;
      for (const entry of (await life.get<{ entries: Entry[] }>('/do-not-contact'))?.entries ?? []) {
        if (!target || (life.cast.peopleIn(entry.person)[0] ?? entry.note) !== target) continue;
        const reply = await life.call('DELETE /do-not-contact/:id', { params: [entry.id] });
        if (reply.ok) life.note('unbanned', { target }, reply);
      }
    },
  }),
  mark: move({
    routes: ['PATCH /people/:id'],
    weight: 1,
    args: { person, form, outcome: oneOf('not_interested', 'not_interested', 'meeting', null) },
    async play(life, { person, form, outcome }) {
      const params = [life.cast.address(person, form)];
      const reply = await life.call('PATCH /people/:id', { params, body: { outcome } });
      if (reply.ok) life.note('marked', { person, outcome, byAgent: life.asAgent }, reply);
    },
  }),
  erase: move({
    routes: ['DELETE /people/:id'],
    weight: 1,
    args: { person, form },
    async play(life, { person, form }) {
      const { past } = life;
      const couldAsk = past
        .signedIn('home')
        .some((account) => !past.hadFaults(account) && past.restsOf(account).length === 0);
      await watchBystanders(life, async () => {
        const reply = await life.call('DELETE /people/:id', { params: [life.cast.address(person, form)] });
        if (reply.ok) life.note('erased', { person, form, couldAsk }, await life.finish(reply));
      });
    },
  }),
  /** Imports a stranger and erases them. It leaves no fact, since it may change nothing for anyone in the cast. */
  eraseStranger: move({
    routes: ['DELETE /people/:id'],
    weight: 3,
    args: { handle: fc.oneof(person, oneOf(...COMMON_WORDS), oneOf('marmalade', 'work')) },
    options: { isUnknown: yes },
    async play(life, { handle, isUnknown }) {
      const url = urlOfHandle(handle);
      if (!isUnknown) await life.call('POST /lists', { body: `profileUrl\n${url}` }, false);
      await watchBystanders(life, async () =>
        life.finish(await life.call('DELETE /people/:id', { params: [url] })),
      );
    },
  }),
  writeNote: move({
    routes: ['PATCH /people/:id'],
    weight: 2,
    args: { person, form },
    play: (life, { person, form }) =>
      life.call('PATCH /people/:id', { params: [life.cast.address(person, form)], body: { note: NOTE } }),
  }),
  setRetention: move({
    routes: ['PATCH /tenant'],
    weight: 1,
    args: { days: oneOf(1, 30, 30, null) },
    play: (life, { days }) => life.call('PATCH /tenant', { body: { retentionDays: days } }),
  }),
};
