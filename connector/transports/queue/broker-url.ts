import { unescape } from 'node:querystring';
import { ConnectorError } from '../../errors/connector-error.js';
import { bareHost } from '../http/addresses.js';
import { splitUrls } from '../recovery/failover.js';

export interface Login {
  readonly user: string;
  readonly password: string;
}

export interface BrokerAddress {
  readonly protocol: 'amqp' | 'stomp';
  readonly secure: boolean;
  readonly host: string;
  readonly port: number;
  /** The URL's path. */
  readonly virtualHost: string | undefined;
  readonly login: Login | undefined;
  /** Scheme, host and port, for messages. */
  readonly origin: string;
}

const SCHEMES: Readonly<Record<string, Pick<BrokerAddress, 'protocol' | 'secure' | 'port'>>> = {
  'amqp:': { protocol: 'amqp', secure: false, port: 5672 },
  'amqps:': { protocol: 'amqp', secure: true, port: 5671 },
  'stomp:': { protocol: 'stomp', secure: false, port: 61613 },
  'stomp+ssl:': { protocol: 'stomp', secure: true, port: 61614 },
};

const OPEN_WIRE = /^(tcp|ssl|nio|nio\+ssl|vm):/i;

export const OPEN_WIRE_ADVICE =
  "Give the broker a STOMP or AMQP connector, and set ConnectionURL to that connector's URL, such as stomp://host:61613.";

/** The error does not quote the URL: a broken one's password cannot be told from the rest. */
function parseBrokerUrl(text: string, subject: string): BrokerAddress {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const scheme = url && SCHEMES[url.protocol];
  // In amqp://user:12/3@host the parser takes "user:12" for the host.
  if (!url?.hostname || !scheme || (url.pathname + url.search + url.hash).includes('@')) {
    const hint = text.includes('@') ? ' In a password, write / ? and # as %2F, %3F and %23.' : '';
    const message = `${subject} must be a valid URL that starts with amqp://, amqps://, stomp:// or stomp+ssl://.`;
    throw new ConnectorError('INVALID_CONFIGURATION', message + hint);
  }
  const port = Number(url.port || scheme.port);
  return {
    ...scheme,
    host: bareHost(url.hostname),
    port,
    virtualHost: unescape(url.pathname.slice(1)) || undefined,
    login: url.username ? { user: unescape(url.username), password: unescape(url.password) } : undefined,
    origin: `${url.protocol}//${url.hostname}:${port}`,
  };
}

/** The brokers in a list of URLs, or in ActiveMQ's `failover:(…)`. OpenWire URLs are passed over if there are others. */
export function parseBrokerUrls(list: string, subject: string): BrokerAddress[] {
  const urls = splitUrls(/^failover:(?:\/\/)?(?:\((.*)\)(?:\?.*)?|(.*))$/is.exec(list)?.slice(1).join('') ?? list);
  const usable = urls.filter((url) => !OPEN_WIRE.test(url));
  if (usable.length > 0) return usable.map((url) => parseBrokerUrl(url, subject));
  const message = `${subject} is for OpenWire, which only ActiveMQ's own clients speak. ${OPEN_WIRE_ADVICE}`;
  throw new ConnectorError('INVALID_CONFIGURATION', message);
}
