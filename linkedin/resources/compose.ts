import type { ComposeOptions } from '../provider.js';
import type { Wire } from '../strategies.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { encodeRestli } from '../wire/restli.js';
import { memberIdIn } from './identity.js';

export function parseComposeOptions(root: Node, memberId?: string): ComposeOptions {
  const [type, context] = [root.get('composeOptionType').text, root.get('composeNavigationContext')];
  if (type === 'UPSELL') return { type, threadId: null, isPaid: null };
  const recipients = context.get('recipientUrns').list.map((urn) => memberIdIn(urn.text));
  if (!type || recipients.length !== 1 || recipients[0] !== (memberId ?? recipients[0]))
    throw unexpectedShape('the person who was asked about');
  const urn = context.get('existingConversationUrn').expect('string', 'the thread').text;
  const threadId = /[:,]([^:,()]+)\)?$/.exec(urn ?? '')?.[1] ?? null;
  if (type === 'REPLY' && !threadId) throw unexpectedShape('the thread');
  return { type, threadId, isPaid: context.get('paidInMail').flag };
}

export function readComposeOptions(wire: Wire, memberId: string): Promise<ComposeOptions> {
  const strategies = ['NON_SELF_PROFILE_VIEW', 'NONE'].map((name) => {
    const urn = `urn:li:fsd_composeOption:(${memberId},${name},EMPTY_CONTEXT_ENTITY_URN)`;
    return {
      name,
      request: { path: `voyagerMessagingDashComposeOptions/${encodeRestli(urn)}` },
      parse: (root: Node) => parseComposeOptions(root, memberId),
    };
  });
  return wire.firstOf('compose_options', strategies, { subject: memberId });
}
