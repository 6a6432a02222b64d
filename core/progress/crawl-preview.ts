import type { CrawlPlan } from '../crawl/create.js';
import { impliedMatch } from '../crawl/implied-match.js';
import type { Preview } from '../outreach/preview.js';
import { describeRules } from '../people/match/rule-words.js';
import { forecastOfNewJob } from '../queue/forecast/forecast.js';
import { phasedWorkload } from '../queue/forecast/workload.js';
import type { Store } from '../store/store.js';
import { counted } from '../text.js';
import { readAgendas } from './agendas.js';
import { phasesOfCrawl } from './phases.js';

/** Forecasts a crawl that would start now. It has no leads to show yet, and `total` counts its profiles. */
export async function previewCrawl(
  { db, clock }: Store,
  accountId: string,
  { seeds, settings }: CrawlPlan,
): Promise<Preview> {
  const now = clock.now();
  const agendas = await readAgendas(db, [accountId], now);
  const phases = phasesOfCrawl(settings, {
    visited: 0,
    queued: seeds.length,
    searchStart: settings.search ? 0 : null,
  });
  const total = phases.reduce((sum, { units }) => sum + units, 0);
  const workload = phasedWorkload({ jobId: 'preview', pace: settings.pace }, phases);
  const assumptions = [
    `It reads ${counted(total, 'profile', 'profiles')}. It ends sooner if it runs out of people, or can reuse recently stored profiles.`,
    "The account's pace, warm-up and days off stay as they are now.",
    agendas.get(accountId)?.workloads.length
      ? 'Outreach on this account goes first, and other crawls, batches and dossiers take an equal share of what is left.'
      : 'No other work uses this account.',
  ];
  const implied = settings.match ? [] : [...describeRules(impliedMatch(settings.search)).values()];
  if (implied.length > 0)
    assumptions.push(
      `Its seeds and search hits are leads, and anyone else must match: ${implied.join('; ')}.`,
    );
  const forecast = { ...forecastOfNewJob(agendas, new Map([[accountId, workload]]), now), assumptions };
  return { leads: [], nextCursor: null, total, skipped: {}, held: null, warnings: [], forecast };
}
