// npx jiti samples/files/start.ts [FILE [COPY]]: sends FILE (default: Node itself) to a task server, and gets it back.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ConnectorError } from 'ie-connector';
import { generateDao } from 'ie-connector/generator';
import { startTaskServer } from 'ie-connector/server';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const server = await startTaskServer({ taskRoot: here('tasks'), port: 0, log: false });
const store = (process.env['FILE_STORE'] = await mkdtemp(join(tmpdir(), 'files-sample-')));
try {
  await generateDao({ endPoint: server.url, soapClass: 'org.myOrg.Files', fileSystem: here('.') });

  // The client imports the DAO, so it is loaded only now.
  const { roundTrip } = await import('./client.js');
  const [source = process.execPath, target = join(store, 'copy')] = process.argv.slice(2);
  await roundTrip(server.url, source, target);
} catch (error) {
  if (!(error instanceof ConnectorError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await server.close();
  await rm(store, { recursive: true });
}
