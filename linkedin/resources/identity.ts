import { normalizeSlug, parseAddress } from '../../core/people/address.js';
import type { Degree, PersonCard } from '../../core/people/person.js';
import { percentDecode } from '../../core/text.js';
import type { Node } from '../wire/node.js';

export function profileUrn(memberId: string): string {
  return `urn:li:fsd_profile:${memberId}`;
}

/** The member id in a profile URN, or in any text that holds one. */
export function memberIdIn(text: string | null): string | null {
  return /urn:li:(?:fsd_profile|fs_miniProfile):([\w-]+)/.exec(text ?? '')?.[1] ?? null;
}

export function idsInUrl(url: string | null): Pick<PersonCard, 'publicId' | 'memberId'> {
  const address = parseAddress(url ?? '');
  const ids = address.kind === 'person' ? address : undefined;
  return { publicId: ids?.publicId ?? null, memberId: ids?.memberId ?? memberIdIn(percentDecode(url ?? '')) };
}

export function degreeOf(distance: string | null): Degree {
  const degrees: Record<string, Degree> = { DISTANCE_1: 1, DISTANCE_2: 2, DISTANCE_3: 3, OUT_OF_NETWORK: 3 };
  return degrees[distance ?? ''] ?? null;
}

/** Reads a Profile or MiniProfile entity. */
export function cardOf(profile: Node): PersonCard {
  const slug = profile.get('publicIdentifier').text;
  return {
    publicId: slug && normalizeSlug(percentDecode(slug) ?? slug),
    memberId: memberIdIn(profile.get('entityUrn').text),
    firstName: profile.localized('firstName'),
    lastName: profile.localized('lastName'),
    headline: profile.localized('headline') ?? profile.get('occupation').text,
    location:
      profile.get('geoLocation', 'geo', 'defaultLocalizedName').text ?? profile.get('locationName').text,
    degree: null,
  };
}
