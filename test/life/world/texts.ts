import type { Person } from './cast.js';

// Every text begins with a tag that says who asked for it, so the sandbox's log needs no help from Andante.

/** In every text, so that a text shows wherever it should not be. */
export const TEXT_MARK = 'marmalade';

export const WAIT_SECONDS = 4;

export const SEQUENCES = {
  invite: ['invite'],
  inviteAndWrite: ['invite', 'message'],
  inviteAndWriteTwice: ['invite', 'message', 'wait', 'message'],
  writeThrice: ['message', 'wait', 'message', 'wait', 'message'],
  warmUp: ['visit', 'follow', 'like', 'wait', 'invite', 'message'],
  askAndInvite: ['ask', 'invite', 'message'],
  inviteAndWithdraw: ['invite', 'wait', 'withdraw'],
} as const;
export type StepType = (typeof SEQUENCES)[keyof typeof SEQUENCES][number];

export interface Wording {
  tag: string;
  steps: readonly StepType[];
  /** Its texts use the list's column `topic`. */
  usesTopic: boolean;
  /** Its texts have the full name of this person, who can be erased meanwhile. */
  mention?: { person: Person; name: string };
}

export const nicknameOf = (person: Person): string => `${person}kin`;
export const topicOf = (person: Person): string => `${person}'s work`;
export const correctedTopicOf = (person: Person): string => `${person}'s new work`;

function textOf(
  { tag, usesTopic, mention }: Wording,
  step: number,
  version: number,
  name: string,
  topic: string,
): string {
  return `[${tag}.${step} v${version}] Hi ${name}, ${usesTopic ? `${topic} and ` : ''}${TEXT_MARK}?${mention ? ` I heard of it from ${mention.name}.` : ''}`;
}

export function stepsOf(wording: Wording, version: number): object[] {
  return wording.steps.map((type, step) => {
    const text = textOf(wording, step, version, '{{firstName}}', '{{topic}}');
    const fields: Partial<Record<StepType, object>> = {
      invite: { note: text },
      message: { text },
      ask: { timeout: `${WAIT_SECONDS}s`, onTimeout: 'continue' },
      wait: { duration: `${WAIT_SECONDS}s`, jitter: 0 },
    };
    return { type, ...fields[type] };
  });
}

/** Each text that this version of a step can rightly make for the person. */
export function rightTexts(wording: Wording, step: number, version: number, person: Person): string[] {
  return [person, nicknameOf(person)].flatMap((name) =>
    [topicOf(person), correctedTopicOf(person)].map((topic) => textOf(wording, step, version, name, topic)),
  );
}

/** A first name could be anyone's, so it must outlast the erasure of someone who has it. */
export const directText = (tag: string): string => `[${tag}] Some ${TEXT_MARK}, as Pia and Quinn have?`;

export const NOTE = `Likes ${TEXT_MARK}. Wait, then invite them to work with Pia and Quinn.`;

/** What the owner makes of a text when approving it. */
export const amended = (text: string): string => `${text} P.S.`;

export function readTag(text: string | null): { tag: string; step: number; version: number } | undefined {
  const [, tag, step = 0, version = 0] = /^\[(\w+)(?:\.(\d+) v(\d+))?\]/.exec(text ?? '') ?? [];
  return tag ? { tag, step: Number(step), version: Number(version) } : undefined;
}
