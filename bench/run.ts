// `npm run bench` prints the tables of docs/performance.md. It needs Linux, a quiet machine and 4 GB of disk.
// `npm run bench -- speed scale` runs only those cases, and `--stick DIR` stands your folder in for the reference stick.
import { readdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { buildServer } from '@/scripts/builds';
import { ASKED_CASES, type Table } from './case';

const SUFFIX = '.bench.ts';
const cases = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));

const unknown = ASKED_CASES.find((name) => !cases.includes(name));
if (unknown !== undefined) {
  console.error(`There is no case "${unknown}". The cases are ${cases.join(', ')}.`);
  process.exit(2);
}

await buildServer();
console.log(
  `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`,
);
for (const name of ASKED_CASES.length > 0 ? ASKED_CASES : cases) {
  const { measure } = (await import(`./${name}${SUFFIX}`)) as { measure: () => Promise<Table> };
  const [head = [], ...rows] = await measure();
  console.log(`\n${[head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}`);
}
