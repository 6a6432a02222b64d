// `npm run bench` runs every measure, and `npm run bench -- steps import` only those named.
import { availableParallelism, cpus, totalmem } from 'node:os';

const MEASURES = ['steps', 'history', 'accounts', 'import', 'routes', 'memory', 'start'];
const names = process.argv.length > 2 ? process.argv.slice(2) : MEASURES;
const unknown = names.find((name) => !MEASURES.includes(name));
if (unknown) {
  console.error(`There is no measure "${unknown}". Choose from: ${MEASURES.join(', ')}.`);
  process.exit(2);
}

console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`,
);
for (const name of names) {
  const { measure } = await import(`./measures/${name}.mjs`);
  for (const { what, figure, baseline, target, holds } of await measure())
    console.log(
      `\n${what}\n  ${figure}${baseline ? `\n  Baseline: ${baseline}` : ''}\n  Target: ${target}. ${holds ? 'It holds.' : 'IT DOES NOT HOLD.'}`,
    );
}
process.exit();
