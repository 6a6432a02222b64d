// Reads one file as the product does, and prints the result with the memory that it took.
import { createReadStream } from 'node:fs';

const [kind, path] = process.argv.slice(2);
const built = (name) => import(`../../dist/${name}.js`);

const READERS = {
  async leads() {
    const { openTables } = await built('core/files/table');
    const { readLeads } = await built('core/lists/import/rows');
    const { rows } = await readLeads(await openTables({ path }), {});
    let count = 0;
    for await (const row of rows) if (row.ids) count++;
    return { count };
  },
  async har() {
    const { readsInHar } = await built('core/operations/har');
    return { count: (await readsInHar(createReadStream(path))).length };
  },
  async cookies() {
    const { wholeText } = await built('core/files/encoding');
    const { parseCookieInput } = await built('core/accounts/cookie-input');
    return { count: parseCookieInput(await wholeText(createReadStream(path)), 0).cookies.reveal().length };
  },
  async campaign() {
    const { readEditFile } = await built('clients/cli/campaign-file');
    return { count: Object.keys(await readEditFile(path)).length };
  },
};

const result = await READERS[kind]().catch(({ code, message }) => ({ code, message }));
console.log(JSON.stringify({ ...result, residentMb: process.resourceUsage().maxRSS / 1024 }));
