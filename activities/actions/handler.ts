import type { Account } from '../../core/accounts/store/accounts.js';
import type { ActionEnding } from '../../core/actions/outcomes.js';
import type { Action } from '../../core/actions/store/actions.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import type { Person } from '../../core/people/store/people.js';
import type { Store } from '../../core/store/store.js';
import type { LinkedInError } from '../../linkedin/errors.js';
import type { LinkedIn, UploadedFile } from '../../linkedin/provider.js';
import type { Locked } from '../jobs/lock.js';
import type { AsAccount, Wait } from '../jobs/step.js';

/** An action with its job and its account, all locked. */
export type ActionContext = Locked & { action: Action };

/** Stores what came of a step. With no ending, the action stays open. */
export type Outcome = (context: ActionContext) => Promise<ActionEnding | undefined>;

/** An action as it stood when its step began, with no lock held. */
export interface Attempt {
  linkedin: LinkedIn;
  asAccount: AsAccount;
  store: Store;
  /** When its job began. For a lead, that is before any of its steps. */
  beganAt: Date;
  account: Account;
  action: Action;
  person: Person | undefined;
  /** A campaign's action or a scheduled one waits when a check before it cannot be made. A direct call goes ahead. */
  cautious: boolean;
  /** The budget that its turn has spent. */
  spends?: Turn['kind'];
  /** Its attachments, which LinkedIn has by now. */
  files?: readonly UploadedFile[];
}

/** Commits that the write is leaving, with whatever a later look for it will need. */
export type Commit = (
  notes?: Partial<Pick<Action, 'conversationId' | 'laterThan' | 'sentAs'>>,
) => Promise<void>;

/** A reason to wait, or not to act at all. */
export type Objection = Wait | { kind: 'end'; ending: ActionEnding };

/** What sets one type of action apart. The write rule around it is the same for all. */
export interface ActionHandler {
  /** Judges by what is stored, and makes no request. */
  objection?(context: ActionContext): Promise<Objection | undefined>;
  /** If what is stored shows that it will spend another budget than its type's. */
  budget?(context: ActionContext): Promise<Turn['kind'] | undefined>;
  /** Reads what it needs and then writes. No request after its write may throw. */
  perform(attempt: Attempt, commit: Commit): Promise<Outcome>;
  /** LinkedIn's yes is not taken on trust: the outcome is that of a look. */
  needsLook?: boolean;
  /** For a refusal that need not be the end. */
  refused?(attempt: Attempt, error: LinkedInError): Promise<Outcome | undefined>;
  /** After an unclear result: the outcome if the write can be seen, null if it cannot, and an error if LinkedIn does not say. */
  look?(attempt: Attempt): Promise<Outcome | null>;
}

export const completed: Outcome = async () => ({ status: 'completed' });

export function recipientOf({ person }: Attempt): Person & { memberId: string } {
  if (!person?.memberId) throw new Error('The action has no identified person.');
  return { ...person, memberId: person.memberId };
}
