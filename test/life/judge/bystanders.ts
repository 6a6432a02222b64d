import { SIDE_JOB } from '../world/cast.js';
import type { Life } from '../world/life.js';

// An erasure takes one person, and leaves what the tenant stores of everyone else.

/** A text's only mention of anyone is a full name after "from", so a mark anywhere else has replaced other words. */
const STRAY_MARK = /(?<!from )\[erased\]/;
const query = { limit: '200' };

interface Records {
  /** By what they are, such as "a name". */
  texts: Record<string, unknown[]>;
  /** The number of steps, by campaign. */
  steps: Map<string, number>;
  /** Whether a stored profile shows the side job, by person. */
  hasSideJob: Map<string, boolean>;
}

async function readRecords(life: Life): Promise<Records> {
  type Stored = { id: string; firstName: unknown; lastName: unknown; note: unknown };
  const { people = [] } = (await life.get<{ people: Stored[] }>('/people', { query })) ?? {};
  const { messages = [] } = (await life.get<{ messages: { text: unknown }[] }>('/messages', { query })) ?? {};
  const hasSideJob = new Map<string, boolean>();
  const profiles: { firstName?: unknown; lastName?: unknown }[] = [];
  for (const { id } of people.filter(({ firstName }) => firstName)) {
    const shown = await life.get<{ profile: object | null }>('/people/:id', { params: [id] });
    if (!shown?.profile) continue;
    profiles.push(shown.profile);
    hasSideJob.set(id, JSON.stringify(shown.profile).includes(SIDE_JOB.company));
  }
  const sequences = new Map<string, object[]>();
  for (const { id, tag } of life.past.all('campaign', { tenant: 'home' })) {
    const shown = await life.get<{ campaign: { steps: object[] } }>('/campaigns/:id', { params: [id] });
    if (shown) sequences.set(tag, shown.campaign.steps);
  }
  const rows: unknown[] = [];
  for (const list of new Set(life.past.all('listed', { tenant: 'home' }).map(({ list }) => list)))
    rows.push(
      ...((await life.get<{ leads: object[] }>('/lists/:id/leads', { params: [list] }))?.leads ?? []),
    );
  return {
    texts: {
      'a name': [...people, ...profiles].flatMap(({ firstName, lastName }) => [firstName, lastName]),
      'a note': people.map(({ note }) => note),
      'a message': messages.map(({ text }) => text),
      "a list's row": rows,
      'a step': [...sequences.values()].flat(),
    },
    steps: new Map([...sequences].map(([tag, steps]) => [tag, steps.length])),
    hasSideJob,
  };
}

/** Compares the first tenant's records before and after an erasure. */
export async function watchBystanders(life: Life, erase: () => Promise<unknown>): Promise<void> {
  const before = await readRecords(life);
  await erase();
  const after = await readRecords(life);
  for (const [what, texts] of Object.entries(after.texts)) {
    const marked = texts.map((text) => JSON.stringify(text ?? null)).find((text) => STRAY_MARK.test(text));
    if (marked) life.find({ kind: `erasure: it took other words out of ${what}`, detail: marked });
  }
  for (const [tag, count] of after.steps)
    if (count < (before.steps.get(tag) ?? 0))
      life.find({ kind: "erasure: it deleted a campaign's step", detail: `${tag} has ${count} left` });
  for (const [id, hasJob] of after.hasSideJob)
    if (!hasJob && before.hasSideJob.get(id))
      life.find({ kind: "erasure: it deleted someone else's job", detail: `The person ${id} has lost it` });
}
