import type { Generated } from 'kysely';
import type { Owned } from '../../store/columns.js';
import type { TransportChoice } from '../relay.js';

export interface RelayTables {
  /** Tied to an account's name, since the first browser comes before its account. */
  browsers: Owned & {
    userId: string;
    /** What the owner chose with the last code. */
    transport: TransportChoice | null;
    codeHash: string | null;
    codeExpiresAt: Date | null;
    tokenHash: string | null;
    pairedAt: Date | null;
    seenAt: Date | null;
  };
  relayedRequests: {
    id: string;
    socketId: string;
    sealedRequest: string;
    taken: Generated<boolean>;
    sealedAnswer: string | null;
    createdAt: Date;
  };
}
