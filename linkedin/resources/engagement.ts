import type { ActionOptions } from '../../core/actions/action.js';
import { LinkedInError } from '../errors.js';
import type { Intent } from '../provider.js';
import { firstWrite, type Wire } from '../strategies.js';
import type { VoyagerWrite } from '../wire/http.js';
import type { Node } from '../wire/node.js';
import { unclear } from '../wire/write.js';
import { profileUrn } from './identity.js';

function mutations(queryIds: readonly string[], variables: object): VoyagerWrite[] {
  return queryIds.map((queryId) => ({
    path: 'graphql',
    query: { action: 'execute', queryId },
    body: { queryId, variables, includeWebMetadata: true },
  }));
}

/** A GraphQL refusal arrives as 200. Errors beside a result may be about the response alone. */
function assertTaken(root: Node): void {
  if (root.get('errors').list.length === 0) return;
  throw root.get('data').keys.length > 0
    ? unclear('Its response has both a result and errors.')
    : new LinkedInError('refused', 'LinkedIn rejected the GraphQL request.');
}

export async function react(
  { http, ids }: Wire,
  threadUrn: string,
  reactionType: string,
  intent: Intent,
): Promise<void> {
  const rest = { path: 'voyagerSocialDashReactions', query: { threadUrn }, body: { reactionType } };
  assertTaken(
    await firstWrite(http, [rest, ...mutations(ids.react, { threadUrn, entity: { reactionType } })], intent),
  );
}

export async function comment(
  { http, ids }: Wire,
  threadUrn: string,
  text: string,
  intent: Intent,
): Promise<void> {
  const commentary = { text, attributesV2: [], $type: 'com.linkedin.voyager.dash.common.text.TextViewModel' };
  await http.write(
    {
      path: 'voyagerSocialDashNormComments',
      query: { decorationId: ids.comment[0] },
      body: { threadUrn, commentary },
    },
    intent,
  );
}

export async function publish(
  { http, ids }: Wire,
  text: string,
  visibilityType: NonNullable<ActionOptions['visibility']>,
  intent: Intent,
): Promise<void> {
  const post = {
    commentary: { text, attributesV2: [] },
    visibilityDataUnion: { visibilityType },
    allowedCommentersScope: 'ALL',
    intendedShareLifeCycleState: 'PUBLISHED',
    origin: 'FEED',
  };
  const root = await firstWrite(http, mutations(ids.post, { post }), intent);
  assertTaken(root);
  if (!root.exists) throw unclear('Its response is not JSON.');
}

export async function follow({ http }: Wire, memberId: string, intent: Intent): Promise<void> {
  await http.write(
    {
      path: `feed/dash/followingStates/urn:li:fsd_followingState:${profileUrn(memberId)}`,
      body: { patch: { $set: { following: true } } },
    },
    intent,
  );
}
