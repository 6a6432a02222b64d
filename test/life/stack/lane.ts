import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Connection } from '@temporalio/client';
import { runningPid } from '../../../clients/cli/stack/pid-files.js';
import { freePort } from '../../../clients/cli/stack/ports.js';
import { type Child, until } from '../../../clients/cli/stack/processes.js';
import { startTemporalServer } from '../../../clients/cli/stack/temporal-server.js';
import { withOfflineStore } from '../../../core/process/offline-store.js';
import { findMissedWakes, type MissedWake } from '../../../core/recovery/missed-wakes.js';
import { Secret } from '../../../core/secret.js';
import { BACK_UP, RESTORE, runSql } from '../../support/backup.js';
import type { Stack } from './stack.js';

export const ADMIN_SECRET = 'the-admin-secret-of-this-run';
const ENCRYPTION_KEY = 'the-encryption-key-of-this-run-0123456789';
const THIS_BUILD = fileURLToPath(new URL('../../..', import.meta.url));
const LOOPBACK_ONLY = new URL('../../support/loopback-only.mjs', import.meta.url);
const TEMPORAL_FILES = ['temporal.db', 'temporal.db-wal'];

export interface RestoreOptions {
  /** Only Postgres goes back, and Temporal stays as it is. */
  keepTemporal?: boolean;
}

/** One installation of Andante: a database, a Temporal server, the API and a worker. */
export class Lane {
  /** All that the API and the worker have printed. */
  log = '';
  readonly url: string;
  readonly temporal: Connection;
  readonly #dir: string;
  readonly #database: string;
  readonly #databaseUrl: string;
  #server: Child | undefined;
  #parts: ChildProcess[] = [];
  readonly #killParts = (): void => this.#signalParts('SIGKILL');

  private constructor(
    readonly stack: Stack,
    private readonly ports: { api: number; temporal: number; ui: number },
  ) {
    this.#dir = mkdtempSync(join(stack.dataDir, 'lane_'));
    this.#database = basename(this.#dir);
    this.#databaseUrl = new URL(this.#database, stack.postgresUrl).href;
    this.url = `http://127.0.0.1:${ports.api}`;
    this.temporal = Connection.lazy({ address: `127.0.0.1:${ports.temporal}` });
    process.once('exit', this.#killParts);
  }

  static async start(stack: Stack): Promise<Lane> {
    const lane = new Lane(stack, { api: await freePort(), temporal: await freePort(), ui: await freePort() });
    await runSql(stack.postgresUrl, `create database "${lane.#database}"`);
    await Promise.all([lane.#startTemporal(), once(lane.#run('migrate'), 'exit')]);
    await lane.#startParts();
    return lane;
  }

  /** Takes Postgres and Temporal at one instant, as a snapshot of their disk would, and gives that instant. */
  async backUp(): Promise<number> {
    const temporalPid = runningPid(join(this.#dir, 'temporal.pid'));
    if (!temporalPid) throw new Error('Temporal has ended.');
    this.#signalParts('SIGSTOP');
    process.kill(temporalPid, 'SIGSTOP');
    const at = Date.now();
    try {
      await runSql(this.#databaseUrl, BACK_UP);
      this.#copyTemporal('', '.backup');
    } finally {
      process.kill(temporalPid, 'SIGCONT');
      this.#signalParts('SIGCONT');
    }
    return at;
  }

  /** Gives a time between the last request of the old processes and the first of the new. */
  async restore({ keepTemporal }: RestoreOptions): Promise<number> {
    await this.#endParts();
    await runSql(this.#databaseUrl, RESTORE);
    if (!keepTemporal) {
      await this.#server?.stop();
      rmSync(join(this.#dir, 'temporal.db-shm'), { force: true });
      this.#copyTemporal('.backup', '');
      await this.#startTemporal();
    }
    await delay(300);
    const at = Date.now();
    await this.#startParts();
    return at;
  }

  /** What the daily sweep would wake now. Another build has another schema, and is not asked. */
  async findMissedWakes(tenantId: string): Promise<MissedWake[]> {
    if (resolve(this.stack.root) !== resolve(THIS_BUILD)) return [];
    const config = {
      DATABASE_URL: new Secret(this.#databaseUrl),
      ANDANTE_ENCRYPTION_KEY: new Secret([ENCRYPTION_KEY]),
    };
    return withOfflineStore(config, (store) => findMissedWakes(store, { tenantId, graceMs: 30_000 }));
  }

  async stop(): Promise<void> {
    await Promise.all([this.#endParts(), this.temporal.close()]);
    process.off('exit', this.#killParts);
    await this.#server?.stop();
    await runSql(this.stack.postgresUrl, `drop database "${this.#database}" with (force)`);
    rmSync(this.#dir, { recursive: true });
    writeFileSync(`${this.#dir}.log`, this.log);
  }

  #copyTemporal(fromEnding: string, toEnding: string): void {
    for (const path of TEMPORAL_FILES.map((name) => join(this.#dir, name))) {
      rmSync(path + toEnding, { force: true });
      if (existsSync(path + fromEnding)) copyFileSync(path + fromEnding, path + toEnding);
    }
  }

  async #startTemporal(): Promise<void> {
    const { temporal: port, ui: uiPort } = this.ports;
    this.#server = await startTemporalServer({ dataDir: this.#dir, port, uiPort, namespace: 'default' });
  }

  #run(command: string): ChildProcess {
    const env = {
      NODE_OPTIONS: `--import ${LOOPBACK_ONLY}`,
      DATABASE_URL: this.#databaseUrl,
      TEMPORAL_ADDRESS: `127.0.0.1:${this.ports.temporal}`,
      ANDANTE_PORT: String(this.ports.api),
      ANDANTE_ENCRYPTION_KEY: ENCRYPTION_KEY,
      ANDANTE_ADMIN_SECRET: ADMIN_SECRET,
      ANDANTE_SANDBOX_URL: this.stack.sandboxUrl,
      ANDANTE_LINKEDIN_URL: this.stack.sandboxUrl,
    };
    const child = spawn(process.execPath, [join(this.stack.root, 'dist/cli/main.js'), command], { env });
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text: string) => {
        this.log += text;
      });
    return child;
  }

  async #startParts(): Promise<void> {
    const from = this.log.length;
    this.#parts = [this.#run('api'), this.#run('worker')];
    const isReady = async (): Promise<boolean> =>
      this.log.includes('The worker is running', from) &&
      (await fetch(`${this.url}/ready`).catch(() => undefined))?.ok === true;
    if (!(await until(isReady, 120_000))) throw new Error(`Andante did not start.\n${this.log.slice(-2000)}`);
  }

  #signalParts(signal: NodeJS.Signals): void {
    for (const part of this.#parts) part.kill(signal);
  }

  async #endParts(): Promise<void> {
    await Promise.all(this.#parts.splice(0).map((part) => part.kill('SIGKILL') && once(part, 'exit')));
  }
}
