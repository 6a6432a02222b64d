// Builds the dashboard and the Chrome extension.
import { cpSync } from 'node:fs';
import { build } from 'vite';

// Their content security policies allow no data: URL.
const shared = { emptyOutDir: true, assetsInlineLimit: 0, cssTarget: 'chrome123', modulePreload: false };
const run = (root, options) =>
  build({ root, base: './', logLevel: 'error', build: { ...shared, ...options } });

await run('src/web', { outDir: '../../dist/web' });

// Not minified: whoever gives it their session can read what it does.
await run('extension', {
  outDir: '../dist/extension',
  assetsDir: '',
  minify: false,
  rolldownOptions: {
    input: ['extension/popup.html', 'extension/background.ts'],
    output: { entryFileNames: '[name].js' },
  },
});
for (const name of ['manifest.json', 'icon.png']) cpSync(`extension/${name}`, `dist/extension/${name}`);
