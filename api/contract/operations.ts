import type { ApiRoute } from '../routes.js';

type Signature = NonNullable<ApiRoute['signature']>;

/** A route by its method and its path under `/api`, such as `GET /campaigns/:id`. */
export type Operation = Signature['operation'];

type Of<Op extends Operation> = Signature extends infer One
  ? One extends Signature
    ? Op extends One['operation']
      ? One
      : never
    : never
  : never;

/** A value as it is after JSON. */
type Sent<T> = T extends Date ? string : T extends object ? { [Key in keyof T]: Sent<T[Key]> } : T;

type ParamsIn<Path> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Name | ParamsIn<Rest>
  : Path extends `${string}:${infer Name}`
    ? Name
    : never;

export type Reply<Op extends Operation> = Sent<Of<Op>['data']> & { sandbox?: true };
export type Body<Op extends Operation> = Of<Op>['body'];

export type Request<Op extends Operation> = ([ParamsIn<Op>] extends [never]
  ? { params?: undefined }
  : { params: Record<ParamsIn<Op>, string> }) & {
  query?: { [Name in keyof Of<Op>['query']]?: Of<Op>['query'][Name] | number | boolean | null };
  body?: Body<Op>;
  /** For a route that takes a file: its bytes. */
  file?: Blob | string;
  /** The LinkedIn account, if it is not the client's own. */
  userId?: string;
  idempotencyKey?: string;
};

/** The request can be left out unless the path has parameters. */
export type Arguments<Op extends Operation> = [ParamsIn<Op>] extends [never]
  ? [request?: Request<Op>]
  : [request: Request<Op>];
