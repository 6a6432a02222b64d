import { beforeAll, describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const search = (user, path, q) => user.get(`${path}?q=${encodeURIComponent(q)}`);

/** Each person's first name, last name, and the searches that must find them and nobody else. */
const NAMES = [
  ['Guðrún', 'Þórsdóttir', 'thorsdottir', 'Gudrun THORSDOTTIR', 'þórsdóttir guðrún', 'thors'],
  ['Jörg', 'Müller', 'mueller', 'muller', 'Müller, Jörg', 'Joerg', 'Mu\u0308ller', 'ＭＵＬＬＥＲ'],
  ['Uwe', 'Schroeder', 'Schröder', 'schroder'],
  ['Kai', 'Kohler', 'Köhler', 'Koehler'],
  ['Søren', 'Håkonsen', 'soren hakonsen', 'Soeren Haakonsen'],
  ['Łucja', 'Strauß', 'lucja strauss', 'STRAUẞ'],
  ['Đorđe', 'Šarić', 'djordje saric', 'dorde sharic'],
  ['Işıl', 'Yıldız', 'isil yildiz', 'IŞIL YILDIZ'],
  ['Дмитрий', 'Хохлов', 'ДМИТРИЙ', 'dmitry khokhlov', 'dmitrii hohlov', 'Dmitrij'],
  ['Yulia', 'Petrova', 'Юлия Петрова'],
  ['Григорій', 'Шевченко', 'Hryhorii Shevchenko'],
  ['Γιάννης', 'Παπαδόπουλος', 'ΓΙΑΝΝΗΣ', 'yannis papadopoulos', 'giannis', 'παπαδοπουλοσ'],
  ['伟', '王', '王伟', '王 伟', '伟王'],
  ['薇', '汪', '汪薇'],
  ['小明', '陈', 'chen xiaoming', 'Xiao-Ming Chan'],
  ['太郎', '山田', '山田太郎', '山田　太郎', '山田・太郎', 'yamada'],
  ['민준', '김', '김민준', 'Kim Min-jun'],
  ['Anne-Marie', 'O’Brien', 'annemarie obrien', "anne marie o'brien", 'O`Brien', 'Anne‑Marie'],
  ['Jean Luc', 'van der Berg', 'Jean-Luc vanderberg'],
  ['Joe', 'Miller', 'joe mil'],
  ['Zoe', 'Jones', 'zoë'],
];

describe('a name', () => {
  let boxes = {};

  beforeAll(async () => {
    const user = await system.account();
    const rows = NAMES.map(([first, last], index) => `linkedin.com/in/p-${index},${first},${last}`);
    const { list } = await user.post('/lists', ['URL,First name,Last name', ...rows].join('\n'));
    const body = { type: 'outreach', listId: list.id, steps: [{ type: 'invite' }] };
    const { campaign } = await user.post('/campaigns', { ...body, name: 'Draft', draft: true });
    await user.post('/do-not-contact', { people: NAMES.map((_, index) => `p-${index}`) });
    boxes = {
      people: async (q) => (await search(user, '/people', q)).people,
      rows: async (q) => (await search(user, `/lists/${list.id}/leads`, q)).leads,
      leads: async (q) =>
        (await user.get(`/campaigns/${campaign.id}/leads?status=queued&q=${encodeURIComponent(q)}`)).leads,
      preview: async (q) => (await user.post(`/campaigns/preview?q=${encodeURIComponent(q)}`, body)).leads,
      bans: async (q) => (await search(user, '/do-not-contact', q)).entries.map(({ person }) => person),
    };
  });

  test.for(NAMES.map((name, index) => [...name, index]))('finds %s %s', async ([, , ...searches]) => {
    const publicId = `p-${searches.pop()}`;
    for (const q of searches)
      for (const [name, box] of Object.entries(boxes))
        expect.soft(await box(q), `${q} in ${name}`).toMatchObject([{ publicId }]);
  });
});

test('every search finds a person by their name, the name on their list, and each of their ids', async () => {
  const user = await system.account();
  const [{ memberId }, other] = await user.strangers(2);
  const publicId = 'þóra-example-31';
  await system.sandbox.updatePerson({ id: memberId, firstName: 'Þóra', lastName: 'Kjærgård', publicId });
  const crawl = await user.crawl({ seeds: [memberId, other.memberId], maxProfiles: 2, maxDepth: 0 });
  await user.ended(crawl.id);
  const { campaign } = await user.post('/campaigns', {
    type: 'outreach',
    name: 'From the CRM',
    keepOpen: true,
    approval: 'all',
    trust: 'linkedin',
    steps: [{ type: 'invite', note: 'Hello' }],
  });
  const leadsPath = `/campaigns/${campaign.id}/leads`;
  const listed = { firstName: 'Þóra', lastName: 'Kjærgård-Løkke', email: 'Thora@Example.com' };
  const { lead } = await user.put(leadsPath, { profileUrl: memberId, externalId: 'CRM 0031', ...listed });
  await user.put(leadsPath, { profileUrl: other.memberId, externalId: 'CRM 0032' });
  await eventually(async () => (await user.get('/approvals')).total === 2);

  const url = `https://www.linkedin.com/in/${encodeURIComponent(publicId)}`;
  const searches = [
    'thora kjaergaard',
    `${url}/?trk=${'x'.repeat(300)}`,
    `de.linkedin.com/in/${publicId}`,
    `linkedin.com/in/${memberId}`,
    `linkedin.com/sales/lead/ACwA${memberId.slice(4, 11)}${'x'.repeat(28)},NAME_SEARCH`,
    publicId,
    encodeURIComponent(publicId),
    memberId,
    `urn:li:fsd_profile:${memberId}`,
    `urn:li:member:${Buffer.from(memberId, 'base64url').readUIntBE(2, 6)}`,
    lead.personId,
    'thora@example.com',
    'Thora K <THORA@example.com>',
    'CRM 0031',
    'external:CRM 0031',
  ];
  async function expectFound(path, field, personIdOf, more = []) {
    for (const q of [...searches, ...more])
      expect
        .soft((await search(user, path, q))[field].map(personIdOf), `${q} in ${path}`)
        .toEqual([lead.personId]);
    expect((await search(user, path, 'linkedin.com/in/þóra-example-3'))[field], path).toEqual([]);
  }
  await expectFound('/people', 'people', ({ id }) => id);
  await expectFound(`/campaigns/${crawl.id}/people`, 'people', ({ personId }) => personId);
  await expectFound(`/lists/${campaign.listId}/leads`, 'leads', ({ personId }) => personId, ['loekke']);
  await expectFound(leadsPath, 'leads', ({ personId }) => personId, ['loekke']);
  await expectFound('/approvals', 'approvals', ({ person }) => person.personId, ['loekke']);
  expect((await search(user, '/approvals', memberId)).total).toBe(1);
  expect((await user.file(`/exports/campaigns/${crawl.id}?q=thora`)).trim().split('\n')).toHaveLength(2);

  for (const member of [memberId, other.memberId]) await user.world.message({ member, text: 'Hello' });
  await user.sync();
  await expectFound('/conversations', 'conversations', ({ participants }) => participants[0].personId);
  await user.post('/do-not-contact', { people: [memberId, other.memberId] });
  await expectFound('/do-not-contact', 'entries', ({ person }) => person.personId);

  const stranger = await system.tenant();
  for (const q of searches) expect((await search(stranger, '/people', q)).people, q).toEqual([]);
});
