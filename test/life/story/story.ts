import { z } from 'zod';
import { MOVE_NAMES } from '../moves/index.js';
import type { RestoreOptions } from '../stack/lane.js';

const moveSchema = z.looseObject({
  move: z.enum(MOVE_NAMES),
  /** It is made with the `write_with_approval` key. */
  agent: z.boolean().optional(),
  /** The next move follows at once. */
  hurry: z.boolean().optional(),
});
export type Move = z.infer<typeof moveSchema>;

const storySchema = z.object({
  name: z.string().default('replayed'),
  /** The kind of finding that it was saved for. */
  kind: z.string().optional(),
  moves: z.array(moveSchema),
});
export type Story = z.infer<typeof storySchema>;

export function parseStory(json: string): Story {
  return storySchema.parse(JSON.parse(json));
}

/** JSON with one move a line. */
export function printStory({ name, kind, moves }: Story): string {
  const lines = moves.map((move) => `  ${JSON.stringify(move)}`).join(',\n');
  return `${JSON.stringify({ name, kind }).slice(0, -1)},"moves":[\n${lines}\n]}\n`;
}

/** How the story restores its backup, if it does. */
export function restoreIn({ moves }: Story): RestoreOptions | undefined {
  const backedUpAt = moves.findIndex(({ move }) => move === 'backUp');
  const restore = backedUpAt < 0 ? undefined : moves.slice(backedUpAt).find(({ move }) => move === 'restore');
  return restore && { keepTemporal: restore.keepTemporal === true };
}
