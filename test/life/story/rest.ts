import { setTimeout as delay } from 'node:timers/promises';
import { judgeEndings } from '../judge/endings.js';
import { judgeSchedules } from '../judge/schedules.js';
import { complaintsOf } from '../judge/stranded.js';
import { type Survey, takeSurvey } from '../judge/survey.js';
import { judgeWrites } from '../judge/writes.js';
import { endRests } from '../moves/accounts.js';
import { followSync } from '../moves/inbox.js';
import { MEMBERS } from '../world/cast.js';
import { Inconclusive } from '../world/finding.js';
import type { Life } from '../world/life.js';

/** A complaint counts once nothing has changed over this many brisk syncs, which show that Andante had time for it. */
const PATIENCE = { syncs: 4, apartMs: 5000, briskMs: 8000 };
const RESTLESS_MS = 240_000;

/** Gives Andante a fresh reading of LinkedIn without waking anything, and says whether that went briskly. */
async function readAfresh(life: Life): Promise<boolean> {
  let isBrisk = true;
  for (const account of life.past.signedIn()) {
    const started = await life.quietly('POST /sync', { account, body: {} });
    await followSync(life, account, started);
    isBrisk &&= Date.now() - started.asked < PATIENCE.briskMs;
    await life.get('/invitations', { account, query: { direction: 'sent' } });
  }
  return isBrisk;
}

/** Waits until all has ended or truly waits. A story that is played for one kind of finding ends once it has that. */
export async function comeToRest(life: Life, sought: string | undefined): Promise<Survey> {
  await endRests(life, false);
  await life.allAnswered();
  await judgeSchedules(life);
  for (const member of MEMBERS) await life.sandbox.clearFaults({ viewer: life.cast.idOf(member) });
  life.tell('the story is over: each account syncs, and reads its sent invitations');
  const began = Date.now();
  let wasSlow = !(await readAfresh(life));
  for (let still = { state: '', syncs: 0 }; ; ) {
    const survey = await takeSurvey(life);
    const complaints = complaintsOf(survey);
    const found = [...life.findings, ...judgeWrites(survey), ...judgeEndings(survey)];
    if (complaints.length === 0 || found.some(({ kind }) => kind === sought)) return survey;
    const state = JSON.stringify([complaints, survey.deeds.length]);
    const isMoving = state !== still.state || complaints.some(({ soon }) => soon);
    if (isMoving) still = { state, syncs: 0 };
    if (still.syncs === PATIENCE.syncs) {
      for (const complaint of complaints) life.find(complaint);
      return survey;
    }
    if (Date.now() - began > RESTLESS_MS) {
      if (wasSlow || !(await readAfresh(life)))
        throw new Inconclusive('Andante was too slow to come to rest.');
      life.find({ kind: 'stranded: it never comes to rest', detail: state });
      return survey;
    }
    await delay(isMoving ? PATIENCE.apartMs / 2 : PATIENCE.apartMs);
    if (isMoving) continue;
    if (await readAfresh(life)) still.syncs++;
    else wasSlow = true;
  }
}
