import { createHash } from 'node:crypto';
import { type Company, EMPLOYERS } from './companies.js';
import { Dice } from './dice.js';
import * as words from './vocabulary.js';

export interface Member {
  index: number;
  memberId: string;
  salesNavId: string;
  publicId: string;
  firstName: string;
  lastName: string;
  headline: string;
  title: string;
  company: Company;
  /** Present positions that their profile lists above the main one. */
  otherJobs?: { title: string; company: string }[];
  /** The jobs that they have left since the world began, the latest first. */
  leftJobs?: { title: string; company: Company; leftAt: number }[];
  place: number;
  /** Their profile answers 403. */
  hidden: boolean;
  /** Strangers see them in a search as "LinkedIn Member". */
  anonymous: boolean;
  connectionsVisible: boolean;
  /** Anyone can send them an InMail for free. */
  openProfile: boolean;
  /** Only someone who knows their email address can invite them. */
  emailRequired?: boolean;
}

/** `from` and `to` are years. Without months, it began in March and ended in February. */
export interface Position {
  title: string;
  company: Company;
  from: number;
  to: number | null;
  fromMonth?: number;
  toMonth?: number;
}

export interface Career {
  positions: Position[];
  educations: { school: string; degree: string; field: string }[];
  skills: { name: string; endorsements: number }[];
  languages: string[];
  followers: number;
  email: string | null;
  /** Their full profile comes without the relationship. */
  lacksRelationship: boolean;
  onlyMultiLocale: boolean;
}

export const geoId = (place: number): string => String(100_000_001 + place);

/** Both ids end in the member's index, so a world of any size finds a person without a table. */
export function indexIn(id: string): number {
  return Number.parseInt(/^AC[ow]AA/.test(id) ? id.slice(-5) : id.slice(id.lastIndexOf('-') + 1), 36);
}

export function inventMember(seed: number, index: number): Member {
  const dice = new Dice(seed, 'member', index);
  const [firstName, lastName] = [
    dice.pick(words.FIRST_NAMES),
    dice.pick(words.NAME_STEMS) + dice.pick(words.NAME_ENDINGS),
  ];
  const role = dice.pick(words.TRADES[index % words.TRADES.length] ?? []);
  const usual = dice.pick(words.LEVELS) + role;
  const rank = new Dice(seed, 'rank', index);
  const title = rank.percent(5) ? rank.pick(words.LEADER_TITLES) : usual;
  const idOf = (kind: string): string =>
    createHash('sha256').update(`${seed} ${index}${kind}`).digest('base64url').slice(0, 29);
  const company = dice.pick(EMPLOYERS);
  const suffix = index.toString(36).padStart(5, '0');
  return {
    index,
    memberId: `ACoAA${idOf('')}${suffix}`,
    // As on LinkedIn, both ids begin with the member's number and differ in the rest.
    salesNavId: `ACwAA${idOf('').slice(0, 7)}${idOf('sales').slice(7)}${suffix}`,
    publicId: `${firstName}-${lastName}-${suffix}`.toLowerCase(),
    firstName,
    lastName: dice.percent(3) ? `${lastName}, PhD` : lastName,
    headline: `${title} at ${company.name}${dice.pick(words.TAGLINES)}`,
    title,
    company,
    place: dice.below(words.PLACES.length),
    hidden: dice.percent(3),
    anonymous: dice.percent(10),
    connectionsVisible: dice.percent(70),
    openProfile: new Dice(seed, 'open', index).percent(20),
  };
}

/** Their main job, and then those that they have left since the world began. */
function mainJobsOf({ title, company, leftJobs = [] }: Member): Position[] {
  return [{ title, company, leftAt: null }, ...leftJobs].map(({ leftAt, ...job }, at) => {
    const before = leftJobs[at];
    const start = before && new Date(before.leftAt);
    const end = leftAt === null ? undefined : new Date(leftAt);
    return {
      ...job,
      from: start?.getUTCFullYear() ?? 2022,
      fromMonth: start && start.getUTCMonth() + 1,
      to: end?.getUTCFullYear() ?? null,
      toMonth: end && end.getUTCMonth() + 1,
    };
  });
}

export function inventCareer(seed: number, member: Member): Career {
  const dice = new Dice(seed, 'career', member.index);
  const earlier = Array.from({ length: dice.percent(5) ? 12 : dice.below(4) }, (_, back) => ({
    title: dice.pick(words.TRADES[member.index % words.TRADES.length] ?? []),
    company: dice.pick(EMPLOYERS),
    from: 2020 - 2 * back,
    to: 2022 - 2 * back,
  }));
  const others = (member.otherJobs ?? []).map(({ title, company: name }, at) => ({
    title,
    company: { id: String(9_300_000 + at), slug: '', name, industry: 0 },
    from: 2023,
    to: null,
  }));
  const skills = dice.shuffle(words.SKILLS).slice(0, dice.percent(8) ? 24 : dice.below(8));
  return {
    positions: [...others, ...mainJobsOf(member), ...earlier],
    educations: [
      {
        school: dice.pick(words.SCHOOLS),
        degree: dice.pick(['BSc', 'MSc', 'BA']),
        field: dice.pick(['Economics', 'Informatics', 'Geography']),
      },
    ],
    skills: skills.map((name) => ({ name, endorsements: dice.below(60) })),
    languages: dice.shuffle(words.LANGUAGES).slice(0, 1 + dice.below(2)),
    followers: 50 + dice.below(4000),
    email: dice.percent(50) ? `member${member.index}@${member.company.slug}.example` : null,
    lacksRelationship: dice.percent(20),
    onlyMultiLocale: dice.percent(5),
  };
}
