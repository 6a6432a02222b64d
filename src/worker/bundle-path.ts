import { fileURLToPath } from 'node:url';

/** The same file whether this module runs from `dist` or, in tests, from `src`. */
export const WORKFLOW_BUNDLE_PATH = fileURLToPath(new URL('../../dist/workflow-bundle.js', import.meta.url));
