// Plays random stories against a real stack, and judges them by the promises. See README.md here.
import { randomInt } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError, Option } from 'commander';
import '../support/loopback-only.mjs';
import { startStack } from './stack/stack.js';
import { THEME_NAMES } from './story/invent.js';
import type { Outcome } from './story/play.js';
import { EVE_MS, playSeason, type Season } from './story/season.js';
import { shrink } from './story/shrink.js';
import { parseStory, printStory } from './story/story.js';
import { Tally } from './story/tally.js';
import { Theatre } from './story/theatre.js';
import { HOUR, msToFullHour } from './world/zones.js';

interface Options extends Omit<Season, 'stories' | 'minutes'> {
  stories?: number;
  minutes?: number;
  root: string;
  out: string;
  replay?: string[];
  shrinkSeconds?: number;
  ci?: boolean;
  tally?: boolean;
  atTheHour?: boolean;
}

const CI = { seeds: [1, 6, 11], stories: 3, atOnce: 3, chapters: 2, minutes: Infinity };

function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Expected a whole number.');
  return Number(text);
}

const options = new Command('npm run life --')
  .option('--minutes <n>', 'begin stories for this long (default: 5, unless --stories is given)', count)
  .option('--stories <n>', 'play this many', count)
  .option('--seed <n>', 'the same seed gives the same stories', count, randomInt(20_000))
  .option('--at-once <n>', 'stories that play side by side', count, 8)
  .option('--chapters <n>', 'of about 12 moves each', count, 3)
  .addOption(new Option('--themes <names...>', 'play only these').choices([...THEME_NAMES, 'restore']))
  .option('--ci', 'play a few fixed seeds')
  .option('--tally', 'go on after a finding, and count the kinds')
  .option('--replay <stories...>', 'play these again: files, or the JSON that was printed')
  .option(
    '--shrink-seconds <n>',
    'for each finding (default: 300, or 0 with --tally, --replay and --ci)',
    count,
  )
  .option('--at-the-hour', 'begin just before the next full hour, when it is midnight somewhere')
  .option('--root <dir>', 'the build to play against', fileURLToPath(new URL('../..', import.meta.url)))
  .option('--out <dir>', 'where failing stories are saved', join(tmpdir(), 'andante-life-findings'))
  .parse()
  .opts<Options>();

async function replay(theatre: Theatre, tally: Tally, sources: string[]): Promise<void> {
  const stories = sources.map((one) =>
    parseStory(one.trimStart().startsWith('{') ? one : readFileSync(one, 'utf8')),
  );
  while (stories.length > 0) {
    for (const outcome of await theatre.playAll(stories.splice(0, options.atOnce))) {
      const { name, kind } = outcome.story;
      const findings = outcome.findings.filter((finding) => finding.kind === (kind ?? finding.kind));
      const verdict =
        findings.length > 0 ? 'fails' : outcome.findings.length > 0 ? 'fails in another way' : 'passes';
      console.log(`\n${name} (${kind ?? 'no kind'}) ${verdict}\n${outcome.transcript}`);
      tally.add(findings.length > 0 ? { ...outcome, findings } : outcome);
    }
  }
}

async function explore(theatre: Theatre, tally: Tally): Promise<void> {
  const { stories = Infinity, minutes = options.stories ? Infinity : 5 } = options;
  const seasons = options.ci ? CI.seeds.map((seed) => ({ ...CI, seed })) : [{ ...options, stories, minutes }];
  console.log(`Seed ${seasons.map(({ seed }) => seed).join(', ')}, against ${resolve(options.root)}`);
  const take = (outcome: Outcome): boolean => {
    for (const { kind, detail } of outcome.findings)
      if (!tally.kinds.has(kind)) console.log(`${outcome.story.name} finds ${kind}: ${detail}`);
    tally.add(outcome);
    return options.tally === true || tally.kinds.size === 0;
  };
  await Promise.all(seasons.map((season) => playSeason(theatre, season, take)));
}

function save({ story, transcript }: Outcome): void {
  const path = join(options.out, story.kind?.replace(/\W+/g, '-').toLowerCase() ?? '');
  mkdirSync(options.out, { recursive: true });
  writeFileSync(`${path}.json`, printStory(story));
  writeFileSync(`${path}.txt`, `${transcript}\n`);
  if (!options.tally) console.log(`\n${story.kind}\n${transcript}\n\n${printStory(story)}`);
  console.log(`${story.moves.length} moves: npm run life -- --replay ${path}.json`);
}

/** Shrinks and saves one story for each kind of finding, several kinds side by side. */
async function report(theatre: Theatre, tally: Tally): Promise<void> {
  const { shrinkSeconds: seconds = options.tally || options.replay || options.ci ? 0 : 300 } = options;
  if (options.replay && seconds === 0) return;
  const kinds = [...tally.kinds];
  const sideBySide = Math.min(kinds.length, Math.ceil(options.atOnce / 2));
  const atOnce = Math.floor(options.atOnce / sideBySide);
  const queue = kinds.values();
  const keepShrinking = async (): Promise<void> => {
    for (const [kind, { example }] of queue) save(await shrink(theatre, example, kind, { atOnce, seconds }));
  };
  await Promise.all(Array.from({ length: sideBySide }, keepShrinking));
}

// Leaving by `exit` ends every process of the run.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(130));
const stack = await startStack(resolve(options.root));
if (options.atTheHour) await delay(((msToFullHour() - EVE_MS + HOUR) % HOUR) + 1000);
const [theatre, tally] = [new Theatre(stack), new Tally()];
try {
  await (options.replay ? replay(theatre, tally, options.replay) : explore(theatre, tally));
  console.log(`\n${tally.summary()}\n`);
  await report(theatre, tally);
} finally {
  await theatre.close();
  await stack.stop({ keepLogs: !tally.hasPassed });
}
if (!tally.hasPassed) console.log(`The logs of the API and the worker are in ${stack.dataDir}`);
process.exit(tally.hasPassed ? 0 : 1);
