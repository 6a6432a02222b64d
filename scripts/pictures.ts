// Retakes the pictures in docs/images, or saves them in the folder that is given, on a throwaway stack.
// It needs Chromium, and an emoji font for the headlines of the sandbox's people.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { ROOT } from '../bench/support/checkout.js';
import { pictureGuide } from './pictures/guide.js';
import { pictureTemporal } from './pictures/temporal.js';
import { Stack } from './upgrade/stack.js';

const folder = process.argv[2] ?? join(ROOT, 'docs/images');
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
  args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost', '--no-proxy-server'],
});
const stack = new Stack(mkdtempSync(join(tmpdir(), 'andante-pictures-')));
await stack.start(ROOT);
try {
  // Temporal comes first, so that its list of workflows is not filled with those of the guide.
  for (const takePictures of [pictureTemporal, pictureGuide]) {
    const page = await browser.newPage({ colorScheme: 'light', timezoneId: 'UTC' });
    page.setDefaultTimeout(60_000);
    await takePictures(page, stack.runtime, folder);
    await page.close();
  }
} finally {
  await browser.close();
  await stack.stop('SIGTERM');
  rmSync(stack.dataDir, { recursive: true });
}
console.log(`The pictures are in ${folder}. Look at each one before you commit it.`);
