import { table } from '../output.js';
import { routeCommand } from '../route-command.js';

const COUNTS = ['invited', 'accepted', 'messaged', 'replied', 'interested'] as const;

export const resultsCommand = routeCommand('results', 'GET /reports/outreach', {
  description: 'count invited, accepted, messaged, replied and interested leads',
  defaults: { groupBy: 'campaign' },
  flags: { groupBy: 'by' },
  print: ({ rows, totals }, { groupBy }) =>
    table([
      [String(groupBy), ...COUNTS].map((name) => name.toUpperCase()),
      ...rows.map((row) => [row.name || row.key, ...COUNTS.map((count) => row[count])]),
      ['Total', ...COUNTS.map((count) => totals[count])],
    ]),
});
