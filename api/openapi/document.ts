import swagger from '@fastify/swagger';
import type { FastifyInstance } from 'fastify';
import { jsonSchemaTransform } from 'fastify-type-provider-zod';
import { VERSION } from '../../core/package.js';
import { type Document, withNamedSchemas } from './named-schemas.js';

/** Must come before the routes, which it collects as they are added. */
export async function registerOpenApi(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    transform: jsonSchemaTransform,
    transformObject: (made) => withNamedSchemas((made as { openapiObject: Document }).openapiObject),
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'Andante',
        version: VERSION,
        description: 'LinkedIn work as durable Temporal workflows, at a walking pace.',
      },
      components: {
        securitySchemes: {
          apiKey: { type: 'http', scheme: 'bearer', description: "A tenant's key, which starts with voy_." },
          adminSecret: { type: 'http', scheme: 'bearer', description: 'The value of ANDANTE_ADMIN_SECRET.' },
        },
      },
    },
  });
  app.get('/api/openapi.json', { schema: { hide: true } }, async () => app.swagger());
}
