import { expect, test } from 'vitest';
import { allowedRequest } from '../../../clients/extension/allowed.js';

const ORIGIN = 'https://www.linkedin.com';
const allowed = (path, more) => allowedRequest(ORIGIN, { method: 'GET', path, headers: {}, ...more });

test.each([
  '/voyager/api/me',
  '/voyager/api/graphql?variables=(keywords:a%20b,next:..%2F)&queryId=x.1',
  '/voyager/api/messaging/urn%3Ali%3Amsg%3A2-a%2Fb%3D%3D',
  '/sales-api/salesApiLeadSearch?q=searchQuery',
  '/flagship-web/rsc-action/actions/component?componentId=com.linkedin.sdui.profile.browsemapSection',
])('the extension relays %s unchanged', (path) => {
  expect(allowed(path)).toMatchObject({ url: ORIGIN + path, redirect: 'manual' });
});

test.each([
  '/psettings/email',
  '/voyager/apiary',
  '/flagship-web/rsc-action/actions/component?componentId=com.linkedin.sdui.settings.closeAccount',
  '/flagship-web/rsc-action/actions/server-request?componentId=com.linkedin.sdui.profile.browsemapSection',
  '.other.example/voyager/api/me',
  '@other.example/voyager/api/me',
  ':8443/voyager/api/me',
  '//other.example/voyager/api/me',
  'https://other.example/voyager/api/me',
  '/voyager/api/../../psettings',
  '/voyager/api/%2e%2e/%2E%2E/psettings',
  '/voyager/api/..%2f..%2fpsettings',
  '/voyager/api/..;/..;/psettings',
  '/voyager/api/.\t./.\n./psettings',
  '/voyager/api/..\\..\\psettings',
])('the extension does not relay %j', (path) => {
  expect(allowed(path)).toBeUndefined();
});

test('the server chooses neither other methods nor other headers', () => {
  expect(allowed('/voyager/api/me', { method: 'DELETE' })).toBeUndefined();
  const { headers } = allowed('/voyager/api/me', {
    headers: { accept: 'application/json', 'x-http-method-override': 'DELETE' },
  });
  expect([...headers]).toEqual([['accept', 'application/json']]);
});
