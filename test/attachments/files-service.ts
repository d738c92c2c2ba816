import { join } from 'node:path';
import { createConnectionFactory } from 'ie-connector';
import { generateDao } from 'ie-connector/generator';
import { afterAll } from 'vitest';
import { projectRoot, temporaryFolder } from '../support/processes.js';

export const fixtures = join(projectRoot, 'test', 'attachments', 'fixtures');
export const taskRoot = join(fixtures, 'tasks');

/** Generates a DAO, and gives its class. */
export async function daoClass(source) {
  const { file } = await generateDao({ ...source, class: 'TestDAO', fileSystem: temporaryFolder() });
  return (await import(file)).TestDAO;
}

const factories = [];
afterAll(() => Promise.all(factories.map((factory) => factory.close())));

/** A DAO on a factory that is closed after the test file. */
export async function connect(Dao, ConnectionURL: string, settings = {}) {
  const factory = createConnectionFactory({ ConnectionURL, 'proxy.url': 'none', ...settings });
  factories.push(factory);
  return new Dao(await factory.getConnection());
}
