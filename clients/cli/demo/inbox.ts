import { table } from '../output.js';
import { heading, resultOf, type Stage, waitFor } from './stage.js';

export async function showInbox(stage: Stage): Promise<void> {
  const { api, sandbox, events, viewer } = stage;
  heading('Inbox');
  await resultOf(stage, (await api.call('POST /sync')).jobId);
  const { conversations } = await api.call('GET /conversations');
  const rows = conversations
    .slice(0, 5)
    .map(({ participants, sponsored, lastMessage }) => [
      lastMessage?.direction === 'in' ? '  ←' : '  →',
      participants.map(({ name }) => name).join(', '),
      `${sponsored ? '[sponsored] ' : ''}${lastMessage?.preview}`,
    ]);
  console.log(`  Synced ${conversations.length} conversations. The latest:\n${table(rows)}`);

  await sandbox.behave({ viewer, acceptPercent: 100, replyPercent: 100, answerSeconds: 1 });
  const body = { conversationId: conversations[0]?.id, message: 'Are you free for a call this week?' };
  const { action } = await api.call('POST /send', { body });
  console.log(`\n  Sent to ${action.person?.name} (${action.status}): ${body.message}`);
  const { event, data } = await waitFor('the reply', () =>
    events.find((one) => one.event === 'message_received'),
  );
  console.log(`  Webhook ${event} from ${data.participantName}: ${data.lastMessage}`);
}
