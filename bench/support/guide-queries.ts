import { readFileSync } from 'node:fs';

const GUIDE = new URL('../../docs/sql.md', import.meta.url);

/** The queries of the guide's section "Five questions", by their headings. */
export function guideQueries(): Record<string, string> {
  const [section = ''] = /^## Five questions$.*?(?=^## )/ms.exec(readFileSync(GUIDE, 'utf8')) ?? [];
  const questions = section.matchAll(/^### ([^\n]+)\n.*?^```sql\n(.*?)^```/gms);
  return Object.fromEntries([...questions].map(([, question, query]) => [question, query]));
}
