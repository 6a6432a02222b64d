import { Option } from 'commander';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { show, table } from '../output.js';

const COUNTS = ['invited', 'accepted', 'messaged', 'replied', 'interested'] as const;
const GROUPS = ['day', 'week', 'campaign', 'sender'] as const;

interface ResultsOptions extends ConnectionOptions {
  from?: string;
  to?: string;
  by: (typeof GROUPS)[number];
  campaign?: string;
}

export const resultsCommand = clientCommand('results')
  .description('show how many were invited, accepted, were messaged, replied and are interested')
  .option('--from <date>', 'such as 2030-03-01')
  .option('--to <date>', 'the last day that counts')
  .addOption(new Option('--by <group>', 'one row for each').choices(GROUPS).default('campaign'))
  .option('--campaign <id>')
  .action(async (options: ResultsOptions) => {
    const { from, to, by: groupBy, campaign: campaignId, account: userId } = options;
    const report = await connect(options).call('GET /reports/outreach', {
      query: { from, to, groupBy, campaignId, userId },
    });
    show(options, report, ({ rows, totals }) =>
      table([
        [groupBy, ...COUNTS].map((name) => name.toUpperCase()),
        ...rows.map((row) => [row.name || row.key, ...COUNTS.map((count) => row[count])]),
        ['Total', ...COUNTS.map((count) => totals[count])],
      ]),
    );
  });
