import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import SwaggerParser from '@apidevtools/swagger-parser';
import { expect, onTestFinished, test } from 'vitest';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const run = promisify(execFile);
const readDocument = async () => (await fetch(`${system.url}/api/openapi.json`)).json();

/** As a user would write it. It must pass the compiler against the generated types. */
const PROGRAM = `
import * as api from './client.js';

export async function crawl(baseUrl: string, key: string): Promise<[api.Campaign, api.Progress, string]> {
  const options = { baseUrl, headers: { authorization: 'Bearer ' + key } };
  const body = { type: 'crawl', name: 'Generated', search: { keywords: 'engineer' }, maxProfiles: 3 } as const;
  const { campaign } = (await api.createCampaign(body, {}, options)).data;
  for (;;) {
    const { progress } = (await api.getCampaignProgress(campaign.id, options)).data;
    if (progress.status === 'running') await new Promise((resolve) => setTimeout(resolve, 200));
    else return [campaign, progress, await api.exportCampaign(campaign.id, { format: 'csv' }, options)];
  }
}`;

test('a client from a standard generator compiles, runs a crawl and downloads its CSV', async () => {
  // Where it can find the generator's runtime.
  mkdirSync('node_modules/.cache', { recursive: true });
  const dir = mkdtempSync(resolve('node_modules/.cache/client-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  writeFileSync(join(dir, 'openapi.json'), JSON.stringify(await readDocument()));
  writeFileSync(join(dir, 'program.ts'), PROGRAM);
  writeFileSync(join(dir, 'package.json'), '{"type": "module"}');
  const tool = (name, args) =>
    run(resolve('node_modules/.bin', name), args.split(' '), { cwd: dir }).catch(({ stdout, stderr }) =>
      expect.fail(stdout + stderr),
    );
  await tool('oazapfts', '--optimistic openapi.json client.ts');
  await tool(
    'tsc',
    '--ignoreConfig --strict --skipLibCheck --module nodenext --target es2022 program.ts client.ts',
  );

  const user = await system.account();
  const [campaign, progress, csv] = await (await import(join(dir, 'program.js'))).crawl(system.url, user.key);
  expect([campaign.name, progress]).toMatchObject(['Generated', { status: 'completed', done: 3 }]);
  expect(csv.match(/^https:.*,visited,/gm)).toHaveLength(3);
});

test('the document is valid, and names every object in a reply and below the top of a body', async () => {
  const document = await readDocument();
  await SwaggerParser.validate(structuredClone(document));
  const { paths, components } = document;
  const unnamed = [];
  const look = (value, place) => {
    if (value?.properties) unnamed.push(place);
    else if (typeof value === 'object' && value) for (const key in value) look(value[key], `${place} ${key}`);
  };
  for (const [path, methods] of Object.entries(paths)) {
    for (const { responses, requestBody } of Object.values(methods)) {
      look(responses, path);
      expect(
        Object.values(responses).filter(({ content }) => !content),
        path,
      ).toEqual([]);
      const body = requestBody?.content['application/json']?.schema;
      for (const option of body?.oneOf ?? body?.anyOf ?? [body])
        look(Object.values(option?.properties ?? {}), path);
    }
  }
  expect(unnamed).toEqual([]);
  const clashing = Object.keys(components.schemas).filter(
    (name) => !/^(?!Other)[A-Z][A-Za-z\d]+$/.test(name),
  );
  expect(clashing, 'Give these a name with .meta({ title })').toEqual([]);
  expect(JSON.stringify(document).length / Object.keys(paths).length).toBeLessThan(3500);
});

test('the names that programs rely on stay with their things', async () => {
  const { schemas } = (await readDocument()).components;
  const namesIn = (name) => JSON.stringify(schemas[name]).match(/(?<=schemas\/)\w+/g);
  expect(namesIn('ErrorReply')).toEqual(['Problem']);
  for (const [operation, name] of Object.entries({
    GetCampaign: 'Campaign',
    GetCampaignProgress: 'Progress',
    GetJob: 'Job',
    ListAccounts: 'Account',
    ListActions: 'Action',
    ListConversations: 'Conversation',
    ListWebhooks: 'Webhook',
    ListKeys: 'Key',
    ReadProfile: 'Profile',
  }))
    expect(namesIn(`${operation}Data`), operation).toContain(name);
});

test('what needs no key has the media type that is declared for it', async () => {
  const { paths } = await readDocument();
  const open = Object.entries(paths).filter(([, { get }]) => get && !get.security);
  expect(open.length).toBeGreaterThan(4);
  for (const [path, { get }] of open) {
    const [type] = (await fetch(`${system.url}${path}`)).headers.get('content-type').split(';');
    expect(Object.keys(get.responses[200].content ?? {}), path).toEqual([type]);
  }
});
