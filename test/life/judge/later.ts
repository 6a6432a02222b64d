import { ON_ITS_WAY_MS, type Rule } from './evidence.js';

// A scheduled message keeps its time, and gives way to what its recipient writes first.

const tooEarly: Rule = ({ at }, { order }) =>
  order?.later && at < order.later.sendAt
    ? { kind: 'later: a scheduled message left early', why: `${order.later.sendAt - at} ms were left` }
    : undefined;

const afterTheirMessage: Rule = ({ at, past, member, person }, { order }) => {
  if (!order?.later || order.later.evenIfTheyWrite) return undefined;
  const reply = past
    .all('wrote', { member, person, isGroup: false, isOld: false })
    .find(({ asked, answered }) => asked > order.asked + ON_ITS_WAY_MS && answered < at - ON_ITS_WAY_MS);
  return (
    reply && {
      kind: 'later: a scheduled message left after they wrote',
      why: `they wrote ${at - reply.answered} ms before`,
    }
  );
};

export const LATER_RULES = [tooEarly, afterTheirMessage];
