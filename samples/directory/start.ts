// In a folder:  npx jiti samples/directory/start.ts
// In LDAP:      npx jiti samples/directory/start.ts ldap://cn=Manager,o=MyCompany:admin@localhost/o=MyCompany
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runBuild } from 'ie-connector/ant-like';
import { startTaskServer } from 'ie-connector/server';
import { addThrough } from './client.js';

const file = fileURLToPath(new URL('build.xml', import.meta.url));
const taskRoot = fileURLToPath(new URL('../math/tasks', import.meta.url));

const folder = await mkdtemp(join(tmpdir(), 'factories-'));
const provider = process.argv[2] ?? `file:${folder}`;
const server = await startTaskServer({ taskRoot, port: 0, log: false });
try {
  await runBuild({ file, targets: ['bind'], properties: { provider, endpoint: server.url } });
  try {
    console.log(`4 + 5 = ${await addThrough(provider)}`);
  } finally {
    await runBuild({ file, targets: ['unbind'], properties: { provider } });
  }
} finally {
  await server.close();
  await rm(folder, { recursive: true });
}
