import type { Dossier, Member, Section, Tally } from '../dossier.js';
import {
  adviceOf,
  backgroundOf,
  changesIn,
  date,
  factsOf,
  hiringOf,
  LEVELS,
  METHOD,
  number,
  pathOf,
} from '../wording.js';

type Cell = string | number | null | undefined;

/** Strangers' text on one line, with nothing that Markdown or HTML would act on. */
function plain(text: Cell): string {
  return String(text ?? '')
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]<>|#&~!]|^[-+=]/g, '\\$&');
}

const link = ({ name, profileUrl }: Member): string => `[${plain(name)}](${profileUrl})`;
const pairs = (rows: [string, string][]): string =>
  rows.map(([name, value]) => `- **${name}:** ${plain(value)}`).join('\n');
const counts = (title: string, tally: Tally): string =>
  tally.length > 0
    ? `**${title}:** ${tally
        .slice(0, 12)
        .map(({ name, count }) => `${plain(LEVELS[name] ?? name)} ${number(count)}`)
        .join(', ')}`
    : '';

const more = (total: number, shown: number): string =>
  total > shown ? `And ${number(total - shown)} more.` : '';

function table(heads: string[], rows: string[][]): string {
  return rows.length > 0
    ? [heads, heads.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
    : '';
}

function section(title: string, { status, basis }: Section, ...parts: string[]): string[] {
  if (status === 'skipped') return [];
  return [
    `## ${title}${['complete', 'empty'].includes(status) ? '' : ` (${status})`}`,
    `_${plain(basis)}_`,
    ...parts,
  ];
}

export function markdownReport(dossier: Dossier): string {
  const { company, changes, people, leaders, warmPaths, jobs, posts } = dossier;
  const advice = adviceOf(dossier);
  const blocks = [
    `# ${plain(company?.name ?? 'Unknown company')}`,
    `Dossier of ${date(dossier.asOf)}: ${dossier.status}.`,
    plain(company?.tagline),
    plain(company?.description),
    company ? pairs(factsOf(company)) : '',
    ...(advice ? ['## Who to contact', plain(advice)] : []),
    ...(changes ? [`## Since ${date(changes.since)}`, pairs(changesIn(changes))] : []),
    ...section(
      'Leaders',
      leaders,
      table(
        ['Name', 'Role', 'Path', 'Background'],
        leaders.people.map((one) => [
          link(one),
          plain(one.title),
          plain(pathOf(one)),
          plain(backgroundOf(one)),
        ]),
      ),
      more(leaders.total, leaders.people.length),
    ),
    ...section(
      'Warm paths',
      warmPaths,
      table(
        ['Name', 'Role', 'Path'],
        [...warmPaths.connections, ...warmPaths.secondDegree].map((one) => [
          link(one),
          plain(one.title),
          plain(pathOf(one)),
        ]),
      ),
      more(warmPaths.secondDegreeTotal, warmPaths.secondDegree.length),
    ),
    ...section(
      'People',
      people,
      counts('By function', people.byFunction),
      counts('By seniority', people.bySeniority),
      counts('By place', people.byPlace),
    ),
    ...section(
      'Hiring',
      jobs,
      hiringOf(dossier),
      counts('By function', jobs.byFunction),
      table(
        ['Opening', 'Place', 'Listed'],
        jobs.openings.map((one) => [one.title, one.location, date(one.listedAt)].map(plain)),
      ),
      more(jobs.total, jobs.openings.length),
    ),
    ...section(
      'Recent posts',
      posts,
      table(
        ['Date', 'Post', 'Likes', 'Comments', 'Shares'],
        posts.posts.map((one) =>
          [date(one.postedAt), one.text, one.likes, one.comments, one.shares].map(plain),
        ),
      ),
    ),
    METHOD,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
