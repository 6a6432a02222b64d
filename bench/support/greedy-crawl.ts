import { rulesOfCrawl } from '../../core/crawl/implied-match.js';
import type { Career } from '../../core/people/match/career.js';
import { judgeOf } from '../../core/people/match/judge.js';
import { matchRulesSchema } from '../../core/people/match/rules.js';
import type { Member } from '../../sandbox/world/people.js';
import { PLACES, plain } from '../../sandbox/world/vocabulary.js';
import { World } from '../../sandbox/world/world.js';

export interface Crawl {
  keywords?: string;
  location?: string;
  /** The numbers of members of the sandbox. */
  seeds?: number[];
  maxDepth?: number;
  match?: { groups: string[][]; profile?: { minYears: number } };
}

export interface Yield {
  leads: number;
  reads: number;
}

const SANDBOX_SEED = 1;
const SEARCH_CEILING = 1000;

function careerOf(world: World, member: Member): Career {
  const positions = world.careerOf(member).positions.map(({ title, company, from, to }) => ({
    title,
    companyName: company.name,
    companyId: company.id,
    employmentType: null,
    location: null,
    description: null,
    start: { year: from, month: 3 },
    end: to === null ? null : { year: to, month: 2 },
    current: to === null,
  }));
  return { positions, skills: [], educations: [] };
}

/**
 * A crawl that knows every profile and sidebar beforehand, and has every search page for free. It reads a lead whenever one is waiting,
 * and otherwise whoever has the most new leads beside them. It has the same rules, depth and reads as a real crawl.
 */
export function crawlKnowingAll(
  { people, member, reads: budget }: { people: number; member: number; reads: number },
  { keywords, location, seeds = [], maxDepth = 2, match }: Crawl,
): Yield {
  const world = new World(SANDBOX_SEED, people);
  const viewer = world.at(member);
  const rules = rulesOfCrawl({ match: match && matchRulesSchema.parse(match), search: { keywords } });
  const judge = judgeOf(rules, new Date());
  const isReachable = (person: Member): boolean =>
    !person.hidden && person !== viewer && (!location || PLACES[person.place] === location);
  const isLead = (person: Member, depth: number): boolean =>
    isReachable(person) &&
    world.degree(viewer, person) !== 1 &&
    ((!match && depth === 0) || judge(person.headline, careerOf(world, person)).refusal === null);

  const hits = world
    .all()
    .filter(
      (person) =>
        keywords &&
        plain(person.headline).includes(keywords) &&
        (!location || PLACES[person.place] === location),
    )
    .slice(0, SEARCH_CEILING)
    .filter(
      (person) =>
        !(person.anonymous && world.degree(viewer, person) === 3) &&
        (!match || judge(person.headline).follow),
    );
  const depths = new Map([...seeds.map((index) => world.at(index)), ...hits].map((person) => [person, 0]));
  const waiting = new Map(depths);
  const newNeighbours = (person: Member, depth: number): Member[] =>
    depth < maxDepth && isReachable(person)
      ? world.alsoViewed(person).filter((other) => !depths.has(other) && judge(other.headline).follow)
      : [];
  function worthOf([person, depth]: [Member, number]): number {
    const beside = newNeighbours(person, depth);
    return (
      1000 * Number(isLead(person, depth)) +
      10 * beside.filter((other) => isLead(other, depth + 1)).length +
      beside.length
    );
  }

  const result = { leads: 0, reads: 0 };
  while (result.reads < budget) {
    const [next] = [...waiting]
      .map((entry) => ({ entry, worth: worthOf(entry) }))
      .sort((first, second) => second.worth - first.worth);
    if (!next?.worth) break;
    const [person, depth] = next.entry;
    waiting.delete(person);
    result.reads++;
    result.leads += Number(isLead(person, depth));
    for (const other of newNeighbours(person, depth)) {
      depths.set(other, depth + 1);
      waiting.set(other, depth + 1);
    }
  }
  return result;
}
