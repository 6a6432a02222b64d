import { expect, test } from 'vitest';
import { allowedUploadAddress } from '../../linkedin/wire/upload-address.js';

// Only texts are compared here. Nothing is connected to.
const [LINKEDIN, SANDBOX] = ['https://www.linkedin.com', 'http://127.0.0.1:3001'];
const allowed = (addresses, origin) => addresses.filter((address) => allowedUploadAddress(address, origin));

const LINKEDINS = [
  'https://www.linkedin.com/dms-uploads/a?ca=b',
  'https://WWW.LinkedIn.com:443/dms-uploads/a',
  'https://api.linkedin.com/mediaUpload/a',
  'https://media.licdn.com/a',
];
const OTHERS = [
  'http://www.linkedin.com/dms-uploads/a',
  'https://www.linkedin.com:8443/a',
  'https://www.linkedin.com.files.example/a',
  'https://www.linkedin.com@files.example/a',
  'https://files.example\\@www.linkedin.com/a',
  'https://files.example/www.linkedin.com',
  'https://files.example#.linkedin.com',
  'https://user:word@www.linkedin.com/a',
  'https://files.example/?https://www.linkedin.com',
  'https://notlinkedin.com/a',
  'blob:https://www.linkedin.com/a',
  'ftp://www.linkedin.com/a',
  'http://127.0.0.1:3002/a',
  'https://127.0.0.1:3001/a',
  '//www.linkedin.com/a',
  '/dms-uploads/a',
  '',
];

test("a file goes only to LinkedIn's hosts over https, or to the configured origin", () => {
  const all = [...LINKEDINS, ...OTHERS, `${SANDBOX}/dms-uploads/a`];
  expect(allowed(all, LINKEDIN)).toEqual(LINKEDINS);
  expect(allowed(all, SANDBOX)).toEqual([`${SANDBOX}/dms-uploads/a`]);
});
