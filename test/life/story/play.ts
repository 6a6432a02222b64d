import { judgeEndings } from '../judge/endings.js';
import { judgeEvents } from '../judge/events.js';
import { gatherEvidence } from '../judge/evidence.js';
import { judgeLateness } from '../judge/lateness.js';
import { judgeSecrets } from '../judge/secrets.js';
import { judgeWakes } from '../judge/wakes.js';
import { describeDeed, judgeWrites } from '../judge/writes.js';
import { MOVES } from '../moves/index.js';
import type { Lane } from '../stack/lane.js';
import type { Meetings } from '../stack/meeting.js';
import type { Route } from '../world/api.js';
import { ACCOUNT_NAMES, type Account } from '../world/cast.js';
import { type Finding, Inconclusive } from '../world/finding.js';
import { Life } from '../world/life.js';
import { awaitLull } from './lull.js';
import { comeToRest } from './rest.js';
import type { Move, Story } from './story.js';

export interface Outcome {
  story: Story;
  /** The first of each kind, with the number of moves that had begun by then. */
  findings: (Finding & { afterMoves: number })[];
  inconclusive?: string;
  writes: number;
  reached: Route[];
  transcript: string;
}

async function playMove(life: Life, { move, agent = false, hurry = false, ...values }: Move): Promise<void> {
  // What is asked of an account that is not there would only be refused.
  if (values.account && move !== 'connect' && !life.past.madeAt(values.account as Account))
    values.account = life.past.signedIn('home')[0] ?? 'ann';
  life.tell(
    `${agent ? 'the agent: ' : ''}${move} ${Object.keys(values).length > 0 ? JSON.stringify(values) : ''}`,
  );
  Object.assign(life, { asAgent: agent, inHurry: hurry });
  await MOVES[move].play(life, values);
  life.asAgent = false;
  if (!hurry) await awaitLull(life);
}

async function judge(life: Life, sought: string | undefined): Promise<void> {
  const survey = await comeToRest(life, sought);
  life.findings.push(...judgeWrites(survey), ...judgeEndings(survey), ...judgeLateness(survey, life.facts));
  for (const { fact, leads } of survey.campaigns)
    for (const { person, sender, status, reason, waiting } of leads)
      life.tell(`    ${fact.tag}: ${person} with ${sender} is ${status} ${reason ?? waiting?.reason ?? ''}`);
  await judgeEvents(life);
  await judgeWakes(life);
  await judgeSecrets(life);
}

/** Deleting the accounts stops their polls, which would slow the stories to come. */
async function leave(life: Life): Promise<void> {
  for (const account of ACCOUNT_NAMES)
    await life.quietly('DELETE /accounts/:userId', { account, params: [account] });
}

export async function play(story: Story, lane: Lane, meetings?: Meetings): Promise<Outcome> {
  const life = await Life.begin(lane, meetings);
  const movesBegan: number[] = [];
  let inconclusive: string | undefined;
  try {
    for (const move of story.moves) {
      movesBegan.push(Date.now());
      await playMove(life, move);
    }
    await judge(life, story.kind);
  } catch (error) {
    if (!(error instanceof Inconclusive)) throw error;
    inconclusive = error.message;
    await meetings?.backUp.attend(life);
    await meetings?.restore.attend(life);
  }
  await leave(life).catch(() => {});
  const { deeds, requests } = await gatherEvidence(life);
  for (const deed of deeds) life.tell(`  > LinkedIn takes ${describeDeed(deed)}`, deed.at);
  for (const { method, status, member, operation, at } of requests)
    if (method === 'POST' && (status === 0 || status >= 300))
      life.tell(`  > LinkedIn gives ${member}'s ${operation} ${status || 'no answer'}`, at);
  const findings = life.findings
    .sort((first, second) => first.at - second.at)
    .filter(({ kind }, index, all) => all.findIndex((other) => other.kind === kind) === index)
    .map((finding) => ({ ...finding, afterMoves: movesBegan.filter((at) => at <= finding.at).length }));
  for (const { kind, detail, at } of findings) life.tell(`  ! ${kind}: ${detail}`, at);
  const transcript = life.transcript
    .sort((first, second) => first.at - second.at)
    .map(({ at, text }) => `${((at - life.began) / 1000).toFixed(1).padStart(6)} ${text}`.trimEnd())
    .join('\n');
  return { story, findings, inconclusive, writes: deeds.length, reached: [...life.reached], transcript };
}
