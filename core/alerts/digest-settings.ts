import { randomUUID } from 'node:crypto';
import { listAccounts } from '../accounts/store/accounts.js';
import type { StartCommand } from '../jobs/job.js';
import { priorityOf } from '../priority.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { assertVersion, versionFrom } from '../version.js';
import { DEFAULT_DIGEST_HOUR, nextDigestAt } from './digest-time.js';
import {
  type DigestSettings,
  findDigestSettings,
  insertDigestSettings,
  lockDigestSettings,
  updateDigestSettings,
} from './store/digests.js';

export interface SettingsChange {
  version?: string;
  enabled?: boolean;
  hour?: number;
  timeZone?: string | null;
}

type Settings = Omit<DigestSettings, 'id' | 'seq'>;

export async function getDigestSettings(db: Db, tenantId: string): Promise<Settings> {
  const unset = {
    hour: DEFAULT_DIGEST_HOUR,
    timeZone: null,
    dueAt: null,
    lastSentOn: null,
    reportedThrough: null,
  };
  return (await findDigestSettings(db, tenantId)) ?? { tenantId, ...unset };
}

export function versionOfDigest({ hour, timeZone, dueAt }: Settings): string {
  return versionFrom(hour, timeZone, dueAt !== null);
}

/** Unless the tenant has chosen a zone, its days are those of its first account, as in the reports. */
export async function timeZoneOf(
  db: Db,
  { tenantId, timeZone }: Pick<Settings, 'tenantId' | 'timeZone'>,
): Promise<string> {
  if (timeZone) return timeZone;
  const { rows } = await listAccounts(db, { tenantId }, { limit: 1 });
  return rows[0]?.timeZone ?? 'UTC';
}

export function startCommandOfDigest({
  id,
  tenantId,
}: Pick<DigestSettings, 'id' | 'tenantId'>): StartCommand {
  return {
    type: 'start',
    workflowId: `digest-${id}`,
    workflowType: 'dailyDigest',
    input: { digestId: id },
    summary: "Send a tenant's daily digest",
    priority: priorityOf('normal', tenantId),
    attributes: { tenantId },
  };
}

function ensureStored(tx: Tx, tenantId: string): Promise<boolean> {
  return insertDigestSettings(tx, { id: randomUUID(), tenantId, hour: DEFAULT_DIGEST_HOUR });
}

/** Choosing a time also turns the digest on. The workflow of the old settings ends when it wakes and finds its id gone. */
export async function changeDigest(tx: Tx, tenantId: string, change: SettingsChange): Promise<void> {
  await ensureStored(tx, tenantId);
  const before = (await lockDigestSettings(tx, { tenantId })) as DigestSettings;
  assertVersion(change.version, versionOfDigest(before));
  const wasEnabled = before.dueAt !== null;
  const { enabled = true, hour = before.hour, timeZone = before.timeZone } = change;
  if (enabled === wasEnabled && hour === before.hour && timeZone === before.timeZone) return;

  const timing = {
    hour,
    timeZone: await timeZoneOf(tx.db, { tenantId, timeZone }),
    lastSentOn: before.lastSentOn,
  };
  const after = await updateDigestSettings(tx, tenantId, {
    id: randomUUID(),
    hour,
    timeZone,
    dueAt: enabled ? new Date(nextDigestAt(timing, tx.now.getTime())) : null,
    reportedThrough: enabled ? before.reportedThrough : null,
  });
  if (enabled) tx.afterCommit(startCommandOfDigest(after));
}

/** A subscription to the digest turns it on at the default hour, unless the tenant has made a choice of its own. */
export async function followSubscription(tx: Tx, tenantId: string, events: readonly string[]): Promise<void> {
  if (!events.includes('daily_digest') && !events.includes('*')) return;
  if (await ensureStored(tx, tenantId)) await changeDigest(tx, tenantId, { enabled: true });
}
