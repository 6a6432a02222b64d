import staticFiles from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { builtPath } from '../core/package.js';
import { pageHeaders } from './http/page-headers.js';

export function registerDashboard(app: FastifyInstance): void {
  app.register(staticFiles, {
    root: builtPath('web'),
    wildcard: false,
    cacheControl: false,
    setHeaders(response, path) {
      for (const [name, value] of Object.entries(pageHeaders())) response.setHeader(name, value);
      // An asset's name changes with its content.
      response.setHeader(
        'cache-control',
        path.includes('/assets/') ? 'max-age=31536000, immutable' : 'no-cache',
      );
    },
  });
}
