// Builds what runs in a browser.
import { build } from 'vite';

await build({
  root: 'src/web',
  base: './',
  logLevel: 'error',
  // The content security policy allows no data: URL.
  build: { outDir: '../../dist/web', emptyOutDir: true, assetsInlineLimit: 0, cssTarget: 'chrome123' },
});
