// With ActiveMQ on this machine:  npx jiti samples/queue/start.ts
// With another broker:            npx jiti samples/queue/start.ts amqp://guest:guest@localhost
import { fileURLToPath } from 'node:url';
import { createConnectionFactory, loadProperties } from 'ie-connector';
import { startTaskServer } from 'ie-connector/server';
// The very DAO that calls over HTTP in the math sample.
import { MathDAO } from '../math/org/myOrg/Math/MathDAO.js';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const taskRoot = here('../math/tasks');

const [brokerUrl] = process.argv.slice(2);
const configuration = await loadProperties(here('jms.properties'), brokerUrl ? { ConnectionURL: brokerUrl } : {});

// In production each worker is a process: task-server taskRoot=DIR queue=jms.properties
const worker = await startTaskServer({ taskRoot, queue: configuration, log: false });
const factory = createConnectionFactory(configuration);
try {
  console.log(`A worker is listening on ${worker.url}`);
  const dao = new MathDAO(await factory.getConnection());
  console.log(`4 + 5 = ${await dao.sum(4, 5)}`);
} finally {
  await factory.close();
  await worker.close();
}
