// When each entry of a queue can expect its turn, going by the caps, the hours and the mean gaps.
import { type Budget, budgetLeft, type PacedAccount, type Spending } from '../pacing/budget.js';
import { localDay, nextWorkingSpan, type Span } from '../pacing/calendar.js';
import { isWrite } from '../pacing/rhythm.js';
import { earliestTurn } from '../pacing/schedule.js';
import { directCallMs, meanStepMs, meanWriteMs } from '../pacing/step-time.js';
import { DAY, SECOND } from '../time.js';
import { lastingReasonOf, linesOf } from './choice.js';
import { type Contender, PARKED, QUEUE_CLASSES, type QueuedTurn } from './entry.js';

/** A later turn is given this time, since the work of finding it grows with the days. */
const FORESEEN_MS = 120 * DAY;

/** What the entries so far have taken of one local day. */
interface Day {
  span: Span;
  left: Map<Budget, number>;
  turnsByLine: Map<string, number>;
  /** Reads fit between writes, so the two are counted apart. */
  takenMs: Record<'direct' | 'write' | 'read', number>;
}

/** The stretch of working time that a line has come to. */
interface Cursor extends Span {
  day: Day;
  notBefore: number;
}

/** Gives out the coming days' time and budgets to entries, in the order in which they are asked for. */
class Diary {
  readonly #days = new Map<number, Day>();
  readonly #cursors = new Map<string, Cursor>();
  readonly #invitations: number[] = [];

  constructor(
    private readonly account: PacedAccount,
    private readonly spending: ReadonlyMap<Budget, Spending>,
    private readonly now: number,
  ) {}

  /** `from` is the earliest time that the rules allow the entry's line. */
  take({ line, turn }: Contender, from: number): number {
    const use = turn.campaign ? (isWrite(turn) ? 'write' : 'read') : 'direct';
    let cursor = this.#cursors.get(line) ?? this.#cursorAt(turn, from);
    for (;;) {
      const { day } = cursor;
      const at = Math.max(cursor.notBefore, cursor.start + day.takenMs[use]);
      const turns = day.turnsByLine.get(line) ?? 0;
      const hasRoom = this.#leftOf(turn, day) > 0 && turns < (turn.campaign?.dailyLimit ?? Infinity);
      if ((hasRoom && at < cursor.end) || cursor.start > this.now + FORESEEN_MS) {
        this.#cursors.set(line, { ...cursor, notBefore: at + (turn.campaign?.minGapSeconds ?? 0) * SECOND });
        day.turnsByLine.set(line, turns + 1);
        this.#spend(turn, day, use, at);
        return Math.ceil(at);
      }
      cursor = this.#cursorAt(turn, hasRoom ? cursor.end : day.span.end);
    }
  }

  #cursorAt({ campaign }: QueuedTurn, from: number): Cursor {
    const { pace, timeZone } = this.account;
    const start = earliestTurn(this.account, campaign, null, from)?.until ?? from;
    const span = localDay(start, timeZone);
    const day = this.#days.get(span.start) ?? {
      span,
      left: new Map(),
      turnsByLine: new Map(),
      takenMs: { direct: 0, write: 0, read: 0 },
    };
    this.#days.set(span.start, day);
    const hours = campaign && nextWorkingSpan(start, [pace.workingHours, campaign.workingHours], timeZone);
    return { start, end: Math.min(hours?.end ?? Infinity, span.end), day, notBefore: start };
  }

  #leftOf({ kind: budget }: QueuedTurn, day: Day): number {
    const spent = budget !== 'other' && this.spending.get(budget);
    if (!spent) return Infinity;
    if (!day.left.has(budget)) {
      // Nobody knows how many invitations will be pending on a later day.
      const later = {
        ...spent,
        today: 0,
        week: [...spent.week, ...this.#invitations],
        pendingInvitations: 0,
      };
      day.left.set(
        budget,
        budgetLeft(this.account, budget, day.span.start > this.now ? later : spent, day.span.start),
      );
    }
    return day.left.get(budget) ?? 0;
  }

  #spend(turn: QueuedTurn, day: Day, use: keyof Day['takenMs'], at: number): void {
    const { pace } = this.account;
    const { kind } = turn;
    if (kind !== 'other') day.left.set(kind, this.#leftOf(turn, day) - 1);
    if (kind === 'invitation') this.#invitations.push(at);
    if (use === 'write') day.takenMs.write += meanWriteMs(pace);
    else if (use === 'read') day.takenMs.read += meanStepMs(pace, kind);
    else for (const any of ['direct', 'write', 'read'] as const) day.takenMs[any] += directCallMs(pace, kind);
  }
}

/** By class, and within a class the lines take turns. Direct calls go in the order in which they were asked for. */
function inOrderOfTurns(contenders: readonly Contender[]): Contender[] {
  return linesOf(contenders)
    .flatMap(({ entries }) =>
      entries.map((entry, round) => ({ entry, order: entry.class === 'direct' ? entry.dueSince : round })),
    )
    .sort(
      (first, second) =>
        QUEUE_CLASSES.indexOf(first.entry.class) - QUEUE_CLASSES.indexOf(second.entry.class) ||
        first.order - second.order,
    )
    .map(({ entry }) => entry);
}

/** Gives the entries in the order of their expected turns. Each `hold` is now the reason for which it waits, until that turn. */
export function expectTurns(
  account: PacedAccount,
  contenders: readonly Contender[],
  spending: ReadonlyMap<Budget, Spending>,
  now: number,
): Contender[] {
  const diary = new Diary(account, spending, now);
  const expected = inOrderOfTurns(contenders).map((entry): Contender => {
    const { hold } = entry;
    const reason = lastingReasonOf(hold);
    // How long the job ahead will take, with all its steps, is not known here.
    if (entry.isBehind && entry.class !== 'direct') return { ...entry, hold: reason ? hold : PARKED };
    if (hold?.until === null) return entry;
    const from = hold?.until ?? now;
    const until = diary.take(entry, from);
    return until === from ? entry : { ...entry, hold: { reason: reason ?? 'queue', until } };
  });
  const timeOf = ({ hold, isBehind, class: queueClass }: Contender): number =>
    hold?.until === null || (isBehind && queueClass !== 'direct') ? Number.MAX_VALUE : (hold?.until ?? now);
  const sorted = expected.sort((first, second) => timeOf(first) - timeOf(second));
  // Only the first can wait for nothing but a gap.
  return sorted.map((entry, index) => {
    const { hold } = entry;
    return index === 0 || lastingReasonOf(hold)
      ? entry
      : { ...entry, hold: { reason: 'queue', until: hold ? hold.until : now } };
  });
}
