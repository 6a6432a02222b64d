import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { EVENT_TYPES } from '../../core/events/event-types.js';
import { VERSION } from '../../core/package.js';
import { KEY_SCOPES } from '../../core/tenants/scope.js';
import { envelope, type Route, scopeNeededBy } from '../http/route.js';
import { envelopeOf } from '../http/schemas.js';
import { fileReply } from '../openapi/operation.js';
import { ROUTES } from '../routes.js';
import { GUIDE } from './guide.js';
import { TOOLS } from './tools/index.js';

const CONVENTIONS = [
  'Send `Authorization: Bearer voy_…`, and `X-User-Id` when the tenant has several accounts.',
  'A response is `{success, statusCode, message, data, errors}`. Lists take `limit` and `cursor`, and return `data.nextCursor`.',
  'A direct call that has to wait returns 202 with `data.jobId`.',
  'The full schemas are at /api/openapi.json, and the MCP server is at /mcp.',
];

const jsonSchemaOf = (schema: z.ZodType | undefined): z.core.JSONSchema.BaseSchema | undefined =>
  schema && z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any', reused: 'ref' });

function fieldsOf(schema: z.ZodType | undefined): string {
  const options = schema instanceof z.ZodUnion ? schema.options : [schema];
  const fields = (object: unknown): string =>
    Object.entries((object as z.ZodObject | undefined)?.shape ?? {})
      .map(([name, field]) => `${name}${field.safeParse(undefined).success ? '?' : ''}`)
      .join(', ');
  return options.map(fields).join('; or ');
}

function lineFor(route: Route): string {
  const [query, body] = [fieldsOf(route.query), route.takesFile ? "a file's bytes" : fieldsOf(route.body)];
  return [
    `- \`${route.method} /api${route.path}\`: ${route.summary.replace(/\.$/, '')}.`,
    route.description,
    query && `Query: ${query}.`,
    body && `Body: ${body}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function registerDiscovery(app: FastifyInstance): void {
  const groups = Object.entries(ROUTES)
    .map(([tag, routes]): [string, Route[]] => [tag, routes.filter(({ access }) => access === 'tenant')])
    .filter(([, routes]) => routes.length > 0);
  const tags = ['Agents'];
  app.get(
    '/api/llms.txt',
    {
      schema: {
        tags,
        operationId: 'getLlmsText',
        summary: 'Describe the API for a language model',
        response: { 200: fileReply(['text/plain']) },
      },
    },
    async (_request, reply) => {
      const [summary, ...advice] = GUIDE;
      const sections = groups.map(([tag, routes]) => `## ${tag}\n\n${routes.map(lineFor).join('\n')}`);
      return reply
        .type('text/plain; charset=utf-8')
        .send(
          `${['# Andante', `> ${summary}`, [...CONVENTIONS, ...advice].map((line) => `- ${line}`).join('\n'), ...sections].join('\n\n')}\n`,
        );
    },
  );
  let capabilities: object | undefined;
  app.get(
    '/api/agent/capabilities',
    {
      schema: {
        tags,
        operationId: 'getCapabilities',
        summary: 'List operations, events and tools, with their schemas',
        response: { 200: envelopeOf(z.record(z.string(), z.unknown())) },
      },
    },
    async () => {
      capabilities ??= {
        version: VERSION,
        guide: [...GUIDE, ...CONVENTIONS],
        scopes: KEY_SCOPES,
        events: EVENT_TYPES,
        mcp: { url: '/mcp', tools: TOOLS.map(({ name }) => name) },
        operations: groups
          .flatMap(([, routes]) => routes)
          .map((route) => {
            const { name, method, path, summary, description, headers } = route;
            return {
              name,
              method,
              path: `/api${path}`,
              summary,
              description,
              headers,
              scope: scopeNeededBy(route),
              query: jsonSchemaOf(route.query),
              body: jsonSchemaOf(route.body),
            };
          }),
      };
      return envelope(200, capabilities);
    },
  );
}
