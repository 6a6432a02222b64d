import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout as delay } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { temporaryDir } from './command.js';
import { isLoopback } from './loopback-only.mjs';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const SIZES = { wide: { width: 1280, height: 860 }, narrow: { width: 390, height: 800 } };

/** The Chromium on the PATH, which can resolve no name. The test fails on any console error that it does not expect. */
export async function openBrowser({ args = [], expected } = {}) {
  const context = await chromium.launchPersistentContext(temporaryDir(), {
    executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: [
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
      '--no-proxy-server',
      ...args,
    ],
    ignoreDefaultArgs: ['--disable-extensions'],
    viewport: SIZES.wide,
  });
  context.setDefaultTimeout(60_000);
  const errors = [];
  context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  context.on('weberror', (error) => errors.push(String(error.error())));
  context.on('request', (request) => {
    const { protocol, hostname } = new URL(request.url());
    if (protocol.startsWith('http') && !isLoopback(hostname)) errors.push(`A request to ${hostname}`);
  });
  onTestFinished(async () => {
    await context.close();
    expect(errors.filter((error) => !expected?.test(error))).toEqual([]);
  });
  return { context, errors, page: withShortcuts(await context.newPage()) };
}

export function withShortcuts(page) {
  return Object.assign(page, {
    press: (name, within = page) => within.getByRole('button', { name, exact: true }).first().click(),
    async pick(menu, item, within = page) {
      await within.getByRole('button', { name: menu, exact: true }).last().click();
      await page.locator('.dropdown > .choices').getByRole('button', { name: item, exact: true }).click();
    },
    follow: (name) => page.getByRole('link', { name }).first().click(),
    enter: (label, text) =>
      page.getByLabel(label, { exact: true }).and(page.locator('input, textarea')).first().fill(text),
    sees: (text) => page.getByText(text).filter({ visible: true }).first().waitFor(),
    dialog: () => page.getByRole('dialog').last(),
  });
}

/** Waits until an element has the text. If it never does, the test fails with what it had, and goes on. */
export async function says(element, pattern) {
  let text = '';
  for (const giveUpAt = Date.now() + 20_000; Date.now() < giveUpAt; await delay(100)) {
    text = (await element.allTextContents()).join('\n');
    if (pattern.test(text)) return;
  }
  expect.soft(text).toMatch(pattern);
}

/** Checks a page wide and light, then narrow and dark. With SCREENSHOTS set to a folder, it saves both there. */
export async function audit(page, name) {
  await page.getByRole('status', { name: 'Loading' }).first().waitFor({ state: 'hidden' });
  await page.evaluate(AXE);
  for (const [size, colorScheme] of [
    ['narrow', 'dark'],
    ['wide', 'light'],
  ]) {
    await page.setViewportSize(SIZES[size]);
    await page.emulateMedia({ colorScheme });
    if (process.env.SCREENSHOTS)
      await page.screenshot({
        path: `${process.env.SCREENSHOTS}/${name}-${size}.png`,
        fullPage: true,
        caret: 'initial',
      });
    const { violations } = await page.evaluate(() => axe.run({ preload: false }));
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect
      .soft(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        `${name}, ${size}`,
      )
      .toEqual([]);
    expect
      .soft(await page.evaluate(() => document.documentElement.scrollWidth), `${name}, ${size}`)
      .toBeLessThanOrEqual(SIZES[size].width);
  }
}
