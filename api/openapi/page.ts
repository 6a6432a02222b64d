import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { builtPath } from '../../core/package.js';
import { pageHeaders } from '../http/page-headers.js';

function readLogo(): Buffer {
  const assets = builtPath('web/assets');
  return readFileSync(
    join(assets, readdirSync(assets).find((name) => name.startsWith('logo-')) ?? 'logo.svg'),
  );
}

export function registerDocsPage(app: FastifyInstance): void {
  app.register(async (scope) => {
    // Swagger UI's styles hold their icons as data.
    scope.addHook('onRequest', async (_request, reply) => void reply.headers(pageHeaders("'self' data:")));
    const icon = {
      filename: 'logo.svg',
      rel: 'icon',
      sizes: 'any',
      type: 'image/svg+xml',
      content: readLogo(),
    };
    await scope.register(swaggerUi, {
      routePrefix: '/docs',
      theme: { title: 'Andante API', favicon: [icon] },
      // The other layout has a bar with Fastify's logo.
      uiConfig: { layout: 'BaseLayout', defaultModelsExpandDepth: 0 },
    });
  });
}
