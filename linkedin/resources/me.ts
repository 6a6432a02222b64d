import { LinkedInError } from '../errors.js';
import type { Member } from '../provider.js';
import type { Wire } from '../strategies.js';
import { Node, unexpectedShape } from '../wire/node.js';
import { cardOf } from './identity.js';

const ME = { path: 'me' };

export function parseMe(root: Node): Member {
  const { memberId, ...card } = cardOf(root.get('miniProfile'));
  if (!memberId) throw unexpectedShape('the signed-in member');
  return { ...card, memberId, premium: root.get('premiumSubscriber').isTrue };
}

export async function readMe({ http }: Wire): Promise<Member> {
  const body = await http.read(ME).catch((error: unknown) => {
    if (error instanceof LinkedInError && error.details.status === 500) return http.repeat(ME, error);
    throw error;
  });
  return parseMe(Node.of(body));
}
