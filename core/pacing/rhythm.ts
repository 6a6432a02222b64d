import type { Hold } from '../jobs/waiting.js';
import { between, pickWeighted, type Random, seededRandom } from '../random.js';
import { HOUR, MINUTE, SECOND } from '../time.js';
import type { Budget } from './budget.js';
import { type Breaks, type CampaignPace, type Gap, type Pace, shortestSeconds } from './pace.js';

/** One paced step on an account. */
export interface Turn {
  /** Names the step, so that trying it again spends nothing twice. */
  key: string;
  /** What its gaps are drawn from, if not its key. A job can ask for a turn before its key is known. */
  seed?: string;
  /** `other` is paced like the rest but spends no budget. */
  kind: Budget | 'other';
  /** For a write that spends no budget, such as a withdrawal. */
  isWrite?: boolean;
  /** Null for a direct call, which goes first and ignores working hours, breaks and long gaps. */
  campaign: CampaignPace | null;
}

/** How long the account keeps still after a step. */
export interface Gaps {
  /** Before any paced request. */
  floorMs: number;
  /** Before campaign work. */
  gapMs: number;
  /** Before a campaign write; zero after a read. */
  writeGapMs: number;
}

export interface Rhythm {
  floorMs: number;
  gapMs: number;
  onBreak: boolean;
  lastWrite: { endedAt: number; gapMs: number } | null;
  actionsBeforeBreak: number;
  longBreakAt: number;
}

export const RESTED: Rhythm = {
  floorMs: 0,
  gapMs: 0,
  onBreak: false,
  lastWrite: null,
  actionsBeforeBreak: 0,
  longBreakAt: 0,
};

/** What the gaps before a turn depend on. */
type TurnKind = Pick<Turn, 'kind' | 'isWrite' | 'campaign'>;

export function isWrite({ kind, isWrite = false }: TurnKind): boolean {
  return isWrite || kind === 'invitation' || kind === 'message' || kind === 'engagement';
}

function draw(gap: Gap, random: Random): number {
  const band = pickWeighted(gap, random);
  return Math.ceil(between(band.minSeconds, band.maxSeconds, random) * SECOND);
}

export function gapsAfter(turn: Turn, pace: Pace): Gaps {
  const random = seededRandom(turn.seed ?? turn.key);
  const gap = pace.gaps[turn.kind === 'profile' || turn.kind === 'search' ? turn.kind : 'other'];
  const gapMs = draw(gap, random);
  return {
    gapMs,
    floorMs: Math.min(gapMs, Math.ceil(shortestSeconds(gap) * between(1, 1.25, random) * SECOND)),
    writeGapMs: isWrite(turn) ? draw(pace.gaps.write, random) : 0,
  };
}

export function rhythmHolds(rhythm: Rhythm, lastActionAt: number, turn: TurnKind): Hold[] {
  if (!turn.campaign) return [{ reason: 'gap', until: lastActionAt + rhythm.floorMs }];
  const holds: Hold[] = [{ reason: rhythm.onBreak ? 'break' : 'gap', until: lastActionAt + rhythm.gapMs }];
  if (isWrite(turn) && rhythm.lastWrite) {
    holds.push({ reason: 'gap', until: rhythm.lastWrite.endedAt + rhythm.lastWrite.gapMs });
  }
  return holds;
}

type BreakPlan = Pick<Rhythm, 'actionsBeforeBreak' | 'longBreakAt'> & { breakMs: number };

/** Any idle time as long as a break counts as one, so a new day starts fresh. */
function planBreak(rhythm: Rhythm, breaks: Breaks, idleMs: number, now: number, random: Random): BreakPlan {
  const within = ({ min, max }: Breaks['shortMinutes']): number => between(min, max, random);
  const hadShort = idleMs >= breaks.shortMinutes.min * MINUTE || rhythm.actionsBeforeBreak <= 0;
  const hadLong = idleMs >= breaks.longMinutes.min * MINUTE || rhythm.longBreakAt === 0;
  const actionsBeforeBreak =
    (hadShort ? Math.round(within(breaks.shortAfterActions)) : rhythm.actionsBeforeBreak) - 1;
  const longBreakAt = hadLong ? Math.ceil(now + within(breaks.longAfterHours) * HOUR) : rhythm.longBreakAt;
  const due = now >= longBreakAt ? breaks.longMinutes : actionsBeforeBreak <= 0 ? breaks.shortMinutes : null;
  return { actionsBeforeBreak, longBreakAt, breakMs: due ? Math.ceil(within(due) * MINUTE) : 0 };
}

/** The rhythm once a turn has begun. Its gaps count from the turn's last request. */
export function beginTurn(rhythm: Rhythm, lastActionAt: number, turn: Turn, pace: Pace, now: number): Rhythm {
  const { floorMs, gapMs, writeGapMs } = gapsAfter(turn, pace);
  const lastWrite = isWrite(turn) ? { endedAt: now, gapMs: writeGapMs } : rhythm.lastWrite;
  if (!turn.campaign || !pace.breaks) {
    // A direct call does not cut short the break that campaigns are on.
    const breakLeftMs = rhythm.onBreak ? lastActionAt + rhythm.gapMs - now : 0;
    return {
      ...rhythm,
      floorMs,
      gapMs: Math.max(gapMs, breakLeftMs),
      onBreak: breakLeftMs > gapMs,
      lastWrite,
    };
  }
  const random = seededRandom(`${turn.seed ?? turn.key}:break`);
  const { breakMs, ...counters } = planBreak(rhythm, pace.breaks, now - lastActionAt, now, random);
  return { ...counters, floorMs, gapMs: Math.max(gapMs, breakMs), onBreak: breakMs > gapMs, lastWrite };
}

export function endTurn(rhythm: Rhythm, turn: Turn, now: number): Rhythm {
  return isWrite(turn) && rhythm.lastWrite
    ? { ...rhythm, lastWrite: { ...rhythm.lastWrite, endedAt: now } }
    : rhythm;
}

/**
 * How many 429s in a row a new one makes. Each full hour since the last rest ended forgives one. A successful inbox poll cannot
 * reset the count, as a paced request does, because LinkedIn may go on serving polls while it limits everything else.
 */
export function streakAfterThrottle(streak: number, restedUntil: number | undefined, now: number): number {
  const quietHours = Math.floor(Math.max(0, now - (restedUntil ?? 0)) / HOUR);
  return Math.max(0, streak - quietHours) + 1;
}

/** How long an account rests after its nth 429 in a row. */
export function restAfterThrottle(timesInARow: number, retryAfterMs: number | undefined): number {
  if (retryAfterMs !== undefined) return Math.min(Math.max(retryAfterMs, SECOND), 7 * 24 * HOUR);
  return Math.min(5 * MINUTE * 2 ** (timesInARow - 1), 24 * HOUR);
}

/** The gaps after what another account of the same member did: its own, and the least that this pace allows. */
export function twinHolds(
  twin: { rhythm: Rhythm; lastActionAt: Date | null },
  turn: TurnKind,
  { gaps }: Pace,
): Hold[] {
  const [{ rhythm }, lastActionAt] = [twin, Number(twin.lastActionAt)];
  const leastMs = (gap: Gap): number => shortestSeconds(gap) * SECOND;
  const afterRead = leastMs(gaps[turn.kind === 'profile' || turn.kind === 'search' ? turn.kind : 'other']);
  const slower = {
    ...rhythm,
    onBreak: false,
    floorMs: Math.max(rhythm.floorMs, afterRead),
    gapMs: Math.max(rhythm.gapMs, afterRead),
    lastWrite: rhythm.lastWrite && {
      ...rhythm.lastWrite,
      gapMs: Math.max(rhythm.lastWrite.gapMs, leastMs(gaps.write)),
    },
  };
  return rhythmHolds(slower, lastActionAt, turn);
}
