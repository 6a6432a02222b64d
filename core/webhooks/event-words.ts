import type { Problem } from '../errors.js';
import type { AboutPerson } from '../people/person.js';
import { missingIn } from '../results/missing.js';
import type { Link } from './digest-words.js';
import type { WebhookBody } from './webhook.js';

/** What a message for people has to say beyond the event's own data. */
export interface Surroundings {
  dashboardUrl: string;
  campaign?: { id: string; name: string | null };
}

export interface EventWords {
  title: string;
  subject: string;
  details: string[];
  person?: AboutPerson;
  /** The pages on which to act on it, the most useful first. */
  links: Link[];
}

export const isText = (text: unknown): text is string => typeof text === 'string' && text.trim() !== '';

/** The page for the events whose names begin in this way. */
const PAGES: Record<string, Link> = {
  approval_: { path: '/approvals', label: 'Review it' },
  action_unconfirmed: { path: '/approvals', label: 'Settle it' },
  account_: { path: '/accounts', label: 'See the account' },
  session_: { path: '/accounts', label: 'Renew the session' },
  operation_: { path: '/operations', label: 'See what is failing' },
  webhook_disabled: { path: '/webhooks', label: 'See the webhooks' },
  daily_digest: { path: '/', label: 'Open Andante' },
};

function linksOf({ event, data }: WebhookBody, { campaign }: Surroundings): Link[] {
  const to = (folder: string, id: unknown, thing: string): Link[] =>
    isText(id) ? [{ path: `/${folder}/${encodeURIComponent(id)}`, label: `Open the ${thing}` }] : [];
  return [
    ...Object.entries(PAGES).flatMap(([start, link]) => (event.startsWith(start) ? [link] : [])),
    ...to('inbox', data.conversationId, 'conversation'),
    ...to('campaigns', campaign?.id, 'campaign'),
    ...to('dossiers', data.kind === 'dossier' ? data.jobId : data.dossierId, 'dossier'),
    ...to('schedules', data.scheduleId, 'schedule'),
  ];
}

export function wordsOf(body: WebhookBody, surroundings: Surroundings): EventWords {
  const { event, data } = body;
  const { person, error } = data as { person?: AboutPerson; error?: Problem };
  const { outcome, tags = [] } = data as { outcome?: string | null; tags?: string[] };
  const remarks = [
    outcome && `Outcome: ${outcome.replace('_', ' ')}`,
    tags.length > 0 && `Tags: ${tags.join(', ')}`,
  ]
    .filter(Boolean)
    .join(' · ');
  const lacks = missingIn(data.result).map(({ message }) => message);
  const said = error
    ? `${error.message} ${error.action}`
    : (data.lastMessage ?? data.note ?? data.text ?? data.message);
  const { campaign } = surroundings;
  // An event about the campaign itself already has its name as the subject.
  const ofCampaign = campaign?.name && campaign.id !== data.jobId && `Campaign: ${campaign.name}`;
  return {
    title: event.charAt(0).toUpperCase() + event.slice(1).replaceAll('_', ' '),
    subject: [person?.name || data.participantName || data.name, person?.headline]
      .filter(Boolean)
      .join(' · '),
    details: [
      remarks,
      said,
      data.action,
      lacks.length > 0 && `The result is incomplete. ${lacks.join(' ')}`,
      ofCampaign,
    ].filter(isText),
    person,
    links: linksOf(body, surroundings),
  };
}
