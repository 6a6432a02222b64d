import { Command, InvalidArgumentError } from 'commander';

export interface Options {
  warmUp: number;
  window: number;
  workerNodeOptions: string[];
  alone: boolean;
  rounds: number;
  roundSeconds: number;
  days: number;
  leads: number;
  overloadMinutes: number;
  overloadGap: number;
  minutes: number;
  share: number;
  people: number;
}

function positive(text: string): number {
  const number = Number(text);
  if (number > 0 && Number.isFinite(number)) return number;
  throw new InvalidArgumentError('Expected a number above 0.');
}

const words = (text: string): string[] => text.split(' ').filter(Boolean);

/** Gives the names of the chosen measures, which by default are all. */
export function readCommandLine(measures: string[]): { names: string[]; options: Options } {
  const command = new Command('npm run bench --')
    .argument('[measures...]', `any of ${measures.join(', ')}`)
    .option(
      '--warm-up <seconds>',
      'steps and bare loops: how long they run before they are measured',
      positive,
      25,
    )
    .option('--window <seconds>', 'steps and bare loops: how long they are measured', positive, 40)
    .option(
      '--worker-node-options <options>',
      'steps and accounts: such as "--cpu-prof --cpu-prof-dir=/tmp/profiles"',
      words,
      [],
    )
    .option('--alone', 'week, crawl-step, wakes and overload: leave out the baseline release', false)
    .option(
      '--rounds <count>',
      'week and crawl-step: how many rounds each build is measured for',
      positive,
      4,
    )
    .option('--round-seconds <seconds>', 'week, crawl-step and overload: how long a round is', positive, 8)
    .option('--days <days>', 'week: how many days are simulated', positive, 7)
    .option('--leads <count>', 'wakes: how many leads are due', positive, 1000)
    .option('--overload-minutes <minutes>', 'overload: how long it lasts', positive, 10)
    .option(
      '--overload-gap <seconds>',
      'overload: the gap in each crawl; a shorter one needs fewer accounts',
      positive,
      8,
    )
    .option(
      '--people <count>',
      'large-data: how many are stored; the baseline has a tenth',
      positive,
      1_000_000,
    )
    .option('--minutes <minutes>', 'accounts: how long they are measured', positive, 20)
    .option(
      '--share <share>',
      'accounts: how many, as a share of what the bare loops could serve',
      positive,
      0.5,
    )
    .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
    .parse();
  const unknown = command.args.find((name) => !measures.includes(name));
  if (unknown) command.error(`There is no measure "${unknown}". Choose from: ${measures.join(', ')}.`);
  return { names: command.args.length > 0 ? command.args : measures, options: command.opts<Options>() };
}
