import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { WORKFLOW_BUNDLE_PATH } from '../../worker/bundle-path.js';

test("the workflows load no library but Temporal's, since one that they share is frozen and may keep no state", () => {
  const loaded = readFileSync(WORKFLOW_BUNDLE_PATH, 'utf8').matchAll(
    /^\/\*\*\*\/ ".*node_modules\/([^/]+)/gm,
  );
  expect(new Set([...loaded].map(([, name]) => name))).toEqual(
    new Set(['@temporalio', 'nexus-rpc', 'ms', 'long']),
  );
});
