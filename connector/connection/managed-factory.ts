import { loadProperties, resolveProperties, type Properties } from '../configuration/properties.js';
import type { ConnectionConfiguration } from '../configuration/settings.js';
import { createConnectionFactory, type ConnectionFactory } from './factory.js';

/** Builds a connection factory step by step, as the Java connector does. A later setting overrides an earlier one. */
export class IeManagedConnectionFactory {
  #configuration: ConnectionConfiguration = {};

  /** `com.infoengine.connector.HTTPConnection` or `com.infoengine.connector.JMSConnection`. */
  setConnectionImplementation(implementation: string): void {
    this.setConnectionProperties({ ConnectionImplementation: implementation });
  }

  /** Reads a properties file, given as a path or a stream. */
  async loadConnectionProperties(source: Parameters<typeof loadProperties>[0]): Promise<void> {
    this.setConnectionProperties(await loadProperties(source));
  }

  /** Takes the text of a properties file, or an object. */
  setConnectionProperties(properties: string | ConnectionConfiguration | Properties): void {
    const added = typeof properties === 'string' ? resolveProperties(properties) : properties;
    this.#configuration = { ...this.#configuration, ...added };
  }

  createConnectionFactory(): ConnectionFactory {
    return createConnectionFactory(this.#configuration);
  }
}
