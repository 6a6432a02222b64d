import { findContentIds } from '../attachments/store/attachments.js';
import { AndanteError } from '../errors.js';
import { type NewStep, positionsOf } from '../outreach/sequence.js';
import type { Db } from '../store/database.js';

// A definition names an attachment by an id that is made from its bytes, which is the same in every tenant.

function attachmentIdsIn(steps: readonly NewStep[]): string[] {
  return positionsOf(steps).flatMap(({ step }) => (step.type === 'message' && step.attachments) || []);
}

function replaceIds(steps: readonly NewStep[], idFor: (id: string, position: string) => string): NewStep[] {
  const copy = structuredClone([...steps]);
  for (const { position, step } of positionsOf(copy))
    if (step.type === 'message' && step.attachments)
      step.attachments = step.attachments.map((id) => idFor(id, position));
  return copy;
}

export async function withContentIds(
  db: Db,
  tenantId: string,
  steps: readonly NewStep[],
): Promise<{ steps: NewStep[]; fileNames: string[] }> {
  const files = await findContentIds(db, tenantId, attachmentIdsIn(steps));
  return {
    steps: replaceIds(steps, (id) => files.find((file) => file.id === id)?.contentId ?? id),
    fileNames: files.map(({ name }) => name),
  };
}

/** Of several files with the same bytes, one that the campaign already uses comes first. Others are read only if that fails. */
export async function withStoredIds(
  db: Db,
  tenantId: string,
  steps: readonly NewStep[],
  storedSteps: readonly NewStep[] = [],
): Promise<NewStep[]> {
  const wanted = attachmentIdsIn(steps);
  const inUse = attachmentIdsIn(storedSteps);
  const files = await findContentIds(db, tenantId, [...inUse, ...wanted]);
  const find = (id: string): string | undefined =>
    inUse.includes(id) ? id : files.find((file) => file.id === id || file.contentId === id)?.id;
  if (!wanted.every(find)) files.push(...(await findContentIds(db, tenantId)));
  return replaceIds(steps, (id, position) => {
    const storedId = find(id);
    if (storedId) return storedId;
    throw new AndanteError(
      'not_found',
      `Step ${position} has an attachment that this tenant does not have.`,
      'Upload the same file with POST /api/attachments, and apply again. An exported definition names its files at the top.',
    );
  });
}
