import { expect, test } from 'vitest';
import { TOOLS } from '../../api/agents/tools/index.js';
import { ROUTES } from '../../api/routes.js';
import { program } from '../../clients/cli/program.js';
import { codeIn, PAGES, textOf } from './pages.js';

/** These are not made with `route`. The API serves them itself, or the sandbox does. */
const OTHER_ROUTES =
  /^GET \/(health|ready|metrics|docs|openapi\.json|llms\.txt|agent\/capabilities)$|^\w+ \/(mcp|_sandbox\/.*)$/;

/** A parameter matches any value. A page may also shorten a path to its end, as in `POST /leads/settle`. */
const ROUTE_PATTERNS = Object.values(ROUTES)
  .flat()
  .map(({ method, path }) => ({ method, path, pattern: new RegExp(`^${path.replace(/:\w+/g, '[^/]+')}$`) }));

function isRoute(wanted, shown) {
  const path = shown.replace(/^\/api(?=\/)/, '');
  return (
    OTHER_ROUTES.test(`${wanted} ${path}`) ||
    ROUTE_PATTERNS.some(
      (route) => route.method === wanted && (route.pattern.test(path) || route.path.endsWith(shown)),
    )
  );
}

/** The routes that a piece of code names, or calls with curl. A bare `GET /api` is the heading of a table of paths. */
function routesIn(code) {
  const named = [...code.matchAll(/\b(GET|POST|PUT|PATCH|DELETE) (\/(?!api$)[^\s?'"`,]+)/g)];
  const path = /\bcurl .*localhost:3000(\/[^\s?'"]+)/.exec(code)?.[1];
  const method =
    /-X (\w+)/.exec(code)?.[1] ?? (/ (-d|--data\S*) /.test(code) && !/ -G /.test(code) ? 'POST' : 'GET');
  return [...named.map(([, ...route]) => route), ...(path ? [[method, path]] : [])];
}

/** The first subcommand or option that the command does not have. */
function unknownWordIn(line) {
  const words = line
    .replace(/"[^"]*"|'[^']*'/g, 'TEXT')
    .replace(/ (#|\||>|<|&&).*|[[\])]/g, '')
    .split(/\s+/)
    .filter(Boolean);
  let command = program;
  while (command.commands.length > 0) {
    const [word = ''] = words;
    const named = (name) => command.commands.find((child) => child.name() === name);
    if (named(word)) words.shift();
    else if (/^[a-z][a-z-]*$/.test(word)) return word;
    const next = named(word) ?? named('list') ?? named('show');
    if (!next) break;
    command = next;
  }
  const flags = ['--help', ...command.options.map(({ long }) => long)];
  return words.find((word) => /^--\w/.test(word) && !flags.includes(word.split('=')[0]));
}

const CODE = PAGES.flatMap((page) => codeIn(page).map((code) => ({ page, code })));

test('every route in the docs exists', () => {
  const shown = CODE.flatMap(({ page, code }) =>
    routesIn(code).map(([method, path]) => ({ page, method, path })),
  );
  expect(shown.length).toBeGreaterThan(100);
  expect(shown.filter(({ method, path }) => !isRoute(method, path))).toEqual([]);
});

test('every command in the docs exists, with its options', () => {
  const shown = CODE.flatMap(({ page, code }) => {
    const line = /(?:^|npx |exec api )andante (.+)/.exec(code.trim())?.[1];
    return line ? [{ page, line, unknown: unknownWordIn(line) }] : [];
  });
  expect(shown.length).toBeGreaterThan(100);
  expect(shown.filter(({ unknown }) => unknown)).toEqual([]);
});

test('every npm script in the docs exists', () => {
  const { scripts } = JSON.parse(textOf('package.json'));
  const shown = CODE.flatMap(({ code }) => /\bnpm run ([a-z][\w:-]*)/.exec(code)?.[1] ?? []);
  expect(shown).toContain('demo');
  expect(shown.filter((name) => !scripts[name])).toEqual([]);
});

test('the docs list every MCP tool', () => {
  const listed = codeIn('docs/agents.md');
  expect(TOOLS.map(({ name }) => name).filter((name) => !listed.includes(name))).toEqual([]);
});
