import type { AboutPerson } from '../../domain/person.js';
import { heading, type Stage, waitFor } from './stage.js';

interface Conversation {
  id: string;
  participants: (AboutPerson & { memberId: string })[];
  sponsored: boolean;
  lastMessage: { text: string; direction: string };
}

export async function showInbox(stage: Stage): Promise<void> {
  const { api, sandbox, receiver, viewer } = stage;
  heading('Inbox');
  const { jobId } = await api.post<{ jobId: string }>('/sync');
  await waitFor('the sync', () => receiver.verified.find(({ data }) => data.jobId === jobId));
  const { conversations } = await api.get<{ conversations: Conversation[] }>('/conversations');
  console.log(`  Synced ${conversations.length} conversations. The latest:`);
  for (const { participants, sponsored, lastMessage } of conversations.slice(0, 5)) {
    const names = participants.map(({ name }) => name).join(', ');
    console.log(
      `  ${lastMessage.direction === 'in' ? '←' : '→'} ${names.padEnd(28)} ${sponsored ? '[sponsored] ' : ''}${lastMessage.text.split('\n')[0]}`,
    );
  }

  await sandbox.behave({ viewer, acceptPercent: 100, replyPercent: 100, answerSeconds: 1 });
  const conversationId = conversations[0]?.id;
  const message = 'Are you free for a call this week?';
  const { action } = await api.post<{ action: { status: string; person: AboutPerson } }>('/send', {
    conversationId,
    message,
  });
  console.log(`\n  Sent to ${action.person.name} (${action.status}): ${message}`);
  const { event, data } = await waitFor('the reply', () =>
    receiver.verified.find(
      (one) => one.event === 'message_received' && one.data.conversationId === conversationId,
    ),
  );
  console.log(`  Webhook ${event} from ${data.participantName}: ${data.lastMessage}`);
}
