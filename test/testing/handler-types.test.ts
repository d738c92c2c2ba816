import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { compile, userProject } from '../generator/compile.js';
import { shop } from '../support/shop.js';

const USE = `
import { mockService } from 'ie-connector/testing';
import { TestDAO } from './TestDAO.js';

const mock = await mockService(TestDAO, {
  order: ({ lines }, { headers, reply }) => {
    reply.headers = { Quota: { left: lines.length } };
    // @ts-expect-error a reply header of the wrong type
    reply.headers = { Quota: { left: 'one' } };
    return { id: 1n, total: headers.Session?.sessionId ?? '' };
  },
  time: async (context) => new Date(context.user ?? 0),
  notify: () => {},
});
// @ts-expect-error a result of the wrong type
await mockService(TestDAO, { time: () => 'noon' });
// @ts-expect-error a result that lacks a field
await mockService(TestDAO, { order: () => ({ id: 1n }) });
// @ts-expect-error a parameter of the wrong type
await mockService(TestDAO, { notify: (request: { text: number }) => void request });
// @ts-expect-error no such operation
await mockService(TestDAO, { ordr: () => {} });

for await (const line of mock.dao.$stream('list', 'line', { count: 1 }, { timeoutMs: 5 })) {
  line.count satisfies number;
  // @ts-expect-error an item is typed
  line.count satisfies string;
}
// @ts-expect-error no array at that path
mock.dao.$stream('list', 'title', { count: 1 });
// @ts-expect-error the method's own arguments
mock.dao.$stream('list', 'line', { count: 'one' });

await mock.dao.order({ lines: [] }, { onReply: ({ headers }) => headers.Quota?.left satisfies number | undefined });
// @ts-expect-error a header that the operation does not declare
await mock.dao.time({ headers: { Session: { sessionId: '' } } });
`;

it('compiles right handlers, headers and streams, and no wrong one', async () => {
  const project = userProject();
  copyFileSync((await shop()).file, join(project, 'TestDAO.ts'));
  writeFileSync(join(project, 'use.ts'), USE);
  expect(await compile(project)).toBe('');
});
