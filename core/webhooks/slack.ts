import type { Digest } from '../alerts/digest.js';
import { SECOND } from '../time.js';
import { type DigestPart, digestAsText, type Link, partsOfDigest } from './digest-words.js';
import { isText, type Surroundings, wordsOf } from './event-words.js';
import type { WebhookBody } from './webhook.js';

const LONGEST_SECTION = 2900;
/** Ten such lines and one more fit in a section. */
const LONGEST_DIGEST_LINE = 280;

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

/** Use it only for our own text and links. With `verbatim`, Slack finds no mentions or further links in them. */
function markup(text: string): object {
  return { type: 'mrkdwn', text, verbatim: true };
}

const urlOf = ({ path }: Link, { dashboardUrl }: Surroundings): string => `${dashboardUrl}/#${path}`;

function linkTo(link: Link, surroundings: Surroundings): string {
  return `<${escaped(urlOf(link, surroundings), LONGEST_SECTION)}|${link.label}>`;
}

function digestIn({ event, data }: WebhookBody): Digest | undefined {
  return event === 'daily_digest' ? (data as Digest) : undefined;
}

/** Lines with a link of their own stand in two columns. */
function blocksOfPart({ title, link, lines }: DigestPart, surroundings: Surroundings): object[] {
  const fields = lines.flatMap((line) =>
    line.link ? [plain(line.text, LONGEST_DIGEST_LINE), markup(linkTo(line.link, surroundings))] : [],
  );
  const others = lines
    .filter((line) => !line.link)
    .map(({ text }) => escaped(`• ${text}`, LONGEST_DIGEST_LINE));
  return [
    { type: 'section', text: markup(`*${title}*${link ? `  ${linkTo(link, surroundings)}` : ''}`) },
    ...(fields.length > 0 ? [{ type: 'section', fields }] : []),
    ...(others.length > 0
      ? [{ type: 'section', text: { type: 'plain_text', text: others.join('\n'), emoji: false } }]
      : []),
  ];
}

/** An event as Slack blocks. All that anyone wrote goes in as plain text. */
export function slackMessage(body: WebhookBody, surroundings: Surroundings): object {
  const { title, subject, details, person, links } = wordsOf(body, surroundings);
  const sections = [subject, ...details].filter(isText);
  const digest = digestIn(body);
  const parts = digest ? partsOfDigest(digest) : [];
  const footer = [
    plain([body.tenantName, body.data.userId].filter(Boolean).join(' · ')),
    ...links.map((link) => markup(linkTo(link, surroundings))),
    // The URL is built from an encoded id, so it holds nothing that could end the link.
    ...(person ? [markup(`<${person.profileUrl}|Open the profile>`)] : []),
  ];
  return {
    text: escaped(
      [title, ...sections, parts.map((part) => part.title).join(' · ')].filter(isText).join(': '),
      300,
    ),
    mrkdwn: false,
    blocks: [
      { type: 'header', text: plain(title, 150) },
      ...sections.map((text) => ({ type: 'section', text: plain(text) })),
      ...parts.flatMap((part) => blocksOfPart(part, surroundings)),
      { type: 'context', elements: footer },
    ],
  };
}

/** An event as a workflow's variables: flat, all text, and with the same keys every time. */
function workflowVariables(body: WebhookBody, surroundings: Surroundings): Record<string, string> {
  const { title, subject, details, person, links } = wordsOf(body, surroundings);
  const digest = digestIn(body);
  const words = { title, subject, detail: digest ? digestAsText(digest) : details.join(' ') };
  const { id, event, tenantName, timestamp, data } = body;
  const text = [words.title, words.subject, words.detail].filter(Boolean).join(': ');
  const all = {
    id,
    event,
    tenantName,
    timestamp,
    userId: data.userId,
    ...words,
    campaign: surroundings.campaign?.name,
    url: links[0] && urlOf(links[0], surroundings),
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
export function slackHookAt({ pathname }: URL): {
  bodyOf(event: WebhookBody, surroundings: Surroundings): object;
  gapMs: number;
} {
  return /^\/(triggers|workflows)\/[A-Z]/.test(pathname)
    ? { bodyOf: workflowVariables, gapMs: 6.2 * SECOND }
    : { bodyOf: slackMessage, gapMs: 1.1 * SECOND };
}

const HOOK_IS_GONE =
  /\b(no_service(_id)?|no_active_hooks|invalid_token|no_team|team_disabled|channel_(not_found|is_archived)|action_prohibited)\b/;

/** Returns Slack's error code if it says that the webhook itself is gone, so that every later message would fail too. */
export function wordForGoneHook(statusCode: number | null, response: string | null): string | undefined {
  return statusCode && statusCode >= 400 && statusCode < 500
    ? HOOK_IS_GONE.exec(response ?? '')?.[0]
    : undefined;
}
