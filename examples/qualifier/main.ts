// Answers the `ask` steps named "qualify": a model says whether each lead fits, and writes its first line.
// docs/example-qualifier.md explains how to run it.
import { setTimeout as sleep } from 'node:timers/promises';
import { Andante, type Reply } from 'andante';
import { judge } from './model.js';

type Question = Reply<'GET /questions'>['questions'][number];

const { ANDANTE_URL = 'http://localhost:3000', ANDANTE_API_KEY, POLL_SECONDS = '15' } = process.env;
if (!ANDANTE_API_KEY) throw new Error('Set ANDANTE_API_KEY.');
const andante = new Andante({ url: ANDANTE_URL, key: ANDANTE_API_KEY });

async function answer({ campaignId, stepId, person, profile, fields }: Question): Promise<void> {
  const { headline, summary, location, positions } = profile ?? {};
  const verdict = await judge({ name: person.name, headline, summary, location, positions, fields });
  // With the step's id, an answer that is sent twice cannot be taken for the answer to a later question.
  const { outcome } = await andante.call('POST /campaigns/:id/leads/:person/answer', {
    params: { id: campaignId, person: person.personId },
    body: verdict.fits
      ? { stepId, fields: { firstLine: verdict.firstLine } }
      : { stepId, stop: true, reason: verdict.reason },
  });
  console.log(`${person.name} ${verdict.fits ? 'fits' : 'does not fit'}: ${outcome}`);
}

async function answerAll(): Promise<void> {
  let cursor: string | undefined;
  do {
    const { questions, nextCursor } = await andante.call('GET /questions', { query: { cursor } });
    // A question stays listed until it is answered, so one that fails now is tried again at the next poll.
    for (const question of questions.filter(({ name }) => name === 'qualify'))
      await answer(question).catch((error) => console.error(`${question.person.name}: ${error}`));
    cursor = nextCursor ?? undefined;
  } while (cursor);
}

for (;;) {
  await answerAll().catch((error) => console.error(`The questions could not be read: ${error}`));
  await sleep(Number(POLL_SECONDS) * 1000);
}
