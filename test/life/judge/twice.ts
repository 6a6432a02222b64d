import { ACCOUNTS } from '../world/cast.js';
import { readTag } from '../world/texts.js';
import { before, binds, type Rule } from './evidence.js';

// Promise 1: never twice.

const sameStepAgain: Rule = (deed, _cause, evidence) => {
  const own = readTag(deed.text);
  const first = before(deed, evidence).find(({ text, person }) => {
    const other = readTag(text);
    return own && other?.tag === own.tag && other.step === own.step && person === deed.person;
  });
  if (!first) return undefined;
  const why = `it went out ${deed.at - first.at} ms before, too`;
  if (!deed.past.isForgotten(first.at)) return { kind: `twice: ${deed.kind}`, why };
  // After a restore only the sender's own thread can show it.
  const isShown = deed.kind === 'message' && first.member === deed.member;
  return isShown ? { kind: 'twice: message, after a restore', why } : undefined;
};

const whileHeld: Rule = (deed, cause) => {
  const hold = deed.past.holdOn(ACCOUNTS[cause.account].tenant);
  // Nothing is on its way when Andante starts.
  if (!hold || !(hold.type === 'restored' || binds(hold, deed, cause))) return undefined;
  return { kind: 'twice: a write while writes are held', why: 'nobody has released them' };
};

export const TWICE_RULES = [sameStepAgain, whileHeld];
