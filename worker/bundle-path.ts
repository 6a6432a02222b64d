import { builtPath } from '../core/package.js';

export const WORKFLOW_BUNDLE_PATH = builtPath('workflow-bundle.js');
