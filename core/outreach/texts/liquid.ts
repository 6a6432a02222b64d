import { Context, type FilterImplOptions, Liquid, type Template, Tokenizer, TypeGuards } from 'liquidjs';

// Liquid runs on the thread that serves every tenant, so its work is counted. The count does not depend on a clock, and
// a text that the preview shows is therefore never held because a worker was busy.

/** In characters read or built for one text. An ordinary template uses a few hundred. */
const MOST_WORK = 200_000;
const WORK_PER_ITEM = 10;
const WORK_PER_FILTER = 100;
/** Each date, and each character of its format, can cost a call of `Intl`. */
const WORK_PER_DATE = 2000;
const WORK_PER_FORMAT_CHARACTER = 100;

/** Liquid finds each variable's line by reading the template from its start, so parsing takes quadratic time. */
export const MOST_NAMES = 500;

/** None of these loops or reads a file. */
const TAGS = ['if', 'unless', 'case', 'assign', 'comment', 'raw'];

export const liquid = new Liquid({
  strictVariables: true,
  strictFilters: true,
  lenientIf: true,
  ownPropertyOnly: true,
  templates: {},
  parseLimit: 50_000,
  memoryLimit: MOST_WORK,
});

/** Counts nested lists in full. Liquid counts only their top level, so a list could double at each `push` for free. */
function sizeOf(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 1;
  return Object.values(value).reduce((size: number, item) => size + WORK_PER_ITEM + sizeOf(item), 0);
}

function workOfCall(filter: string, input: unknown, args: unknown[]): number {
  const argsLength = args.filter((arg) => typeof arg === 'string').join('').length;
  if (filter.startsWith('date')) return WORK_PER_DATE + WORK_PER_FORMAT_CHARACTER * argsLength;
  // A filter such as `where` reads its arguments again for each item.
  if (Array.isArray(input)) return WORK_PER_FILTER + input.length * argsLength;
  // `split` takes quadratic time for each run of white space.
  const runs = filter === 'split' ? (String(input).match(/\s{10,}/g) ?? []) : [];
  return runs.reduce((work, run) => work + run.length ** 2 / 100, WORK_PER_FILTER);
}

function counted(name: string, filter: FilterImplOptions): FilterImplOptions {
  const handler = typeof filter === 'function' ? filter : filter.handler;
  return function* (input: unknown, ...args: unknown[]): Generator<unknown, unknown> {
    const work = this.context.memoryLimit;
    work.use(workOfCall(name, input, args));
    // Liquid runs what is yielded, since some of its filters are generators.
    const result = yield handler.call(this, input, ...args);
    work.use(sizeOf(result));
    return result;
  };
}

for (const name of Object.keys(liquid.tags)) if (!TAGS.includes(name)) delete liquid.tags[name];
for (const [name, filter] of Object.entries(liquid.filters)) {
  if (name.endsWith('_exp') || name === 'sample') delete liquid.filters[name];
  else liquid.registerFilter(name, counted(name, filter));
}

/** Counts each read of a variable, which covers printing it and comparing it. */
class CountingContext extends Context {
  override _get(path: Parameters<Context['_get']>[0]): unknown {
    const value = super._get(path);
    this.memoryLimit.use(WORK_PER_ITEM + sizeOf(value));
    return value;
  }
}

/** Counts variables, filters and keywords without parsing the template. Throws if a tag is not closed. */
export function countNames(template: string): number {
  const code = new Tokenizer(template)
    .readTopLevelTokens(liquid.options)
    .filter(TypeGuards.isDelimitedToken)
    .map(({ content }) => content.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gs, ' '))
    .join(' ');
  return code.match(/[\w\u0080-\uffff-]+|\[/g)?.length ?? 0;
}

export type Filler = (parts: Template[], scope: object) => string;

/** Returns a function that renders templates. All its calls share one allowance of work, and throw once that is spent. */
export function createFiller(): Filler {
  const { memoryLimit } = new Context({}, liquid.options);
  return (parts, scope) =>
    liquid.renderSync(
      parts,
      new CountingContext(scope, liquid.options, { sync: true }, { memoryLimit, liquid }),
    );
}

/** Liquid has no class or code for this error. */
export function isOverAllowance(error: unknown): boolean {
  return error instanceof Error && error.message.startsWith('memory alloc limit exceeded');
}
