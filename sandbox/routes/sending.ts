import { BadRequest, valueAt } from '../http/restli.js';
import { Refusal, type Route, type Visit } from '../http/route.js';
import { deliverMessage, inMailCost, type ThreadHead, threadFor } from '../world/deeds.js';
import type { SentFile, Thread } from '../world/mailbox.js';
import type { Member } from '../world/people.js';
import { profileUrn } from './entities.js';
import { conversationUrn, messageUrn, threadAt } from './messaging.js';

const CREATE_CONTENT = 'com.linkedin.voyager.dash.messaging.MessageCreateContent';
const AWAITS_ANSWER = 'NOT_ALLOWED_PREMIUM_INMAIL_SUBSEQUENT_REPLY';

const refusal = (code?: string): Refusal => new Refusal({ status: 422, body: { code, status: 422 } });

function isInMail({ asked }: Visit): boolean {
  const content = valueAt(asked.input, 'body.hostMessageCreateContent') as
    | Record<string, unknown>
    | undefined;
  return valueAt(content?.[CREATE_CONTENT], 'messageCreateContentUnion.premiumInMail') !== undefined;
}

/** Each must have been uploaded whole, and be described as it was then. */
function filesIn({ asked, state, viewer }: Visit): SentFile[] {
  const contents = valueAt(asked.input, 'body.message.renderContentUnions');
  if (!Array.isArray(contents)) throw new BadRequest('No renderContentUnions');
  return contents.map(({ file }) => {
    const { name, size, mediaType, sha256 } = state.activityOf(viewer).uploads.get(file?.assetUrn) ?? {};
    if (!name || !size || !sha256 || !mediaType) throw new BadRequest('No such upload');
    if (file.name !== name || file.byteSize !== size || file.mediaType !== mediaType)
      throw new BadRequest('Another file was uploaded');
    return { name, size, mediaType, sha256 };
  });
}

/** Nothing in the request caps the cost: an InMail that needs a credit takes one. */
function newThread(visit: Visit, to: Member): { thread: ThreadHead; inmail?: 'free' | 'paid' } {
  const { state, viewer } = visit;
  const existing = state.activityOf(viewer).mailbox.threadWith(to.index);
  if (existing)
    throw existing.kind === 'inmail' ? refusal(AWAITS_ANSWER) : new BadRequest('The thread exists');
  const isConnection = state.world.degree(viewer, to) === 1;
  if (!isInMail(visit)) {
    if (!isConnection) throw refusal('RECIPIENT_NOT_FIRST_DEGREE_CONNECTION');
    return { thread: threadFor(state, viewer, to) };
  }
  const inmail = inMailCost(state, viewer, to);
  if (isConnection || !inmail) throw refusal();
  return { thread: threadFor(state, viewer, to, 'inmail'), inmail };
}

/** A stranger gets one InMail, and no more until they answer. */
function awaitsAnswer({ state, viewer }: Visit, { id, others: [other = 0], messages }: Thread): boolean {
  return (
    state.activityOf(viewer).writes.some(({ threadId, inmail }) => inmail && threadId === id) &&
    messages.every(({ from }) => from === viewer.index) &&
    state.world.degree(viewer, state.world.at(other)) !== 1
  );
}

function givenThread(visit: Visit): { thread: ThreadHead; inmail?: undefined } {
  const thread = threadAt(visit, 'body.message.conversationUrn');
  if (thread.kind === 'sponsored' || isInMail(visit)) throw new BadRequest('It cannot be sent');
  if (awaitsAnswer(visit, thread)) throw refusal(AWAITS_ANSWER);
  return { thread };
}

function send(visit: Visit): unknown {
  const { asked, state, viewer } = visit;
  const [text, originToken, subject] = [
    asked.needs('body.message.body.text'),
    asked.needs('body.message.originToken'),
    asked.text('body.message.subject'),
  ];
  const trackingId = asked.needs('body.trackingId');
  if (
    trackingId.length !== 16 ||
    /[^\0-\xff]/.test(trackingId) ||
    asked.needs('body.mailboxUrn') !== profileUrn(viewer)
  )
    throw new BadRequest('Malformed');
  const { thread, inmail } = visit.subject ? newThread(visit, visit.subject) : givenThread(visit);
  if (text.length > (inmail ? 1900 : 8000) || (subject?.length ?? 0) > 200) throw new BadRequest('Too long');
  const files = filesIn(visit);
  const content = { text, originToken, subject, inmail, files: files.length > 0 ? files : undefined };
  const { id, at } = deliverMessage(state, viewer, thread, content);
  return {
    value: {
      entityUrn: messageUrn(visit, id),
      conversationUrn: conversationUrn(visit, thread.id),
      originToken,
      body: { text },
      deliveredAt: at,
    },
  };
}

export const sendRoute: Route = {
  operation: 'send_message',
  method: 'POST',
  matches: (asked) =>
    asked.path === 'voyagerMessagingDashMessengerMessages' && asked.text('action') === 'createMessage',
  about: (asked) => asked.text('body.hostRecipientUrns.0'),
  answer: send,
};
