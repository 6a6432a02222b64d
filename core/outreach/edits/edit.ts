import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import type { Account } from '../../accounts/store/accounts.js';
import { replaceDraft } from '../../actions/store/actions.js';
import { AndanteError } from '../../errors.js';
import { inputOf, storedInput } from '../../jobs/inputs.js';
import { type Job, updateJob } from '../../jobs/store/jobs.js';
import type { List } from '../../lists/store/lists.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { type ChangedApproval, findChangedApprovals } from '../approvals.js';
import { goesByCompany, noteCompanies } from '../colleagues.js';
import { deleteListOfDraft, type NewOutreach } from '../create.js';
import type { outreachSettingsSchema } from '../outreach.js';
import { reopen } from '../restart-lead.js';
import { changeSenders } from '../senders.js';
import { placesOf } from '../sequence.js';
import { getListOf, getOutreach, getSenders, updateOutreach } from '../store/campaigns.js';
import { countByStatus } from '../store/funnel.js';
import { dropUnlistedLeads, groupLeads, putAtStep, savePassed } from '../store/standings.js';
import { placeAfterEdit } from './places.js';
import { identifySteps } from './step-ids.js';
import { countTouches, type Move, type Touches } from './touches.js';

export interface Edit {
  name?: string;
  list?: List;
  senders?: Account[];
  settings: Partial<z.infer<typeof outreachSettingsSchema>>;
  keepApproved?: boolean;
}

/** A campaign as an edit would leave it. */
export interface EditPlan extends NewOutreach {
  moves: Move[];
  /** It has passed over any earlier row of its list that it has made no lead of. */
  takesRowsAfter: number;
  touches: Touches;
  /** The approved texts that go as they are, although the edit changes them. */
  keptApprovals: ChangedApproval[];
}

/** Changes nothing. The preview of an edit and the edit itself both go by it. */
export async function planEdit(db: Db, job: Job, edit: Edit): Promise<EditPlan> {
  const [before, outreach] = [inputOf(job, 'outreach'), await getOutreach(db, job.id)];
  const hasBegun = job.status !== 'draft';
  const list = edit.list ?? (await getListOf(db, outreach));
  if (hasBegun && list.id !== outreach.listId)
    throw new AndanteError(
      'conflict',
      'Only a draft can be given another list.',
      'Add leads to its current list, or duplicate the campaign.',
    );
  const senders = edit.senders ?? (await getSenders(db, outreach));
  const { steps, ...change } = edit.settings;
  const settings = {
    ...before,
    ...change,
    ...(steps && identifySteps({ id: job.id, hasBegun }, before, steps)),
  };

  const [old, now] = [placesOf(before.steps), placesOf(settings.steps)];
  const waits = [...old.values()].filter(({ step }) => step.type === 'wait' || step.type === 'branch');
  const removed = outreach.senderIds.filter((id) => !senders.some((sender) => sender.id === id));
  const groups = await groupLeads(
    db,
    job.id,
    waits.map(({ id }) => id),
  );
  const moves = groups.map((group): Move => {
    const { stepId: to, passed } = steps ? placeAfterEdit(old, now, group) : group;
    return {
      ...group,
      to,
      passed,
      passedBefore: group.passed,
      restarts: !group.hasBegun && to !== group.stepId,
      losesSender: removed.includes(group.accountId ?? ''),
    };
  });
  const takesLeads = job.status !== 'completed' || settings.keepOpen;
  const taken = Object.values(await countByStatus(db, job.id)).reduce((sum, leads) => sum + leads, 0);
  const touches = countTouches([before, settings], moves, {
    size: takesLeads ? Math.max(0, list.size - taken) : 0,
    isRedirected:
      job.status === 'completed' ||
      list.id !== outreach.listId ||
      removed.length > 0 ||
      senders.length !== outreach.senderIds.length,
  });
  const changed = await findChangedApprovals(db, job.id, [before, settings]);
  return {
    name: edit.name ?? job.name ?? '',
    list,
    senders,
    settings,
    moves,
    takesRowsAfter: takesLeads ? outreach.admittedThrough : Infinity,
    touches: { ...touches, approved: changed.length },
    keptApprovals: edit.keepApproved ? changed : [],
  };
}

/** The caller must hold the campaign's lock. Each lead's workflow finds its new place, and drops an action that it has left behind. */
export async function applyEdit(tx: Tx, job: Job, plan: EditPlan): Promise<void> {
  const { name, list, senders, settings, moves, touches } = plan;
  const [before, outreach] = [inputOf(job, 'outreach'), await getOutreach(tx.db, job.id)];
  const isRenamed = name !== job.name;
  updateJob(tx, job, { name, input: storedInput(tx, 'outreach', settings), eta: null });
  const formerList = list.id === outreach.listId ? undefined : await getListOf(tx.db, outreach);
  if (formerList) {
    await dropUnlistedLeads(tx, job.id, list.id);
    updateJob(tx, job, { total: list.size, done: (await countByStatus(tx.db, job.id)).stopped ?? 0 });
  }
  await updateOutreach(tx, outreach, { listId: list.id });
  if (formerList) await deleteListOfDraft(tx, job, formerList);
  for (const { ids, stepId, to, passed, passedBefore, restarts } of moves) {
    if (to !== stepId) await putAtStep(tx, ids, to, restarts ? tx.now : null);
    if (!isDeepStrictEqual(passed, passedBefore)) await savePassed(tx, ids, passed);
  }
  for (const { actionId, draft } of plan.keptApprovals) await replaceDraft(tx, actionId, draft);
  await changeSenders(tx, job, outreach, senders);
  if (goesByCompany(settings) && !goesByCompany(before)) await noteCompanies(tx, job.id);
  if (isRenamed || touches.underWay > 0 || moves.some(({ stepId, to }) => to !== stepId))
    tx.announce({ type: 'campaign', campaignId: job.id });
  if (job.status === 'completed' && settings.keepOpen) await reopen(tx, job);
  tx.announce({ type: 'job', job });
}
