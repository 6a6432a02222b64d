import type { Problem } from '../errors.js';
import type { AboutPerson } from '../people/person.js';
import { missingIn } from '../results/missing.js';
import { SECOND } from '../time.js';
import type { WebhookBody } from './webhook.js';

const LONGEST_SECTION = 2900;

export function isSlackUrl(url: URL): boolean {
  return url.protocol === 'https:' && url.hostname === 'hooks.slack.com';
}

/** Left as they are, these would let a stranger mention a channel or disguise a link. */
function escaped(text: string, longest: number): string {
  const safe = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return safe.length <= longest
    ? safe
    : `${safe.slice(0, longest - 1).replace(/&\w*$|[\ud800-\udbff]$/, '')}…`;
}

function plain(text: string, longest = LONGEST_SECTION): object {
  return { type: 'plain_text', text: escaped(text, longest), emoji: false };
}

const isText = (text: unknown): text is string => typeof text === 'string' && text.trim() !== '';

function wordsOf({ event, data }: WebhookBody): {
  title: string;
  subject: string;
  details: string[];
  person?: AboutPerson;
} {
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
  return {
    title: event.charAt(0).toUpperCase() + event.slice(1).replaceAll('_', ' '),
    subject: [person?.name || data.participantName || data.name, person?.headline]
      .filter(Boolean)
      .join(' · '),
    details: [remarks, said, data.action, lacks.length > 0 && `Partial. ${lacks.join(' ')}`].filter(isText),
    person,
  };
}

/** An event as Slack blocks. All that anyone wrote goes in as plain text. */
export function slackMessage(body: WebhookBody): object {
  const [{ tenantName, data }, { title, subject, details, person }] = [body, wordsOf(body)];
  const sections = [subject, ...details].filter(isText);
  // The address is built from an encoded id, so it holds nothing that could end the link.
  const link = person
    ? [{ type: 'mrkdwn', text: `<${person.profileUrl}|Open the profile>`, verbatim: true }]
    : [];
  return {
    text: escaped([title, ...sections].join(': '), 300),
    mrkdwn: false,
    blocks: [
      { type: 'header', text: plain(title, 150) },
      ...sections.map((text) => ({ type: 'section', text: plain(text) })),
      { type: 'context', elements: [plain([tenantName, data.userId].filter(Boolean).join(' · ')), ...link] },
    ],
  };
}

/** An event as a workflow's variables: flat, all text, and with the same keys every time. */
function workflowVariables(body: WebhookBody): Record<string, string> {
  const { title, subject, details, person } = wordsOf(body);
  const words = { title, subject, detail: details.join(' ') };
  const { id, event, tenantName, timestamp, data } = body;
  const text = [words.title, words.subject, words.detail].filter(Boolean).join(': ');
  const all = {
    id,
    event,
    tenantName,
    timestamp,
    userId: data.userId,
    ...words,
    profileUrl: person?.profileUrl,
    text,
  };
  // A workflow may put a variable where markup counts or where it does not, and these read well in both.
  const harmless = (value: string): string =>
    value.slice(0, LONGEST_SECTION).toWellFormed().replaceAll('<', '‹').replaceAll('>', '›');
  return Object.fromEntries(
    Object.entries(all).map(([name, value]) => [name, typeof value === 'string' ? harmless(value) : '']),
  );
}

/** An incoming webhook takes one post a second, and a workflow ten a minute. Each gap has a little to spare. */
export function slackHookAt({ pathname }: URL): { bodyOf(event: WebhookBody): object; gapMs: number } {
  return /^\/(triggers|workflows)\/[A-Z]/.test(pathname)
    ? { bodyOf: workflowVariables, gapMs: 6.2 * SECOND }
    : { bodyOf: slackMessage, gapMs: 1.1 * SECOND };
}

const HOOK_IS_GONE =
  /\b(no_service(_id)?|no_active_hooks|invalid_token|no_team|team_disabled|channel_(not_found|is_archived)|action_prohibited)\b/;

/** Slack's word in a refusal that concerns the hook, and so every later message too. */
export function wordForGoneHook(statusCode: number | null, response: string | null): string | undefined {
  return statusCode && statusCode >= 400 && statusCode < 500
    ? HOOK_IS_GONE.exec(response ?? '')?.[0]
    : undefined;
}
