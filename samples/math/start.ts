import { fileURLToPath } from 'node:url';
import { generateDao } from 'ie-connector/generator';
import { startTaskServer } from 'ie-connector/server';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const server = await startTaskServer({ taskRoot: here('tasks'), port: 0, log: false });
try {
  console.log(`The task server is listening on ${server.url}`);

  await generateDao({ endPoint: server.url, soapClass: 'org.myOrg.Math', fileSystem: here('.') });
  console.log('Generated org/myOrg/Math/MathDAO.ts from its WSDL');

  // The client imports the DAO, so it is loaded only now.
  const { calculate } = await import('./client.js');
  await calculate(server.url);
} finally {
  await server.close();
}
