import { expect, test } from 'vitest';
import { meaningOfNetworkError } from '../../core/network-errors.js';

test.each([
  ['UND_ERR_SOCKET', 'the connection broke off'],
  ['UND_ERR_HEADERS_TIMEOUT', 'no response came in time'],
  ['SOME_NEW_CODE', 'the connection failed'],
])('%s is put into words', (code, meaning) => {
  expect(meaningOfNetworkError(code)).toBe(meaning);
});
