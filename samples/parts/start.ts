import { fileURLToPath } from 'node:url';
import { generateDao } from 'ie-connector/generator';
import { startTaskServer } from 'ie-connector/server';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const server = await startTaskServer({ taskRoot: here('tasks'), port: 0, log: false });
try {
  console.log(`The task server is listening on ${server.url}`);

  await generateDao({ endPoint: server.url, soapClass: 'com.example.Parts', fileSystem: here('.') });
  console.log('Generated com/example/Parts/PartsDAO.ts from its WSDL');

  // The client imports the DAO, so it is loaded only now.
  const { browse } = await import('./client.js');
  await browse(server.url);
} finally {
  await server.close();
}
