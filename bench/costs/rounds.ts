// A shared machine's speed drifts within minutes, so workloads that are compared take short turns.
import { setTimeout as delay } from 'node:timers/promises';
import type { Options } from '../options.js';

/** Steady work that can be switched on and off. Both readings are totals so far. */
export interface Workload {
  resume(): Promise<unknown>;
  pause(): Promise<unknown>;
  countUnits(): Promise<number>;
  cpuMsByPart(): Promise<Record<string, number>>;
}

/** The CPU time for one unit of work, in all processes. */
export interface UnitCost {
  ms: number;
  text: string;
}

/** Resuming costs more than steady work, so this much of each round is not measured. */
const SETTLING_MS = 4000;

interface Round {
  units: number;
  cpuMs: Record<string, number>;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

async function playRound(workload: Workload, seconds: number): Promise<Round> {
  await workload.resume();
  await delay(SETTLING_MS);
  const unitsBefore = await workload.countUnits();
  const before = await workload.cpuMsByPart();
  await delay(seconds * 1000);
  const after = await workload.cpuMsByPart();
  const units = (await workload.countUnits()) - unitsBefore;
  await workload.pause();
  if (units === 0) throw new Error(`A workload did nothing in a round of ${seconds} s.`);
  const spent = Object.entries(after).map(([part, ms]) => [part, ms - (before[part] ?? 0)]);
  return { units, cpuMs: Object.fromEntries(spent) };
}

function costOf(rounds: Round[]): UnitCost {
  const units = sum(rounds.map((round) => round.units));
  const totalOf = ({ cpuMs }: Round): number => sum(Object.values(cpuMs));
  const ms = sum(rounds.map(totalOf)) / units;
  const parts = Object.keys(rounds[0]?.cpuMs ?? {}).map(
    (part) => `${part} ${(sum(rounds.map(({ cpuMs }) => cpuMs[part] ?? 0)) / units).toFixed(1)}`,
  );
  const each = rounds.map((round) => (totalOf(round) / round.units).toFixed(0));
  return {
    ms,
    text: `${ms.toFixed(1)} ms (${parts.join(', ')}; ${units} of them, by round ${each.join(', ')})`,
  };
}

/** Returns each workload's cost. The first round only warms the processes up, and the order is reversed after every round. */
export async function costsInTurns(
  workloads: Workload[],
  { rounds, roundSeconds }: Pick<Options, 'rounds' | 'roundSeconds'>,
): Promise<UnitCost[]> {
  const turns = workloads.map((workload) => ({ workload, played: [] as Round[] }));
  for (let round = 0; round <= rounds; round++)
    for (const { workload, played } of round % 2 === 0 ? turns : turns.toReversed())
      played.push(await playRound(workload, roundSeconds));
  return turns.map(({ played }) => costOf(played.slice(1)));
}
