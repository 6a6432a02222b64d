const MEANINGS: [codes: RegExp, meaning: string][] = [
  [/^ECONNREFUSED$/, 'the connection was refused'],
  [/^(ENOTFOUND|EAI_AGAIN)$/, 'the host name was not found'],
  [/TIMEOUT|TIMEDOUT|^AbortError$/i, 'no response came in time'],
  [/^(ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_CLOSED)$/, 'the connection broke off'],
  [/CERT|TLS|SSL|SIGNATURE/, 'the secure connection could not be verified'],
  [/^ADDRESS_NOT_ALLOWED$/, 'the host is on a private network'],
  [/^UND_ERR_RES_EXCEEDED_MAX_SIZE$/, 'the response was too large'],
];

/** Such as `UND_ERR_SOCKET` to "the connection broke off". */
export function meaningOfNetworkError(code: string): string {
  return MEANINGS.find(([codes]) => codes.test(code))?.[1] ?? 'the connection failed';
}
