import type { z } from 'zod';
import { COMMANDS } from './control.js';

type Commands = typeof COMMANDS;

export type SandboxControl = {
  [Name in keyof Commands]: (
    input: z.input<Commands[Name]['input']>,
  ) => Promise<ReturnType<Commands[Name]['run']>>;
};

export function sandboxControl(url: string): SandboxControl {
  const call = async (name: string, input: unknown): Promise<unknown> => {
    const response = await fetch(`${url}/_sandbox/${name}`, {
      method: 'POST',
      body: JSON.stringify(input ?? {}),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`The sandbox refused ${name}: ${text}`);
    return text ? JSON.parse(text) : undefined;
  };
  return Object.fromEntries(
    Object.keys(COMMANDS).map((name) => [name, call.bind(null, name)]),
  ) as SandboxControl;
}
