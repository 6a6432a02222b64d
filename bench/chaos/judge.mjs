// Reads only the sandbox's logs and the webhook receiver's, and never what Andante has stored.
import { FIRST, GAP_SECONDS, NOTE, SECOND } from './work.mjs';

const keyOf = ({ kind, to, text }) => `${kind} to ${to}: ${text}`;

async function evidenceOf(sandbox, account, allEvents) {
  const { viewer, userId } = account;
  const [writes, requests, threads] = await Promise.all([
    sandbox.writes({ viewer }),
    sandbox.requests({ viewer }),
    sandbox.threads({ viewer }),
  ]);
  const replies = threads.flatMap(({ id, others: [from], messages }) =>
    messages
      .filter(({ text }) => ![NOTE, FIRST, SECOND].includes(text) && !text.startsWith('By hand'))
      .map(({ at }) => ({ threadId: id, from, at })),
  );
  return {
    ...account,
    writes,
    requests,
    replies,
    events: allEvents.filter(({ data }) => data.userId === userId),
  };
}

function duplicates({ writes }) {
  return writes.map(keyOf).filter((key, index, all) => all.indexOf(key) < index);
}

const toldOf = ({ events }, pattern, memberId) =>
  events.filter(({ event, data }) => pattern.test(event) && data.person?.memberId === memberId);

/** Each lead must have got all that it was due, or else an event must say that something failed. */
function lostForLeads(account) {
  const { leads = [], writes, replies } = account;
  return leads.flatMap(({ memberId }) => {
    const got = (text) =>
      writes.some((write) => write.to === memberId && (write.text ?? write.kind) === text);
    const endedEarly = got('withdrawal') || replies.some(({ from }) => from === memberId);
    const missing = (endedEarly ? [NOTE] : [NOTE, FIRST, SECOND]).filter((text) => !got(text));
    return toldOf(account, /^action_.*_failed$/, memberId).length > 0
      ? []
      : missing.map((text) => `${text}, to ${memberId}`);
  });
}

function lostByHand({ userId, writes, events, messagesPerDay }, sends) {
  const hasFailed = (id) =>
    events.some(({ event, data }) => event === 'action_send_failed' && data.actionId === id);
  const missing = sends.filter(
    ({ account, text, actionId }) =>
      account.userId === userId && !writes.some((write) => write.text === text) && !hasFailed(actionId),
  );
  // Over its cap, an account rightly holds the rest for tomorrow. A send that failed may have spent its turn.
  const failures = events.filter(({ event }) => event === 'action_send_failed').length;
  return writes.length + failures >= messagesPerDay ? [] : missing.map(({ text }) => text);
}

function brokenLimits({ userId, leads, writes, requests, messagesPerDay }) {
  const tooSoon = (operations, seconds, isSameStep = () => false) =>
    requests
      .filter(({ operation }) => operations.includes(operation))
      .flatMap((request, index, all) => {
        const before = all[index - 1];
        return before && !isSameStep(before, request) && request.at - before.at < seconds * 1000
          ? `${userId}: ${request.operation} after ${request.at - before.at} ms`
          : [];
      });
  return [
    ...(writes.length > messagesPerDay
      ? [`${userId}: ${writes.length} messages, with a cap of ${messagesPerDay}`]
      : []),
    ...(leads ? tooSoon(['send_message', 'invite'], GAP_SECONDS.write) : []),
    ...(leads
      ? tooSoon(['profile'], GAP_SECONDS.profile, (before, request) => before.subject === request.subject)
      : []),
  ];
}

/** A write may follow a reply only if the thread was read for it, and the reply came after that. */
function sendsAfterReply({ leads, writes, requests, replies }) {
  if (!leads) return [];
  return writes.flatMap((write) => {
    const reply = replies.find(({ from, at }) => from === write.to && at < write.at);
    if (!reply || write.kind !== 'message') return [];
    const check = requests.findLast(
      ({ operation, url, at }) =>
        operation === 'messages' && at <= write.at && decodeURIComponent(url).includes(reply.threadId),
    );
    return check && check.at <= reply.at && write.at - check.at < 30_000 ? [] : keyOf(write);
  });
}

function undelivered(account) {
  const { writes, replies } = account;
  const wanted = [
    ...writes.map(({ kind, to }) => [
      {
        message: 'action_send_completed',
        invitation: 'action_connect_completed',
        withdrawal: 'action_withdraw_completed',
      }[kind],
      to,
    ]),
    ...replies.map(({ from }) => ['message_received', from]),
  ];
  return wanted.flatMap(([event, memberId]) => {
    const due = wanted.filter((other) => other[0] === event && other[1] === memberId).length;
    return toldOf(account, new RegExp(`^${event}$`), memberId).length < due
      ? `${event} about ${memberId}`
      : [];
  });
}

export async function judge({ sandbox }, { accounts, receiver, sends, jobIds }) {
  const events = [...receiver.events.values()];
  const evidence = await Promise.all(accounts.map((account) => evidenceOf(sandbox, account, events)));
  const final = {
    Duplicates: evidence.flatMap(duplicates),
    'Caps or gaps broken': evidence.flatMap(brokenLimits),
    'Sends after a visible reply': evidence.flatMap(sendsAfterReply),
  };
  const pending = {
    'Writes lost without a trace': evidence.flatMap((account) => [
      ...lostForLeads(account),
      ...lostByHand(account, sends),
    ]),
    'Events not delivered': evidence.flatMap(undelivered),
    'Campaigns not completed': jobIds.filter(
      (id) => !events.some(({ event, data }) => event === 'job_completed' && data.jobId === id),
    ),
  };
  const hasAny = (promises) => Object.values(promises).flat().length > 0;
  return {
    writes: evidence.flatMap(({ writes }) => writes).length,
    replies: evidence.flatMap(({ replies }) => replies).length,
    broken: { ...final, ...pending },
    mayStillMend: hasAny(pending) && final.Duplicates.length === 0,
  };
}
