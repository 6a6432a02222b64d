import { type Markup, markup } from '../../files/markup.js';
import type { Dossier, Member, Section, Tally } from '../dossier.js';
import {
  adviceOf,
  backgroundOf,
  changesIn,
  date,
  factsOf,
  figureOf,
  hiringOf,
  LEVELS,
  METHOD,
  number,
  pathOf,
} from '../wording.js';
import { REPORT_STYLE } from './style.js';

const MOST_BARS = 8;
const MOST_ROWS = 12;

function chart(title: string, tally: Tally): Markup {
  const rest = tally.slice(MOST_BARS).reduce((sum, { count }) => sum + count, 0);
  const bars = [...tally.slice(0, MOST_BARS), ...(rest > 0 ? [{ name: 'All others', count: rest }] : [])];
  const longest = Math.max(...bars.map(({ count }) => count));
  const rows = bars.map(
    ({ name, count }) =>
      markup`<div class="bar"><span>${LEVELS[name] ?? name}</span><span><i style="width:${Math.round((100 * count) / longest)}%"></i></span><b>${number(count)}</b></div>`,
  );
  return markup`<div class="chart"><h3>${title}</h3>${rows}</div>`;
}

function section(title: string, { status, basis }: Section, body: Markup | false): Markup {
  if (status === 'skipped') return markup``;
  const flag =
    ['partial', 'failed', 'pending'].includes(status) && markup` <span class="flag">${status}</span>`;
  return markup`<section><h2>${title}${flag}</h2><p class="basis">${basis}</p>${body}</section>`;
}

const pairs = (rows: [string, string][]): Markup =>
  markup`<dl>${rows.map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
const link = ({ profileUrl, name }: Member): Markup => markup`<a href="${profileUrl}">${name}</a>`;
const more = (total: number, shown: number): Markup | false =>
  total > shown && markup`<p class="basis">And ${number(total - shown)} more.</p>`;

function table(heads: string[], rows: Markup[]): Markup {
  return markup`<table><thead><tr>${heads.map((head) => markup`<th>${head}</th>`)}</tr></thead><tbody>${rows.map((row) => markup`<tr>${row}</tr>`)}</tbody></table>`;
}

function peopleList(title: string, people: readonly Member[], total: number): Markup {
  const items = people
    .slice(0, 8)
    .map(
      (one) =>
        markup`<li>${link(one)}<small>${[one.title, one.location, one.degree !== 1 && pathOf(one)].filter(Boolean).join(' · ')}</small></li>`,
    );
  return markup`<div><h3>${title}</h3>${items.length > 0 ? markup`<ul>${items}</ul>` : markup`<small>None.</small>`}${more(total, items.length)}</div>`;
}

function header({ company, asOf, status, people, jobs, warmPaths }: Dossier): Markup {
  const figures = {
    'Staff on LinkedIn': company?.staffCount,
    'Visible to you': figureOf(people, people.visible),
    'Open jobs': figureOf(jobs, jobs.total),
    'Your connections': figureOf(warmPaths, warmPaths.connections.length),
    Followers: company?.followers,
  };
  return markup`<header><div class="kicker">Company dossier · ${date(asOf)}</div><h1>${company?.name ?? 'Unknown company'}</h1><p class="tagline">${company?.tagline}</p>
${status !== 'complete' && markup`<p class="notice">This dossier is ${status === 'running' ? 'still being built' : status}. Each section says what it is based on.</p>`}
<div class="figures">${Object.entries(figures).map(([name, value]) => markup`<div><b>${typeof value === 'number' ? number(value) : (value ?? '–')}</b><small>${name}</small></div>`)}</div>
<p>${company?.description}</p>${company && pairs(factsOf(company))}</header>`;
}

function sections(dossier: Dossier): Markup[] {
  const { people, leaders, warmPaths, jobs, posts } = dossier;
  const shownLeaders = leaders.people.filter(
    ({ profile, introducers }, place) => profile || introducers?.length || place < MOST_ROWS,
  );
  const leaderRows = shownLeaders.map(
    (one) =>
      markup`<td>${link(one)}<small>${[one.location, pathOf(one)].filter(Boolean).join(' · ')}</small></td><td>${one.title}<small>${backgroundOf(one)}</small></td>`,
  );
  const jobRows = jobs.openings
    .slice(0, MOST_ROWS)
    .map(
      (one) =>
        markup`<td><a href="https://www.linkedin.com/jobs/view/${one.id}">${one.title}</a></td><td>${one.location}</td><td class="short">${date(one.listedAt)}</td>`,
    );
  const postRows = posts.posts
    .slice(0, 6)
    .map(
      (one) =>
        markup`<td class="short"><a href="https://www.linkedin.com/feed/update/${one.urn}">${date(one.postedAt)}</a></td><td>${one.text && one.text.length > 220 ? `${one.text.slice(0, 220).toWellFormed()}…` : one.text}</td><td>${one.likes}</td><td>${one.comments}</td><td>${one.shares}</td>`,
    );
  return [
    section(
      'Leaders',
      leaders,
      leaderRows.length > 0 &&
        markup`${table(['Name', 'Role'], leaderRows)}${more(leaders.total, leaderRows.length)}`,
    ),
    section(
      'Warm paths',
      warmPaths,
      warmPaths.connections.length + warmPaths.secondDegreeTotal > 0 &&
        markup`<div class="columns">${peopleList('Your connections', warmPaths.connections, warmPaths.connections.length)}${peopleList('One introduction away', warmPaths.secondDegree, warmPaths.secondDegreeTotal)}</div>`,
    ),
    section(
      'People',
      people,
      people.visible > 0 &&
        markup`<div class="columns">${chart('By function', people.byFunction)}${chart('By seniority', people.bySeniority)}${chart('By place', people.byPlace)}</div>`,
    ),
    section(
      'Hiring',
      jobs,
      jobRows.length > 0 &&
        markup`<p>${hiringOf(dossier)}</p><div class="columns">${chart('By function', jobs.byFunction)}${chart('By place', jobs.byPlace)}</div>${table(['Opening', 'Place', 'Listed'], jobRows)}${more(jobs.total, jobRows.length)}`,
    ),
    section(
      'Recent posts',
      posts,
      postRows.length > 0 &&
        markup`<p>A post draws ${number(posts.meanEngagement ?? 0)} likes, comments and shares on average.</p>${table(['Date', 'Post', 'Likes', 'Comments', 'Shares'], postRows)}${more(posts.posts.length, postRows.length)}`,
    ),
  ];
}

/** One file with no script and nothing to fetch. */
export function htmlReport(dossier: Dossier): string {
  const { company, changes } = dossier;
  const advice = adviceOf(dossier);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${company?.name ?? 'Company'}: dossier</title><style>${REPORT_STYLE}</style></head>
<body><main>${header(dossier)}
${advice !== '' && markup`<section><h2>Who to contact</h2><p>${advice}</p></section>`}
${changes && markup`<section><h2>Since ${date(changes.since)}</h2>${pairs(changesIn(changes))}</section>`}
${sections(dossier)}</main><footer>${METHOD}</footer></body></html>
`.text;
}
