import { resolveSettings } from '../../connector/configuration/settings.js';
import { ConnectionFactory } from '../../connector/connection/factory.js';
import type { ServiceDescriptor } from '../../connector/description/descriptor.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { MemoryTransport } from '../soap/memory-transport.js';
import type { PreparedCall } from './entered-call.js';

/** Throws where the values do not fit the operation's types, so that its code would not compile. Nothing is sent. */
export async function checkCall(
  service: ServiceDescriptor,
  method: string,
  { args, options }: PreparedCall,
): Promise<void> {
  const nowhere = new MemoryTransport(() => Promise.reject(new Error('The request was only to be written.')));
  const factory = new ConnectionFactory(resolveSettings({ checkFacets: false }, ['ConnectionURL']), nowhere);
  const values = args.map(({ value }) => value);
  try {
    await (await factory.getConnection()).call(service, method, values, options?.value as object | undefined);
  } catch (error) {
    if (!(error instanceof ConnectorError && error.code === 'CONNECTION_LOST')) throw error;
  }
}
