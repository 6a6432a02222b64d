import { readdirSync, readFileSync } from 'node:fs';
import { stringify } from 'csv-stringify/sync';
import { beforeAll, describe, expect, test } from 'vitest';
import { SENIORITIES } from '../../../core/dossiers/seniority.js';
import { inputText } from '../../support/inputs.js';
import { sharedSystem } from '../../support/system.js';

// Every file in fixtures/wording/ is run as the sample file is.
const FOLDER = new URL('../../fixtures/wording/', import.meta.url);
const samples = JSON.parse(inputText('wording-cases.json'));
const SETS = [
  ['wording-cases.json', samples.cases],
  ...readdirSync(FOLDER).map((name) => [name, JSON.parse(readFileSync(new URL(name, FOLDER), 'utf8')).cases]),
];

const system = sharedSystem({ world: { people: 4000 } });
const COMPANY = 'quietwater-holdings';
let [user, serial, nextHire] = [undefined, 0, 1000];
beforeAll(async () => {
  user = await system.account();
});

async function listOf(inputs) {
  const rows = inputs.map((input) => ({ profileUrl: `linkedin.com/in/case-${serial++}`, ...input }));
  const columns = [...new Set(rows.flatMap(Object.keys))];
  return (await user.post('/lists', stringify(rows, { header: true, columns }))).list.id;
}

const previewOf = (listId, text, query = '') =>
  user.send('POST', `/campaigns/preview?${query}`, {
    type: 'outreach',
    listId,
    steps: [{ type: 'message', text }],
  });

async function textsOf(cases, variable) {
  const [listId, texts] = [await listOf(cases.map(({ input }) => input)), []];
  for (let cursor = ''; cursor !== null; ) {
    const { data } = await previewOf(listId, `{{${variable}}}`, `limit=200${cursor}`);
    texts.push(...data.leads.map((lead) => lead.texts[0].text));
    cursor = data.nextCursor && `&cursor=${data.nextCursor}`;
  }
  return texts;
}

/** Gives each headline to a new employee, and finds them in the lists that a dossier makes. */
async function staffWith(headlines) {
  const [start, count] = [nextHire, Math.ceil(headlines.length * 1.3) + 10];
  nextHire += count;
  await system.sandbox.hire({ company: COMPANY, start, count });
  const people = (await system.sandbox.people({ start, count })).filter(
    (one) => !one.hidden && !one.anonymous,
  );
  for (const [at, headline] of headlines.entries())
    await system.sandbox.updatePerson({ id: people[at].memberId, headline });
  const { jobId } = await user.post('/dossiers', { company: COMPANY, maxLeaders: 0 });
  await user.ended(jobId);
  const staff = new Map();
  for (const seniority of SENIORITIES) {
    const { list } = await user.post(`/dossiers/${jobId}/list`, { seniorities: [seniority] });
    for (const { memberId, title } of await user.all(`/lists/${list.id}/leads`, 'leads'))
      staff.set(memberId, { title, seniority });
  }
  return headlines.map((_, at) => staff.get(people[at].memberId));
}

async function inTurn(cases, resultOf) {
  const results = [];
  for (const one of cases) results.push(await resultOf(one));
  return results;
}

/** For each kind, what the API makes of its cases. Null is no value. */
const RESULTS = {
  ...Object.fromEntries(
    ['firstName', 'lastName', 'company', 'title'].map((kind) => [kind, (cases) => textsOf(cases, kind)]),
  ),
  'headline company': (cases) => textsOf(cases, 'company'),
  'headline title': async (cases) =>
    (await staffWith(cases.map(({ input }) => input.headline))).map(({ title }) => title),
  seniority: async (cases) =>
    (await staffWith(cases.map(({ input }) => `${input.title} at Quietwater Holdings`))).map(
      ({ seniority }) => seniority,
    ),

  companyBan: (cases) =>
    inTurn(cases, async ({ input: { ban, ...lead } }) => {
      await user.post('/do-not-contact', { companies: [ban] });
      const { data } = await previewOf(await listOf([lead]), 'Hi');
      await user.delete(`/do-not-contact/${(await user.get('/do-not-contact')).entries[0].id}`);
      return data.leads[0].skipped?.reason === 'do_not_contact' ? 'stopped' : 'allowed';
    }),

  async template(cases) {
    const listId = await listOf([samples.templateLead]);
    return inTurn(cases, async ({ input, mayRefuseNaming = [] }) => {
      const { data, error } = await previewOf(listId, input.text);
      if (!error) return data.leads[0].texts[0].text;
      const fixes = error.message.replace(input.text, '');
      return mayRefuseNaming.some((name) => new RegExp(`(\\{\\{|\`|% )${name}\\b`).test(fixes))
        ? true
        : error.message;
    });
  },

  async address(cases) {
    const file = cases.map(({ input }, at) => ({
      LinkedIn: input.profileAddress ?? `linkedin.com/in/case-${serial++}`,
      'Company LinkedIn URL': input.companyAddress ?? '',
      at,
    }));
    const { list } = await user.post('/lists', stringify(file, { header: true }));
    const leads = await user.all(`/lists/${list.id}/leads`, 'leads');
    return cases.map(({ input }, at) => {
      const lead = leads.find(({ fields }) => fields.at === String(at));
      return (input.profileAddress ? lead?.publicId : (lead.companySlug ?? lead.companyId)) ?? null;
    });
  },
};

const kindOf = ({ kind, field }) => (field ? `${kind} ${field}` : kind);

function isRight({ accept, mayHold, mayRefuse }, result) {
  if (result === null) return Boolean(mayHold || mayRefuse);
  return result === true || accept.some((right) => right.normalize() === result.normalize());
}

describe.each(SETS)('%s', (_name, all) => {
  test.each([...new Set(all.map(kindOf))])('%s', async (kind) => {
    const cases = all.filter((one) => kindOf(one) === kind);
    const results = await RESULTS[kind](cases);
    expect(results).toHaveLength(cases.length);
    const wrong = cases.flatMap((one, at) =>
      isRight(one, results[at])
        ? []
        : `${one.id}: ${JSON.stringify(one.input)} gave ${JSON.stringify(results[at])}`,
    );
    expect(wrong).toEqual([]);
  });
});
