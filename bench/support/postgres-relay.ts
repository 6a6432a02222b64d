// Stands in front of Postgres and notes what passes: https://www.postgresql.org/docs/current/protocol-message-formats.html
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';

/** A Query or a Sync message: each asks Postgres for an answer, whether or not the client waits for it. */
export interface RoundTrip {
  at: number;
  sql: string;
  /** How many Postgres completed. One trip can carry several. */
  statements: number;
}

export interface PostgresRelay {
  url: string;
  trips: RoundTrip[];
  stop(): void;
}

type Listener = (type: string, body: Buffer) => void;

/** Cuts a stream into messages: a type byte, a length and a body. A client's first has no type. */
function messagesTo(listener: Listener, { fromClient }: { fromClient: boolean }): (bytes: Buffer) => void {
  let typeBytes = fromClient ? 0 : 1;
  let rest = Buffer.alloc(0);
  return (bytes) => {
    rest = Buffer.concat([rest, bytes]);
    while (rest.length >= typeBytes + 4) {
      const end = typeBytes + rest.readInt32BE(typeBytes);
      if (rest.length < end) return;
      listener(rest.toString('latin1', 0, typeBytes), rest.subarray(typeBytes + 4, end));
      rest = rest.subarray(end);
      typeBytes = 1;
    }
  };
}

/** Follows one connection, and adds its round trips to the list. */
function follow(trips: RoundTrip[]): { client: Listener; server: Listener } {
  const prepared = new Map<string, string>();
  const bound: string[] = [];
  const unanswered: RoundTrip[] = [];
  function add(sql: string): void {
    const trip = { at: Date.now(), sql, statements: 0 };
    trips.push(trip);
    unanswered.push(trip);
  }
  return {
    client(type, body) {
      const [first = '', second = ''] = body.toString().split('\0', 2);
      if (type === 'Q') add(first);
      else if (type === 'P') prepared.set(first, second);
      else if (type === 'B') bound.push(prepared.get(second) ?? second);
      else if (type === 'S') add(bound.splice(0).join('; '));
    },
    server(type) {
      if (type === 'C' && unanswered[0]) unanswered[0].statements++;
      else if (type === 'Z') unanswered.shift();
    },
  };
}

export async function startPostgresRelay(postgresUrl: string): Promise<PostgresRelay> {
  const target = new URL(postgresUrl);
  const trips: RoundTrip[] = [];
  const relay = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: target.hostname, port: Number(target.port), noDelay: true });
    const { client, server } = follow(trips);
    near.on('data', messagesTo(client, { fromClient: true })).on('error', () => far.destroy());
    far.on('data', messagesTo(server, { fromClient: false })).on('error', () => near.destroy());
    near.pipe(far).pipe(near);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const url = new URL(target);
  url.port = String((relay.address() as AddressInfo).port);
  return { url: url.href, trips, stop: () => void relay.close() };
}
