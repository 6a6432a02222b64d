// Reads only the sandbox's logs and the webhook receiver's, and never what Andante has stored.
import { createHash } from 'node:crypto';
import type { WebhookEvent } from '../../clients/typed/index.js';
import type { SandboxControl } from '../../sandbox/control-client.js';
import type { LoggedRequest } from '../../sandbox/state.js';
import type { Write } from '../../sandbox/world/activity.js';
import type { Cluster } from '../support/cluster.js';
import { INMAIL, judgeInMails } from './inmail.js';
import { judgeSchedule } from './schedule.js';
import {
  FILE,
  FIRST,
  GAP_SECONDS,
  NOTE,
  SECOND,
  type Send,
  WITH_FILE,
  type Work,
  type WorkingAccount,
} from './work.js';

interface Evidence extends WorkingAccount {
  writes: Write[];
  requests: LoggedRequest[];
  replies: { threadId: string; from: string; at: number }[];
  events: WebhookEvent[];
}

export interface Verdict {
  writes: number;
  replies: number;
  /** The writes that became `unconfirmed`, and how many of them the owner found on LinkedIn. */
  leftToOwner: { all: number; arrived: number };
  /** The cases against each promise. */
  broken: Record<string, string[]>;
  mayStillMend: boolean;
}

const EVENT_OF: Partial<Record<Write['kind'], string>> = {
  message: 'action_send_completed',
  invitation: 'action_connect_completed',
  withdrawal: 'action_withdraw_completed',
};

const keyOf = ({ kind, to, text }: Write): string => `${kind} to ${to}: ${text}`;

async function evidenceOf(
  sandbox: SandboxControl,
  account: WorkingAccount,
  allEvents: WebhookEvent[],
): Promise<Evidence> {
  const { viewer, userId } = account;
  const [writes, requests, threads] = await Promise.all([
    sandbox.writes({ viewer }),
    sandbox.requests({ viewer }),
    sandbox.threads({ viewer }),
  ]);
  const replies = threads.flatMap(({ id, others: [from = ''], messages }) =>
    messages
      .filter(({ text }) => ![NOTE, FIRST, SECOND, INMAIL].includes(text) && !text.startsWith('By hand'))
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

function duplicates({ writes }: Evidence): string[] {
  return writes.map(keyOf).filter((key, index, all) => all.indexOf(key) < index);
}

function wrongFiles({ writes }: Evidence): string[] {
  const sha256 = createHash('sha256').update(FILE.text).digest('hex');
  const due = ({ text }: Write): string => (text === FIRST || text?.endsWith(WITH_FILE) ? sha256 : '');
  return writes
    .filter((write) => (write.files ?? []).map((file) => file.sha256).join() !== due(write))
    .map(keyOf);
}

const toldOf = ({ events }: Evidence, pattern: RegExp, memberId: string | null): WebhookEvent[] =>
  events.filter(
    ({ event, data }) => pattern.test(event) && 'person' in data && data.person?.memberId === memberId,
  );

/** Each lead must have got all that it was due, or else an event must say that something failed. */
function lostForLeads(account: Evidence): string[] {
  const { leads = [], writes, replies } = account;
  return leads.flatMap(({ memberId }) => {
    const got = (text: string): boolean =>
      writes.some((write) => write.to === memberId && (write.text ?? write.kind) === text);
    const endedEarly = got('withdrawal') || replies.some(({ from }) => from === memberId);
    const missing = (endedEarly ? [NOTE] : [NOTE, FIRST, SECOND]).filter((text) => !got(text));
    return toldOf(account, /^action_.*_failed$/, memberId).length > 0
      ? []
      : missing.map((text) => `${text}, to ${memberId}`);
  });
}

function lostByHand(
  { userId, writes, events, messagesPerDay = Infinity }: Evidence,
  sends: Send[],
): string[] {
  const hasFailed = (id: string): boolean =>
    events.some(({ event, data }) => event === 'action_send_failed' && data.actionId === id);
  const missing = sends.filter(
    ({ userId: sender, text, actionId }) =>
      sender === userId && !writes.some((write) => write.text === text) && !hasFailed(actionId),
  );
  // Over its cap, an account rightly holds the rest for tomorrow. A send that failed may have spent its turn.
  const failures = events.filter(({ event }) => event === 'action_send_failed').length;
  return writes.length + failures >= messagesPerDay ? [] : missing.map(({ text }) => text);
}

function sentEarly({ writes }: Evidence, sends: Send[]): string[] {
  return sends
    .filter(
      ({ text, sendAt }) =>
        sendAt && writes.some((write) => write.text === text && write.at < Date.parse(sendAt)),
    )
    .map(({ text }) => text);
}

function brokenLimits({ userId, leads, writes, requests, messagesPerDay = Infinity }: Evidence): string[] {
  const tooSoon = (
    operations: string[],
    seconds: number,
    isSameStep?: (before: LoggedRequest, request: LoggedRequest) => boolean,
  ): string[] =>
    requests
      .filter(({ operation }) => operations.includes(operation))
      .flatMap((request, index, all) => {
        const before = all[index - 1];
        return before && !isSameStep?.(before, request) && request.at - before.at < seconds * 1000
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
function sendsAfterReply({ leads, writes, requests, replies }: Evidence): string[] {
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

function undelivered(account: Evidence): string[] {
  const { writes, replies } = account;
  const wanted = [
    ...writes.map(({ kind, to }) => ({ event: EVENT_OF[kind], memberId: to })),
    ...replies.map(({ from }) => ({ event: 'message_received', memberId: from })),
  ];
  return wanted.flatMap(({ event, memberId }) => {
    const due = wanted.filter((other) => other.event === event && other.memberId === memberId).length;
    return toldOf(account, new RegExp(`^${event}$`), memberId).length < due
      ? `${event} about ${memberId}`
      : [];
  });
}

function leftToOwner(events: WebhookEvent[]): Verdict['leftToOwner'] {
  const ids = new Set(
    events.flatMap(({ event, data }) => (event === 'action_unconfirmed' ? data.actionId : [])),
  );
  const arrived = events.filter(
    ({ event, data }) =>
      event === 'action_send_completed' && Object.hasOwn(data.result ?? {}, 'settledByOwner'),
  );
  return { all: ids.size, arrived: arrived.length };
}

export async function judge(
  { sandbox }: Cluster,
  { accounts, receiver, sends, jobIds, inMails, calmSince }: Work,
): Promise<Verdict> {
  const events = [...receiver.events.values()];
  const evidence = await Promise.all(accounts.map((account) => evidenceOf(sandbox, account, events)));
  const writes = evidence.flatMap((account) => account.writes);
  const ofInMails = judgeInMails(inMails, {
    writes,
    events,
    requests: evidence.flatMap(({ requests }) => requests),
  });
  const ofSchedule = judgeSchedule(events, calmSince);
  const final = {
    Duplicates: [...evidence.flatMap(duplicates), ...ofInMails.twice, ...ofSchedule.twice],
    'InMail credits overspent': ofInMails.overspent,
    'Files missing or changed': evidence.flatMap(wrongFiles),
    'Caps or gaps broken': evidence.flatMap(brokenLimits),
    'Scheduled messages sent early': evidence.flatMap((account) => sentEarly(account, sends)),
    'Sends after a visible reply': evidence.flatMap(sendsAfterReply),
  };
  const pending = {
    'Writes lost without a trace': [
      ...evidence.flatMap((account) => [...lostForLeads(account), ...lostByHand(account, sends)]),
      ...ofInMails.lost,
    ],
    'Events not delivered': evidence.flatMap(undelivered),
    'Schedules stopped': ofSchedule.stopped,
    'Campaigns not completed': jobIds.filter(
      (id) => !events.some(({ event, data }) => event === 'job_completed' && data.jobId === id),
    ),
  };
  return {
    writes: writes.length,
    replies: evidence.flatMap(({ replies }) => replies).length,
    leftToOwner: leftToOwner(events),
    broken: { ...final, ...pending },
    mayStillMend: Object.values(pending).flat().length > 0 && final.Duplicates.length === 0,
  };
}
