import type { Member } from '../provider.js';
import type { Wire } from '../strategies.js';
import { Node, unexpectedShape } from '../wire/node.js';
import { cardOf } from './identity.js';

export async function readMe({ http }: Wire): Promise<Member> {
  const root = Node.of(await http.read({ path: 'me' }));
  const { memberId, ...card } = cardOf(root.get('miniProfile'));
  if (!memberId) throw unexpectedShape('the signed-in member');
  return { ...card, memberId, premium: root.get('premiumSubscriber').isTrue };
}
