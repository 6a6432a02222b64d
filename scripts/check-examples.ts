// Runs the example programs, or those that are named, against this checkout's build. `check:package` runs them against the packed one.
import { ROOT } from '../bench/support/checkout.js';
import { checkExamples } from './examples/run.js';

await checkExamples(ROOT, ROOT, process.argv.slice(2));
