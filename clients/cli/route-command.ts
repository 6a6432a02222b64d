import { Command } from 'commander';
import { Andante, type AnyRequest, ApiError } from '../../api/contract/client.js';
import type { Operation, Reply, Request } from '../../api/contract/operations.js';
import { type CatalogRoute, catalogRoute, type Field } from './catalog/catalog.js';
import { addressOf, type ConnectionOptions, clientCommand, connect } from './connection.js';
import { FIELD_HELP } from './field-help.js';
import { flagOf, helpOf, optionsOf, readValue } from './field-options.js';
import { followJob } from './follow.js';
import { moreAfter, printable, show } from './output.js';

type KeysOf<T> = T extends object ? keyof T & string : never;
type FieldName<Op extends Operation> = KeysOf<Request<Op>['query']> | KeysOf<Request<Op>['body']>;

/** The values of a request's fields by name, whichever part of the request each goes in. */
export type Input = Record<string, unknown>;

export interface Row<Op extends Operation> {
  print(reply: Reply<Op>, input: Input): string;
  /** In place of the route's summary and description. */
  description?: string;
  /** Values that are always sent. A `type` also picks one option of a body that is a union. */
  fixed?: Input;
  /** In place of the route's defaults. */
  defaults?: Input;
  /** The only fields that become options. */
  only?: FieldName<Op>[];
  without?: FieldName<Op>[];
  /** Other names for options, without the dashes. */
  flags?: Partial<Record<FieldName<Op>, string>>;
  /** In place of the descriptions of these fields. */
  help?: Partial<Record<FieldName<Op>, string>>;
  /** Another route, whose descriptions stand in for those that this one's fields lack. */
  helpFrom?: Operation;
  /** Lines for standard error, after the output. */
  notes?(api: Andante, input: Input): Promise<string[]>;
  /** Changes what was typed before it is sent. */
  adjust?(input: Input): Input;
  /** Gives the job that the call started, which adds the option `--watch`. */
  follow?(reply: Reply<Op>): string;
}

type Options = ConnectionOptions & { idempotencyKey?: string; watch?: boolean };

/** A field with the argument or option that gives its value. */
interface Binding {
  field: Field;
  label: string;
  read(command: Command): string | string[] | boolean | undefined;
}

/** The fields that every command already has an option for. */
const FROM_CONNECTION: Record<string, keyof ConnectionOptions> = { userId: 'account', sandbox: 'sandbox' };

/** The fields of all the forms that `fixed` allows. One that several forms have takes whatever any of them takes. */
function fieldsOf({ forms }: CatalogRoute, { fixed = {}, defaults = {} }: Partial<Row<Operation>>): Field[] {
  const fitting = forms.filter((form) =>
    form.every(({ name, choices }) => !(choices && name in fixed) || choices.includes(String(fixed[name]))),
  );
  const all = fitting.flat();
  return all
    .filter((field) => all.find(({ name }) => name === field.name) === field)
    .map((field) => {
      const namesakes = all.filter(({ name }) => name === field.name);
      const choices = namesakes.every((one) => one.choices) && namesakes.flatMap((one) => one.choices ?? []);
      const isSameDefault = namesakes.every((one) => one.default === field.default);
      return {
        ...field,
        types: namesakes.flatMap(({ types }) => types),
        choices: choices ? [...new Set(choices)] : undefined,
        default: defaults[field.name] ?? (isSameDefault ? field.default : undefined),
        isRequired:
          !(field.name in defaults) &&
          namesakes.filter(({ isRequired }) => isRequired).length === fitting.length,
      };
    });
}

function descriptionOf(field: Field, helpFrom: Operation | undefined): string | undefined {
  const others = helpFrom ? catalogRoute(helpFrom).forms.flat() : [];
  const described = [field, ...others].find(({ name, description }) => name === field.name && description);
  return described?.description ?? FIELD_HELP[field.name];
}

function bindArguments(command: Command, labels: string[], fields: Field[]): Binding[] {
  const params = fields.filter(({ part }) => part === 'params');
  return labels.map((label, index) => {
    const word = label.replace(/[<>[\].]/g, '');
    const field = params[index] ?? fields.find(({ name }) => name === word || flagOf(name) === word);
    if (!field) throw new Error(`The route of \`${command.name()}\` has no field for ${label}.`);
    command.argument(label, field.types.includes('object') ? '' : helpOf(field));
    return { field, label, read: ({ processedArgs }) => processedArgs[index] };
  });
}

function bindOption(command: Command, field: Field, flag: string, operation: Operation): Binding {
  const options = optionsOf(field, flag, { isEdit: /^(PATCH|PUT) /.test(operation) });
  for (const option of options) command.addOption(option);
  return { field, label: `--${flag}`, read: (parsed) => parsed.getOptionValue(options[0].attributeName()) };
}

function inputOf(command: Command, bindings: Binding[]): Input {
  const fromConnection = Object.entries(FROM_CONNECTION).map(([name, key]) => [name, command.opts()[key]]);
  const typed = bindings.flatMap(({ field, read }) => {
    const given = read(command);
    return given === undefined ? [] : [[field.name, readValue(field, given)]];
  });
  return Object.fromEntries([...fromConnection, ...typed]);
}

function requestOf(route: CatalogRoute, fields: Field[], input: Input): AnyRequest {
  const partOf = (wanted: Field['part']): Input =>
    Object.fromEntries(fields.filter(({ part }) => part === wanted).map(({ name }) => [name, input[name]]));
  return {
    params: partOf('params'),
    query: partOf('query'),
    body: route.hasBody ? partOf('body') : undefined,
  };
}

/** The API says `body.maxResults` of what the user knows as `--max`. */
function withLabels(error: unknown, bindings: Binding[]): unknown {
  if (error instanceof ApiError)
    error.message = error.message.replace(
      /^(?:path|query|body)\.(\w+)/gm,
      (whole, name) => bindings.find(({ field }) => field.name === name)?.label ?? whole,
    );
  return error;
}

/**
 * A command that calls one route, with its arguments, options and help made from the route's schemas.
 * In `usage`, such as `rename <list> <name>`, the first arguments are the path's parameters, and any others name fields.
 */
export function routeCommand<Op extends Operation>(usage: string, operation: Op, row: Row<Op>): Command {
  const [name = '', ...labels] = usage.split(' ');
  const route = catalogRoute(operation);
  const fields = fieldsOf(route, { fixed: row.fixed, defaults: row.defaults });
  const summary = row.description ?? route.summary.replace(/^./, (letter) => letter.toLowerCase());
  const command = clientCommand(name).description(summary);
  if (route.description && !row.description) command.addHelpText('after', `\n${route.description}`);

  const bindings = bindArguments(command, labels, fields);
  for (const field of fields) {
    const key = field.name as FieldName<Op>;
    const isGiven =
      key in FROM_CONNECTION || key in (row.fixed ?? {}) || bindings.some((one) => one.field === field);
    if (isGiven || row.without?.includes(key) || row.only?.includes(key) === false) continue;
    const description = row.help?.[key] ?? descriptionOf(field, row.helpFrom);
    bindings.push(bindOption(command, { ...field, description }, row.flags?.[key] ?? flagOf(key), operation));
  }
  if (route.takesIdempotencyKey)
    command.option('--idempotency-key <key>', 'Makes a retry safe: the same key returns the first result.');
  if (row.follow) command.option('--watch', 'Show progress until the job ends.');

  return command.action(async () => {
    const options = command.opts<Options>();
    const typed = { ...row.defaults, ...inputOf(command, bindings), ...row.fixed };
    const input = row.adjust?.(typed) ?? typed;
    const api = route.isAdmin ? new Andante(addressOf(options, 'admin')) : connect(options);
    const data = await api
      .callAny(operation, { ...requestOf(route, fields, input), idempotencyKey: options.idempotencyKey })
      .catch((error: unknown) => Promise.reject(withLabels(error, bindings)));
    const reply = data as Reply<Op>;
    show(options, data, () => row.print(reply, input) + moreAfter(data));
    for (const note of (await row.notes?.(api, input)) ?? []) console.error(printable(note));
    if (options.watch && row.follow) await followJob(api, row.follow(reply));
  });
}

/** Without a subcommand, a group runs its `list` or else its `show`. */
export function commandGroup(name: string, description: string, commands: Command[]): Command {
  const group = new Command(name).description(description);
  const named = (word: string): Command | undefined => commands.find((command) => command.name() === word);
  for (const command of commands)
    group.addCommand(command, { isDefault: command === (named('list') ?? named('show')) });
  return group;
}
