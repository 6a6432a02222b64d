// Builds the dashboard and the Chrome extension.
import { cpSync } from 'node:fs';
import { build } from 'vite';

// Their content security policies allow no data: URL.
const shared = { emptyOutDir: true, assetsInlineLimit: 0, cssTarget: 'chrome123', modulePreload: false };
const run = (root, options) =>
  build({ root, base: './', logLevel: 'error', build: { ...shared, ...options } });

await run('clients/dashboard', { outDir: '../../dist/web' });

// Not minified: whoever gives it their session can read what it does.
await run('clients/extension', {
  outDir: '../../dist/extension',
  assetsDir: '',
  minify: false,
  rolldownOptions: {
    input: ['clients/extension/popup.html', 'clients/extension/background.ts'],
    output: { entryFileNames: '[name].js' },
  },
});
for (const name of ['manifest.json', 'icon.png'])
  cpSync(`clients/extension/${name}`, `dist/extension/${name}`);
