import type { FastifySchema } from 'fastify';
import { z } from 'zod';
import { MEDIA_TYPES } from '../../core/files/download.js';
import { type Route, scopeNeededBy } from '../http/route.js';
import { envelopeOf, headersSchema } from '../http/schemas.js';

const bytes = z.string().meta({ format: 'binary' });
const inSandbox = {
  sandbox: z.literal(true).optional().describe("Present in a sandbox tenant's responses."),
};

export const errorReply = envelopeOf(
  z.unknown().describe('Null, or related data, such as the action that failed.'),
).meta({
  title: 'ErrorReply',
  description: 'An error and its fix.',
});

const deferredReply = envelopeOf(
  z.object({ jobId: z.string(), ...inSandbox }).meta({ title: 'DeferredData' }),
).meta({
  title: 'DeferredReply',
  description: 'The request continues as a job. Get its result from GET /api/jobs/{jobId}.',
});

/** A response with no envelope. */
export function fileReply(mediaTypes: string[]): object {
  const schemaOf = (type: string): z.ZodType =>
    type === MEDIA_TYPES.json
      ? z.record(z.string(), z.unknown())
      : type === MEDIA_TYPES.zip || type === MEDIA_TYPES.bin
        ? bytes
        : z.string();
  return {
    description: 'A file, with no envelope.',
    content: Object.fromEntries(mediaTypes.map((type) => [type, { schema: schemaOf(type) }])),
  };
}

function replyOf({ data, access }: Route): object {
  if (!(data instanceof z.ZodType)) return fileReply(data.map((extension) => MEDIA_TYPES[extension]));
  const isMarked = access === 'tenant' && data instanceof z.ZodObject;
  return envelopeOf(isMarked ? data.extend(inSandbox) : data).describe('The request succeeded.');
}

export function documentationOf(route: Route, tag: string): FastifySchema {
  const headers = Object.entries(headersSchema.shape).filter(([name]) =>
    route.headers?.some((used) => used.toLowerCase() === name),
  );
  return {
    operationId: route.name,
    tags: [tag],
    summary: route.summary,
    description: [
      route.description,
      route.access === 'tenant' && `Needs the scope \`${scopeNeededBy(route)}\`.`,
    ]
      .filter(Boolean)
      .join(' '),
    security: [{ [route.access === 'admin' ? 'adminSecret' : 'apiKey']: [] }],
    ...(route.params && { params: route.params }),
    ...(route.query && { querystring: route.query }),
    ...(route.body && { body: route.body }),
    ...(route.takesFile && { consumes: ['application/octet-stream'], body: bytes }),
    ...(route.headers && { headers: z.object(Object.fromEntries(headers)) }),
    response: {
      [route.status ?? 200]: replyOf(route),
      ...(route.mayDefer && { 202: deferredReply }),
      default: errorReply,
    },
  };
}
