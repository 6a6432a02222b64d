import type { Migration } from 'kysely';
import * as foundation from './0001-foundation.js';
import * as messaging from './0002-messaging.js';
import * as outreach from './0003-outreach.js';
import * as dossiers from './0004-dossiers-and-erasure.js';
import * as keyScopes from './0005-key-scopes.js';
import * as browsers from './0006-browsers.js';
import * as handOver from './0007-hand-over.js';
import * as promises from './0008-promises.js';
import * as campaignEdits from './0009-campaign-edits.js';
import * as linkedIn from './0010-linkedin.js';
import * as repliesAndLists from './0011-replies-and-lists.js';
import * as operations from './0012-operations.js';
import * as team from './0013-team.js';
import * as inMailAndAttachments from './0014-inmail-and-attachments.js';
import * as erasure from './0015-erasure.js';
import * as refusals from './0016-refusals.js';
import * as writes from './0017-writes.js';
import * as origins from './0018-origins.js';
import * as runs from './0019-runs.js';
import * as oneShape from './0020-one-shape/index.js';
import * as heldDeliveries from './0021-held-deliveries.js';
import * as editedLists from './0022-edited-lists.js';
import * as rewrites from './0023-rewrites.js';
import * as webhookNames from './0024-webhook-names.js';
import * as reach from './0025-reach.js';
import * as results from './0026-results.js';
import * as pendingReplies from './0027-pending-replies.js';
import * as listFacts from './0028-list-facts.js';
import * as tableNames from './0029-table-names.js';
import * as pollsAtRest from './0030-polls-at-rest.js';
import * as columnComments from './0031-column-comments.js';
import * as queue from './0032-queue.js';
import * as forecasts from './0033-forecasts.js';
import * as banVersions from './0034-ban-versions.js';
import * as outboxClaims from './0035-outbox-claims.js';
import * as endEvents from './0036-end-events.js';
import * as crawlRules from './0037-crawl-rules.js';
import * as dossierChanges from './0038-dossier-changes.js';
import * as messageFeed from './0039-message-feed.js';
import * as later from './0040-later.js';
import * as alerts from './0041-alerts.js';
import * as sqlUsers from './0042-sql-users.js';
import * as listHeaders from './0043-list-headers.js';
import * as reporting from './0044-reporting/index.js';
import * as watches from './0045-watches.js';
import * as schedules from './0046-schedules.js';
import * as campaignKeys from './0047-campaign-keys.js';
import * as crm from './0048-crm.js';
import * as questions from './0049-questions.js';
import * as leadNumbers from './0050-lead-numbers.js';
import * as eventTimes from './0051-event-times.js';
import * as personSearch from './0052-person-search.js';
import * as deliveryQueue from './0053-delivery-queue.js';

/** Add new migrations at the end. One that has landed is never edited. */
export const MIGRATIONS: Record<string, Migration> = {
  '0001-foundation': foundation,
  '0002-messaging': messaging,
  '0003-outreach': outreach,
  '0004-dossiers-and-erasure': dossiers,
  '0005-key-scopes': keyScopes,
  '0006-browsers': browsers,
  '0007-hand-over': handOver,
  '0008-promises': promises,
  '0009-campaign-edits': campaignEdits,
  '0010-linkedin': linkedIn,
  '0011-replies-and-lists': repliesAndLists,
  '0012-operations': operations,
  '0013-team': team,
  '0014-inmail-and-attachments': inMailAndAttachments,
  '0015-erasure': erasure,
  '0016-refusals': refusals,
  '0017-writes': writes,
  '0018-origins': origins,
  '0019-runs': runs,
  '0020-one-shape': oneShape,
  '0021-held-deliveries': heldDeliveries,
  '0022-edited-lists': editedLists,
  '0023-rewrites': rewrites,
  '0024-webhook-names': webhookNames,
  '0025-reach': reach,
  '0026-results': results,
  '0027-pending-replies': pendingReplies,
  '0028-list-facts': listFacts,
  '0029-table-names': tableNames,
  '0030-polls-at-rest': pollsAtRest,
  '0031-column-comments': columnComments,
  '0032-queue': queue,
  '0033-forecasts': forecasts,
  '0034-ban-versions': banVersions,
  '0035-outbox-claims': outboxClaims,
  '0036-end-events': endEvents,
  '0037-crawl-rules': crawlRules,
  '0038-dossier-changes': dossierChanges,
  '0039-message-feed': messageFeed,
  '0040-later': later,
  '0041-alerts': alerts,
  '0042-sql-users': sqlUsers,
  '0043-list-headers': listHeaders,
  '0044-reporting': reporting,
  '0045-watches': watches,
  '0046-schedules': schedules,
  '0047-campaign-keys': campaignKeys,
  '0048-crm': crm,
  '0049-questions': questions,
  '0050-lead-numbers': leadNumbers,
  '0051-event-times': eventTimes,
  '0052-person-search': personSearch,
  '0053-delivery-queue': deliveryQueue,
};
