import { expect, test } from 'vitest';
import { program } from '../../../clients/cli/program.js';

/** These sentences are made from a field's type, and do not say what the option is for. */
const UNDESCRIBED = /^($|Default:|One of:|JSON, YAML|Can be repeated)/;

const undescribedIn = (command, path) => [
  ...command.options
    .filter(({ description }) => UNDESCRIBED.test(description))
    .map(({ long }) => `${path} ${long}`),
  ...command.commands.flatMap((one) => undescribedIn(one, `${path} ${one.name()}`)),
];

test('every option of every command has a description', () => {
  expect(undescribedIn(program, 'andante')).toEqual([]);
});
