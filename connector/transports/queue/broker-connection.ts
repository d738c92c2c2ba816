import type { SecureContextOptions } from 'node:tls';
import type { Settings } from '../../configuration/settings.js';
import { ConnectorError, messageOf } from '../../errors/connector-error.js';
import { LONGEST_DELAY } from '../recovery/back-off.js';
import { BrokerSocket } from './broker-socket.js';
import type { BrokerAddress } from './broker-url.js';
import type { Broker } from './broker.js';

/** How long a broker has to answer a farewell. */
const FAREWELL_MS = 5000;

export interface BrokerConnection {
  readonly broker: Broker;
  readonly line: BrokerSocket;
}

export interface DialOptions {
  readonly settings: Settings;
  readonly tls: SecureContextOptions;
  /** Gives the attempt up. Its reason is the error. */
  readonly signal: AbortSignal;
}

/** Connects and logs in, then has `prepare` subscribe, all within `broker.connectTimeout`. */
export async function connectBroker<T>(
  address: BrokerAddress,
  { settings, tls, signal }: DialOptions,
  prepare: (connection: BrokerConnection) => Promise<T>,
): Promise<T> {
  const { logIn } =
    address.protocol === 'amqp' ? await import('./amqp/amqp-broker.js') : await import('./stomp/stomp-broker.js');
  signal.throwIfAborted();
  const line = new BrokerSocket(address, tls);
  const timeout = Math.min(settings['broker.connectTimeout'], LONGEST_DELAY);
  const timer = setTimeout(
    () => line.fail(`no answer within ${timeout} ms, which is broker.connectTimeout. Check scheme and port`),
    timeout,
  );
  const giveUp = (): void => line.end(signal.reason as ConnectorError);
  signal.addEventListener('abort', giveUp);
  try {
    await line.connected();
    const prepared = await prepare({ broker: await logIn(line, settings), line });
    if (line.error) throw line.error;
    line.established();
    return prepared;
  } catch (cause) {
    if (cause instanceof ConnectorError) line.end(cause);
    else line.fail(messageOf(cause), cause);
    throw line.error as ConnectorError;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', giveUp);
  }
}

/** Resolves once the socket is closed, even if the broker does not answer. */
export async function disconnectBroker({ broker, line }: BrokerConnection): Promise<void> {
  const timer = setTimeout(() => line.socket.destroy(), FAREWELL_MS);
  if (!line.error) broker.disconnect();
  await line.closed;
  clearTimeout(timer);
}
