// Reads a reply's items as they arrive, and prints the peak memory.
import { deepStrictEqual } from 'node:assert';
import { createConnectionFactory } from 'ie-connector';
import { loadDao } from './clients.js';
import { itemAt } from './messages.js';

const { url, count } = JSON.parse(process.argv[2] ?? '') as { url: string; count: number };
const dao = await loadDao('literal', await createConnectionFactory({ ConnectionURL: url }).getConnection());
let seen = 0;
for await (const item of dao.$stream('list', '', { count })) {
  if (item.id !== seen || seen % 50_000 === 0) deepStrictEqual(item, itemAt(seen));
  seen++;
}
deepStrictEqual(seen, count);
console.log(JSON.stringify({ peakMb: process.resourceUsage().maxRSS / 1024 }));
