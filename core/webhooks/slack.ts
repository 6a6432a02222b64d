import { missingIn } from '../jobs/missing.js';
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

/** An event as Slack blocks. All that anyone wrote goes in as plain text. */
export function slackMessage({ event, tenantName, data }: WebhookBody): object {
  const { person, error } = data as {
    person?: { name: string; headline: string | null; profileUrl: string };
    error?: { message: string; action: string };
  };
  const title = event.charAt(0).toUpperCase() + event.slice(1).replaceAll('_', ' ');
  const subject = [person?.name || data.participantName || data.name, person?.headline]
    .filter(Boolean)
    .join(' · ');
  const detail = error
    ? `${error.message} ${error.action}`
    : (data.lastMessage ?? data.note ?? data.text ?? data.message);
  const lacks = missingIn(data.result).map(({ message }) => message);
  const sections = [subject, detail, data.action, lacks.length > 0 && `Partial. ${lacks.join(' ')}`].filter(
    (text): text is string => typeof text === 'string' && text.trim() !== '',
  );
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
