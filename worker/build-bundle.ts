import { writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { bundleWorkflowCode, DefaultLogger } from '@temporalio/worker';
import { WORKFLOW_BUNDLE_PATH } from './bundle-path.js';

// Run by the build, so that no worker spends its start on webpack.
const workflowsPath = fileURLToPath(new URL('../workflows/index.js', import.meta.url));
const { code } = await bundleWorkflowCode({
  workflowsPath,
  payloadConverterPath: fileURLToPath(new URL('../workflows/payload-converter.js', import.meta.url)),
  // The modules keep no state, so all workflows can share one frozen copy, where each would load its own.
  preloadModules: [workflowsPath],
  logger: new DefaultLogger('ERROR'),
});
await writeFile(WORKFLOW_BUNDLE_PATH, code);
