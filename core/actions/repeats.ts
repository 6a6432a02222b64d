import { isDeepStrictEqual } from 'node:util';
import { findContentDigests } from '../attachments/store/attachments.js';
import type { Db } from '../store/database.js';
import { MINUTE } from '../time.js';
import { findOpenRequests, type NewAction } from './store/actions.js';
import { draftOf } from './words.js';

type Request = Omit<NewAction, 'id' | 'jobId'>;

/** What is said, and on what. Settings such as `onNoteLimit` or `maxCredits` do not make it another request. */
function contentOf({ text, options = {} }: Pick<Request, 'text' | 'options'>): object {
  const { attachmentIds: _files, ...words } = draftOf({ text, options });
  const { postUrn, reaction, visibility, invitationId, inmail } = options;
  return { ...words, postUrn, reaction, visibility, invitationId, isInMail: inmail !== undefined };
}

/** A duration names a slightly later time whenever its request is repeated. */
const SAME_TIME_MS = MINUTE;

function isTimedAlike(first: Pick<Request, 'sendAt' | 'unlessReplyAfter'>, second: Request): boolean {
  const apartMs = Math.abs((first.sendAt?.getTime() ?? 0) - (second.sendAt?.getTime() ?? 0));
  return apartMs < SAME_TIME_MS && !first.unlessReplyAfter === !second.unlessReplyAfter;
}

/**
 * Finds the action that the same key has already asked for, if that has not ended. Files are compared by their bytes,
 * since a repeated command uploads them again. With `ofAnyKey`, another key's action counts too, unless it is only a draft.
 */
export async function findRepeatedAction(
  db: Db,
  request: Request,
  { ofAnyKey = false } = {},
): Promise<string | undefined> {
  const filesOf = ({ options }: Pick<Request, 'options'>): Promise<string[]> =>
    findContentDigests(db, request.tenantId, options?.attachmentIds ?? []);
  const content = contentOf(request);
  for (const action of await findOpenRequests(db, ofAnyKey ? { ...request, keyId: undefined } : request)) {
    if (action.keyId !== request.keyId && action.status === 'awaiting_approval') continue;
    if (!isDeepStrictEqual(contentOf(action), content) || !isTimedAlike(action, request)) continue;
    if (isDeepStrictEqual(await filesOf(action), await filesOf(request))) return action.id;
  }
  return undefined;
}
