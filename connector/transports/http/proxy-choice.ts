import { BlockList, isIP } from 'node:net';
import type { HttpSettings } from '../../configuration/keys/http-keys.js';
import { bareHost, isLoopback, portOf } from './addresses.js';
import { authorizationIn, basicAuthorization, parseHttpUrl } from './http-url.js';

export interface Proxy {
  /** Without its login. */
  readonly url: URL;
  readonly authorization: string | undefined;
}

type Environment = Readonly<Record<string, string | undefined>>;

function inSubnet(host: string, network: string, bits: number): boolean {
  const family = isIP(network) === 6 ? 'ipv6' : 'ipv4';
  if (isIP(host) === 0 || isIP(host) !== isIP(network) || bits > (family === 'ipv6' ? 128 : 32)) return false;
  const subnet = new BlockList();
  subnet.addSubnet(network, bits, family);
  return subnet.check(host, family);
}

/** An entry is `*`, a domain with all below it, or an address, each with an optional port; or a subnet. */
function bypasses(entry: string, url: URL): boolean {
  const host = bareHost(url.hostname).replace(/\.$/, '');
  const [, network, bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (network !== undefined) return inSubnet(host, bareHost(network), Number(bits));
  const [, name = entry, port] = isIP(entry) ? [] : (/^(.+):(\d+)$/.exec(entry) ?? []);
  if (port !== undefined && Number(port) !== portOf(url)) return false;
  const domain = bareHost(name).replace(/^\*?\.|\.$/g, '');
  return domain === '*' || host === domain || (isIP(host) === 0 && host.endsWith(`.${domain}`));
}

/** Lower case wins, as in curl. */
function variable(environment: Environment, name: string): string | undefined {
  return (environment[name.toLowerCase()] ?? environment[name])?.trim() || undefined;
}

/** The proxy for a URL, by the `proxy.*` keys or else by the environment. */
export function chooseProxy(url: URL, settings: HttpSettings, environment: Environment): Proxy | undefined {
  const stated = settings['proxy.url'];
  const source = stated ? 'proxy.url' : url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const address = stated ?? variable(environment, source);
  if (address === undefined || address.toLowerCase() === 'none') return undefined;
  const bypassed = settings['proxy.bypass'] ?? (stated ? undefined : variable(environment, 'NO_PROXY'));
  const entries = bypassed?.toLowerCase().match(/[^\s,;|]+/g) ?? [];
  if (entries.some((entry) => bypasses(entry, url))) return undefined;
  const proxy = parseHttpUrl(address.includes('://') ? address : `http://${address}`, source);
  // A proxy on another machine would reach its own loopback, not ours.
  if (!stated && isLoopback(url.hostname) && !isLoopback(proxy.hostname)) return undefined;
  const user = settings['proxy.user'];
  const authorization = user ? basicAuthorization(user, settings['proxy.password']) : authorizationIn(proxy);
  return { url: new URL(proxy.origin), authorization };
}
