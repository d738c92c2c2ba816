import { checkSpoolSettings } from '../attachments/spill/spool.js';
import type { Properties } from '../configuration/properties.js';
import { resolveSettings, type ConnectionConfiguration, type Settings } from '../configuration/settings.js';
import type { PoolStatistics, Transport } from '../transports/transport.js';
import type { CallOptions } from './call-options.js';
import { identityOf, type ConnectionSpec } from './connection-spec.js';
import { Connection } from './connection.js';
import { checkOpen } from './invoke.js';
import { RecordFactory } from './record-factory.js';
import type { Runtime } from './runtime.js';
import { checkIdentity, selectSecurity } from './select-security.js';
import { selectTransport } from './select-transport.js';

/** Makes handles, and owns the physical connections that their calls borrow. */
export class ConnectionFactory {
  readonly #runtime: Runtime;
  #closing: Promise<void> | undefined;

  /** @internal Programs use `createConnectionFactory`. */
  constructor(settings: Settings, transport: Transport) {
    // A signature covers base64 in the envelope, but no MIME part.
    const mtom = settings.mtom ?? (settings.signRequests ? false : undefined);
    const output = { checkFacets: settings.checkFacets, mtom, maxDepth: settings['limits.depth'] };
    this.#runtime = { settings, output, transport, security: selectSecurity(settings), closed: false };
  }

  /** Nothing is sent yet: the server checks credentials at the first call. */
  getConnection(spec?: ConnectionSpec): Promise<Connection> {
    return new Promise((resolve) => {
      const identity = identityOf(spec);
      const handle = { runtime: this.#runtime, identity, headers: undefined, xmlHeaders: undefined, closed: false };
      checkOpen(handle);
      checkIdentity(this.#runtime.settings, identity);
      resolve(new Connection(handle));
    });
  }

  getRecordFactory(): RecordFactory {
    return new RecordFactory();
  }

  /** Calls Info*Engine's stock `ping`, and gives its result. */
  async ping(spec?: ConnectionSpec, options?: CallOptions): Promise<unknown> {
    const interaction = (await this.getConnection(spec)).createInteraction();
    return interaction.execute(
      { className: 'com.infoengine.soap', functionName: 'ping' },
      {},
      { idempotent: true, ...options },
    );
  }

  statistics(): PoolStatistics {
    return this.#runtime.transport.statistics();
  }

  /** Closes every physical connection. Calls that wait, for a connection or on a queue, fail with `CLOSED`. */
  close(): Promise<void> {
    this.#runtime.closed = true;
    return (this.#closing ??= this.#runtime.transport.close());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

/** Checks a configuration and makes its factory. Connections are opened when calls need them. */
export function createConnectionFactory(configuration: ConnectionConfiguration | Properties): ConnectionFactory {
  const settings = resolveSettings(configuration);
  checkSpoolSettings(settings);
  return new ConnectionFactory(settings, selectTransport(settings));
}
