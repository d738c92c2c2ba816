import type { Settings } from '../../configuration/settings.js';
import { queueFactoryKind, queueKind } from '../../directory/administered-objects.js';
import { readBound, type ObjectKind } from '../../directory/bindings.js';
import { withDirectory } from '../../directory/provider.js';
import type { Reference } from '../../directory/reference.js';
import { ConnectorError } from '../../errors/connector-error.js';
import { parseBrokerUrls, type BrokerAddress, type Login } from './broker-url.js';

/** Where the queues are, with every administered object read. */
export interface QueueLocation {
  /** In order of preference, each with the login to use there. */
  readonly brokers: readonly BrokerAddress[];
  readonly inQueue: string;
  readonly outQueue: string;
}

function loginOf(user: string | undefined, password: string | undefined): Login | undefined {
  return user ? { user, password: password ?? '' } : undefined;
}

function checkDistinct(inQueue: string | undefined, outQueue: string | undefined): void {
  if (inQueue !== outQueue) return;
  const message = 'in.queue and out.queue are one queue, so workers would take the replies. Give each its own.';
  throw new ConnectorError('INVALID_CONFIGURATION', message);
}

/** The brokers in `ConnectionURL`. Throws where that, or the keys of the queues or the login, cannot be used. */
export function statedBrokers(settings: Settings): BrokerAddress[] | undefined {
  checkDistinct(settings['in.queue'], settings['out.queue']);
  const { ConnectionURL: urls, 'queueConnectionFactory.user': user } = settings;
  const brokers = urls === undefined ? undefined : parseBrokerUrls(urls, 'On a queue, ConnectionURL');
  if (settings['queueConnectionFactory.password'] && !user) {
    const message =
      'queueConnectionFactory.password needs the name that it belongs to: set queueConnectionFactory.user.';
    throw new ConnectorError('INVALID_CONFIGURATION', message);
  }
  return brokers;
}

async function readDirectory(settings: Settings, url: string): Promise<QueueLocation> {
  const provider = { url, principal: settings['provider.principal'], password: settings['provider.credentials'] };
  return withDirectory(provider, async (directory) => {
    const read = async (
      key: 'in.queue' | 'out.queue' | 'queueConnectionFactory',
      kind: ObjectKind,
    ): Promise<Reference['addresses']> => {
      const name = settings[key];
      return name === undefined ? {} : (await readBound(directory, kind, name)).addresses;
    };
    const lacking = (key: string, address: string): never => {
      throw new ConnectorError('DIRECTORY_FAILED', `The object that ${key} names has no ${address}. Bind it again.`);
    };
    const inQueue = (await read('in.queue', queueKind)).physicalName || lacking('in.queue', 'physicalName');
    const outQueue = (await read('out.queue', queueKind)).physicalName || lacking('out.queue', 'physicalName');
    const { brokerURL, userName, password } = await read('queueConnectionFactory', queueFactoryKind);
    const subject = `The brokerURL of ${settings.queueConnectionFactory}`;
    const brokers =
      statedBrokers(settings) ?? parseBrokerUrls(brokerURL || lacking('queueConnectionFactory', 'brokerURL'), subject);
    const login = loginOf(userName, password);
    return { brokers: brokers.map((broker) => ({ ...broker, login: broker.login ?? login })), inQueue, outQueue };
  });
}

export async function locateQueues(settings: Settings): Promise<QueueLocation> {
  const { 'provider.url': url, 'in.queue': inQueue = '', 'out.queue': outQueue = '' } = settings;
  const found = url
    ? await readDirectory(settings, url)
    : { brokers: statedBrokers(settings) ?? [], inQueue, outQueue };
  checkDistinct(found.inQueue, found.outQueue);
  const login = loginOf(settings['queueConnectionFactory.user'], settings['queueConnectionFactory.password']);
  return { ...found, brokers: found.brokers.map((broker) => ({ ...broker, login: login ?? broker.login })) };
}
