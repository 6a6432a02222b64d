import swagger from '@fastify/swagger';
import type { FastifyInstance } from 'fastify';
import { jsonSchemaTransform } from 'fastify-type-provider-zod';
import { VERSION } from '../../core/package.js';
import { type Document, withNamedSchemas } from './named-schemas.js';

const INTRODUCTION = `Andante runs LinkedIn crawls, outreach, inbox sync and company dossiers as durable Temporal workflows.

- **Authentication.** Send \`Authorization: Bearer voy_…\`. To try a route here, press **Authorize** and paste an API key. \`npm start\` saves two in \`runtime.json\` in its data folder: yours, and the sandbox's.
- **Accounts.** If your key has several LinkedIn accounts, name one in the \`X-User-Id\` header.
- **Responses.** A JSON response is \`{success, statusCode, message, data, errors}\`. An error's \`message\` gives the cause, and its \`action\` gives the fix.
- **Pagination.** Lists take \`limit\` and \`cursor\`. Pass \`data.nextCursor\` as the next \`cursor\` until it is null.
- **Retries.** Send an \`Idempotency-Key\` header with a POST that creates or sends something. A retry with the same key returns the first result.
- **Long work.** A direct call to LinkedIn that cannot finish within 20 seconds returns 202 with \`data.jobId\`. Get its result from \`GET /api/jobs/{jobId}\`.`;

/** Call this before adding the routes, because it collects them as they are added. */
export async function registerOpenApi(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    transform: jsonSchemaTransform,
    transformObject: (made) => withNamedSchemas((made as { openapiObject: Document }).openapiObject),
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'Andante',
        version: VERSION,
        description: INTRODUCTION,
      },
      components: {
        securitySchemes: {
          apiKey: { type: 'http', scheme: 'bearer', description: 'An API key, which starts with voy_.' },
          adminSecret: { type: 'http', scheme: 'bearer', description: 'The value of ANDANTE_ADMIN_SECRET.' },
        },
      },
    },
  });
  app.get('/api/openapi.json', { schema: { hide: true } }, async () => app.swagger());
}
