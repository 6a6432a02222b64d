import { type PersonCard, splitName } from '../../core/people/person.js';
import { LinkedInError } from '../errors.js';
import type { Strategy, Wire } from '../strategies.js';
import { unexpectedShape } from '../wire/node.js';
import { parseStream } from '../wire/stream.js';
import { idsInUrl } from './identity.js';
import { components, parseAlsoViewed } from './profile-components.js';

type Subject = Pick<PersonCard, 'publicId'> & { memberId: string };

const PROFILE_ADDRESS = /https:\/\/www\.linkedin\.com\/in\/[^/?#"\\\s]+/g;
const DEEPEST = 200;

/** The texts inside each element that leads to a profile, by that profile's URL. */
function textsByAddress(lines: Map<string, unknown>): Map<string, string[]> {
  const cards = new Map<string, string[]>();
  const followed = new Set<string>();

  /** `card` collects the texts, and `words` the parts of one text. */
  function walk(value: unknown, depth: number, card?: string[], words?: string[]): void {
    if (typeof value === 'string') {
      const line = /^\$L?([\da-f]+)$/.exec(value)?.[1];
      if (!line) words?.push(value.startsWith('$') ? (/^\$(\$.*)/s.exec(value)?.[1] ?? '') : value);
      else if (card && !followed.has(line)) {
        followed.add(line);
        walk(lines.get(line), depth + 1, card, words);
      }
      return;
    }
    if (typeof value !== 'object' || value === null || depth > DEEPEST) return;
    if (Array.isArray(value)) {
      for (const child of value[0] === '$' ? [value[3]] : value) walk(child, depth + 1, card, words);
      return;
    }
    const { triggers, textProps, children } = value as Record<string, unknown>;
    if (triggers) {
      // A button inside a card has words of its own, which are not the person's.
      const [address] = JSON.stringify(triggers).match(PROFILE_ADDRESS) ?? [];
      const texts: string[] = [];
      followed.clear();
      walk(children, depth + 1, address ? texts : undefined);
      if (address && texts.length > (cards.get(address)?.length ?? 0)) cards.set(address, texts);
    } else if (textProps && card) {
      const parts: string[] = [];
      walk(textProps, depth + 1, card, parts);
      card.push(parts.join('').trim());
    } else for (const child of card ? [children] : Object.values(value)) walk(child, depth + 1, card, words);
  }

  for (const line of lines.values()) walk(line, 0);
  return cards;
}

/** A card reads name, degree and headline. In any other layout, the URL is all that is sure. */
function factsIn([name = '', second = '', third = '']: string[] = []): Omit<
  PersonCard,
  'publicId' | 'memberId'
> {
  const isKnownLayout = /^[·•]\s*\d/.test(second);
  return {
    ...splitName(isKnownLayout ? name : null),
    headline: (isKnownLayout && third) || null,
    location: null,
    degree: null,
  };
}

/** Every profile that the stream links to, in order, without repeats and without the subject. */
export function parseSidebarStream(text: string, subject?: Subject): PersonCard[] {
  const texts = textsByAddress(parseStream(text));
  const cards = new Map<string, PersonCard>();
  for (const address of new Set(text.match(PROFILE_ADDRESS))) {
    const ids = idsInUrl(address);
    const id = ids.publicId ?? ids.memberId;
    if (id && id !== subject?.publicId && id !== subject?.memberId && !cards.get(id)?.firstName)
      cards.set(id, { ...ids, ...factsIn(texts.get(address)) });
  }
  if (cards.size === 0) throw unexpectedShape('any person in the sidebar');
  return [...cards.values()];
}

function component(componentId: string, subject: Subject): Strategy<PersonCard[]> {
  const clientArguments = {
    payload: { vanityName: subject.publicId, isDetailView: false, hideProfileCards: false },
    states: [],
    requestMetadata: { $type: 'proto.sdui.common.RequestMetadata' },
    screenId: 'com.linkedin.sdui.flagshipnav.profile.Profile',
    knownTemplateIds: [],
  };
  return {
    name: componentId,
    request: {
      path: 'component',
      query: { componentId, sduiid: componentId },
      component: { componentId, clientArguments },
    },
    parse: (_root, body) => parseSidebarStream(String(body), subject),
  };
}

export async function readAlsoViewed(wire: Wire, subject: Subject): Promise<PersonCard[] | null> {
  const { alsoViewedComponent, profileComponents, alsoViewed } = wire.ids;
  const queries = new Set([...profileComponents.slice(0, 1), ...alsoViewed, ...profileComponents.slice(1)]);
  const strategies = [
    ...(subject.publicId ? alsoViewedComponent.map((id) => component(id, subject)) : []),
    ...components([...queries], subject.memberId, 'browsemap-recommendations', parseAlsoViewed),
  ];
  try {
    return await wire.firstOf('also_viewed', strategies, { subject: subject.memberId });
  } catch (error) {
    // An outage is worth waiting out: a crawl that went on would lose everyone behind this person.
    if (error instanceof LinkedInError && (error.details.operation || error.kind === 'not_accessible'))
      return null;
    throw error;
  }
}
