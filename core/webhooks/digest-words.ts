import type { Digest } from '../alerts/digest.js';

/** A page of the dashboard. */
export interface Link {
  path: string;
  label: string;
}

export interface DigestPart {
  /** Never contains text that a user or a stranger wrote, so Slack may show it as markup. */
  title: string;
  link?: Link;
  lines: { text: string; link?: Link }[];
}

const dayOf = (date: string): string =>
  new Date(date).toLocaleDateString('en-GB', {
    weekday: 'short',
    day: 'numeric',
    month: 'short',
    timeZone: 'UTC',
  });

function describeCounts({ invited, accepted, messaged, replied, interested }: Digest['results']): string {
  const counts = Object.entries({ invited, accepted, messaged, replied, interested }).filter(
    ([, count]) => count > 0,
  );
  return (
    counts.map(([stage, count]) => `${count} ${stage}`).join(', ') || 'No invitations, messages or replies.'
  );
}

/** Returns no part if there is nothing to list. */
function listed(title: string, count: number, lines: DigestPart['lines'], link?: Link): DigestPart[] {
  const more = count > lines.length ? [{ text: `and ${count - lines.length} more` }] : [];
  return count > 0 ? [{ title: `${title} (${count})`, link, lines: [...lines, ...more] }] : [];
}

/** The text of a digest, shared by Slack, the command and the dashboard. */
export function partsOfDigest({
  from,
  to,
  results,
  campaigns,
  unanswered,
  changes,
  stuck,
}: Digest): DigestPart[] {
  const byCampaign = campaigns.map((one) => ({ text: `${one.name}: ${describeCounts(one)}` }));
  const inAll = { text: `${byCampaign.length > 0 ? 'Total: ' : ''}${describeCounts(results)}` };
  const replies = unanswered.latest.map(({ conversationId, person }) => ({
    text: [person.name || person.profileUrl, person.headline].filter(Boolean).join(' · '),
    link: { path: `/inbox/${conversationId}`, label: 'Reply' },
  }));
  const found = changes.latest.map(({ name, message }) => ({
    text: [name, message].filter(Boolean).join(': '),
  }));
  const needs = stuck.items.map(({ message }) => ({ text: message }));
  return [
    {
      title: `Results for ${from === to ? dayOf(to) : `${dayOf(from)} to ${dayOf(to)}`}`,
      link: { path: '/results', label: 'See the results' },
      lines: byCampaign.length === 1 ? byCampaign : [...byCampaign, inAll],
    },
    ...listed('Waiting for your reply', unanswered.count, replies, {
      path: '/inbox?view=unanswered',
      label: 'Open the inbox',
    }),
    ...listed('Job and company changes', changes.count, found),
    ...listed('Needs attention', stuck.count, needs, { path: '/', label: 'Open the overview' }),
  ];
}

export function digestAsText(digest: Digest, tidy: (text: string) => string = String): string {
  return partsOfDigest(digest)
    .map(({ title, lines }) => [title, ...lines.map(({ text }) => `- ${tidy(text)}`)].join('\n'))
    .join('\n\n');
}
