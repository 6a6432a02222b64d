import type { z } from 'zod';
import type { State } from '../state.js';
import type { Member } from '../world/people.js';
import { BadRequest } from './restli.js';

export interface Command<Input extends z.ZodType = z.ZodType, Output = unknown> {
  input: Input;
  run(state: State, input: z.output<Input>): Output;
}

export function command<Input extends z.ZodType, Output>(
  input: Input,
  run: Command<Input, Output>['run'],
): Command<Input, Output> {
  return { input, run };
}

export function memberBy({ world }: State, id: string): Member {
  const member = world.find(id);
  if (!member) throw new BadRequest('The sandbox has no such member. The command `people` lists them.');
  return member;
}
