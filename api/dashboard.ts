import staticFiles from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { builtPath } from '../core/package.js';

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

export function registerDashboard(app: FastifyInstance): void {
  app.register(staticFiles, {
    root: builtPath('web'),
    wildcard: false,
    cacheControl: false,
    setHeaders(response, path) {
      response.setHeader('content-security-policy', POLICY);
      response.setHeader('x-content-type-options', 'nosniff');
      response.setHeader('referrer-policy', 'no-referrer');
      // An asset's name changes with its content.
      response.setHeader(
        'cache-control',
        path.includes('/assets/') ? 'max-age=31536000, immutable' : 'no-cache',
      );
    },
  });
}
