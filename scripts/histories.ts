// The recorded histories of the present generation of workflows, for the script that records them and the test that replays them.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { Worker } from '@temporalio/worker';
import { createLogger } from '../core/logger.js';
import { WORKFLOW_BUNDLE_PATH } from '../worker/bundle-path.js';
import { installSdkRuntime } from '../worker/sdk-runtime.js';

export interface Recording {
  generation: number;
  histories: { workflowId: string; history: object }[];
}

export const RECORDING_PATH = new URL('../test/fixtures/histories.json.gz', import.meta.url);

export function readRecording(): Recording {
  return JSON.parse(gunzipSync(readFileSync(RECORDING_PATH)).toString());
}

export async function replayFailuresIn(histories: Recording['histories']): Promise<string[]> {
  installSdkRuntime(createLogger({ level: 'silent' }));
  const failures: string[] = [];
  const workflowBundle = { codePath: WORKFLOW_BUNDLE_PATH };
  for await (const { workflowId, error } of Worker.runReplayHistories({ workflowBundle }, histories))
    if (error) failures.push(`${workflowId}: ${error.name}`);
  return failures;
}
