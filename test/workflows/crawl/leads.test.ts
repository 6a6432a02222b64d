import { describe, expect, test } from 'vitest';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

async function crawl(user, fields) {
  const { id } = await user.crawl(fields);
  const { result } = await user.ended(id);
  const { campaign } = await user.get(`/campaigns/${id}`);
  const people = await user.all(`/campaigns/${id}/people`, 'people');
  return { ...campaign, result, people, visited: people.filter(({ state }) => state === 'visited') };
}

describe.concurrent('a crawl', () => {
  test('with no rules takes its hits, and of the others only those who match its search', async () => {
    const user = await system.account();
    const [seed] = await user.strangers(1);
    const { people, rules } = await crawl(user, {
      seeds: [seed.publicId],
      search: { keywords: 'engineer' },
      maxSearchResults: 3,
      maxProfiles: 12,
    });

    const others = people.filter(({ depth }) => depth > 0);
    const strays = others.filter(({ headline }) => !/\bEngineer\b/.test(headline));
    expect(new Set(strays.map(({ state, reason }) => `${state} ${reason}`))).toEqual(
      new Set(['passed no_match']),
    );
    expect(others.some(({ lead }) => lead)).toBe(true);
    expect(people[0]).toMatchObject({ memberId: seed.memberId, lead: true });
    expect(rules).toMatchObject({ isImplied: true, inWords: ['Headline: engineer'] });
  });

  test('reads nobody who cannot be a lead while someone who can is waiting', async () => {
    const user = await system.account();
    const { people, visited } = await crawl(user, {
      search: { keywords: 'engineer' },
      match: { groups: [{ keywords: ['data engineer'], required: true }, ['engineer']] },
      maxProfiles: 8,
    });

    expect(visited.map(({ lead }) => lead)).toEqual(Array(8).fill(true));
    expect(people.some(({ reason, score }) => reason === 'queued' && score === 1)).toBe(true);
  });

  test('makes room in a full frontier for someone better', async () => {
    const user = await system.account();
    const { people, visited, counts } = await crawl(user, {
      search: { keywords: 'engineer' },
      match: { groups: [['data engineer'], ['engineer']] },
      maxFrontier: 4,
      maxProfiles: 5,
    });

    expect(visited.map(({ score }) => score)).toEqual(Array(5).fill(2));
    expect(people.filter(({ state }) => state === 'queued')).toHaveLength(counts.queued);
    expect(counts.queued).toBeLessThanOrEqual(4);
  });

  test('judges the profile after the read, and says what it misses', async () => {
    const user = await system.account();
    const people = await user.strangers(60);
    const hasPython = ({ skills }) => skills.some(({ name }) => name === 'Python');
    const [fit, unfit] = [people.find(hasPython), people.find((person) => !hasPython(person))];
    const { id } = await crawl(user, {
      seeds: [unfit.publicId, fit.publicId],
      maxDepth: 0,
      match: {
        profile: { skills: ['python'], companies: [fit.company.name, unfit.company.name], minYears: 1 },
      },
    });

    expect((await user.get(`/campaigns/${id}/people?sort=score`)).people).toMatchObject([
      {
        memberId: fit.memberId,
        lead: true,
        reason: null,
        matched: expect.arrayContaining(['python']),
        unmet: [],
      },
      { memberId: unfit.memberId, lead: false, reason: 'profile_mismatch', unmet: ['Skill: python'] },
    ]);
  });
});

test('stored people are found by a skill', async () => {
  const user = await system.account();
  const person = (await system.people(60)).find(({ skills }) => skills.some(({ name }) => name === 'Python'));
  await user.get(`/profile/${person.memberId}`);
  expect((await user.get('/people?q=Python')).people).toMatchObject([{ memberId: person.memberId }]);
});
