// The process that `simulate` starts. A process can hold only one build's Temporal runtime.
import type { Scenarios } from './simulate.js';
import { startSimulation } from './stack.js';
import { playWakes } from './wakes.js';
import { playWeek } from './week.js';

const SCENARIOS: Scenarios = { week: playWeek, wakes: playWakes };

const [scenario, root = '', size] = process.argv.slice(2);
const simulation = await startSimulation(root);
const counts = await SCENARIOS[scenario as keyof Scenarios](simulation, Number(size)).finally(
  simulation.stop,
);
process.send?.(counts, () => process.exit());
