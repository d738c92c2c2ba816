import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls, type ConnectionOptions } from 'node:tls';
import { Client, SASL_MECHANISMS } from 'ldapts';
import { ConnectorError, messageOf } from '../errors/connector-error.js';
import { decodeTextFile } from '../text/charsets.js';
import { ldapFailure, type Phase } from './ldap-failure.js';
import type { LdapUrl } from './ldap-url.js';
import { DEFAULT_TIMEOUT_MS, type LdapOptions } from './provider.js';

const START_TLS = /^!?((x-)?starttls|1\.3\.6\.1\.4\.1\.1466\.20037)$/i;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

async function trustedCertificates(ca: string | undefined): Promise<{ ca?: string }> {
  if (!ca) return {};
  if (ca.includes('-----BEGIN')) return { ca };
  const bytes = await readFile(ca).catch((cause: unknown) => {
    throw new ConnectorError('FILE_FAILED', `Cannot read the CA file: ${messageOf(cause)}.`, { file: ca, cause });
  });
  const text = decodeTextFile(bytes, ca);
  if (text.includes('-----BEGIN CERTIFICATE')) return { ca: text.replace(/\r\n?/g, '\n') };
  throw new ConnectorError('FILE_FAILED', 'The CA file holds no certificate in PEM form.', { file: ca });
}

function refuse(message: string): never {
  throw new ConnectorError('INVALID_CONFIGURATION', message);
}

function checkUsable({ principal, secret, extensions }: LdapUrl, timeoutMs: number): void {
  // RFC 4513, section 5.1.2: a server may take a name with an empty password for an anonymous login.
  if (principal && !secret) refuse(`The password of ${JSON.stringify(principal)} is missing or empty.`);
  if (!principal && secret !== undefined) refuse('The directory was given a password but no principal.');
  // ldapts takes these words for a mechanism, not a name.
  if (SASL_MECHANISMS.some((word) => word === principal)) refuse('The principal must be a distinguished name.');
  const critical = extensions.find((each) => each.startsWith('!') && !START_TLS.test(each));
  if (critical) refuse(`The LDAP URL's critical extension "${critical.split('=')[0]}" is not supported.`);
  if (!(timeoutMs >= 1 && timeoutMs <= LONGEST_TIMER_MS)) refuse(`The timeout must be 1 to ${LONGEST_TIMER_MS} ms.`);
}

/** One connection to an LDAP server. It never reconnects, since ldapts would go on without TLS or login. */
export class LdapSession {
  readonly #url: LdapUrl;
  readonly #timeoutMs: number;
  readonly #client: Client;
  #socket: Socket | undefined;
  #phase: Phase = 'connect';

  private constructor(url: LdapUrl, timeoutMs: number) {
    this.#url = url;
    this.#timeoutMs = timeoutMs;
    // ldapts is handed the open socket, so its own URL is never used.
    this.#client = new Client({ url: 'ldap://', createConnection: () => this.#openSocket() });
  }

  /** Connects, secures the connection where asked to, and logs in if the URL has a principal. */
  static async open(url: LdapUrl, options: LdapOptions): Promise<LdapSession> {
    const { ca = process.env.LDAPTLS_CACERT, timeoutMs = DEFAULT_TIMEOUT_MS } = options;
    checkUsable(url, timeoutMs);
    const startTls = options.startTls ?? url.extensions.some((each) => START_TLS.test(each));
    const isSecure = startTls || url.scheme === 'ldaps';
    if (options.ca && !isSecure) refuse('A CA was given, but the connection would not use TLS. Use ldaps or StartTLS.');
    const tls = isSecure ? await trustedCertificates(ca) : undefined;
    const session = new LdapSession(url, timeoutMs);
    try {
      await session.#start(tls);
      return session;
    } catch (error) {
      session.#socket?.destroy();
      throw error;
    }
  }

  /** Runs one operation within the timeout. `task` completes "The directory was asked to …". */
  async run<T>(task: string, operation: (client: Client) => Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        const problem = `did not answer within ${this.#timeoutMs} ms when asked to ${task}`;
        const advice = 'Check that it is an LDAP server, or raise the timeout.';
        reject(new ConnectorError('TIMEOUT', `The directory ${this.#url.toDisplayString()} ${problem}. ${advice}`));
        this.#socket?.destroy();
      }, this.#timeoutMs);
    });
    try {
      return await Promise.race([operation(this.#client), timeout]);
    } catch (cause) {
      throw ldapFailure(cause, this.#url, this.#phase, task);
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    // The work is done, so a failure to say goodbye changes nothing.
    if (!this.#socket?.destroyed) await this.run('close', (client) => client.unbind()).catch(() => {});
    this.#socket?.destroy();
  }

  async #start(trust: ConnectionOptions | undefined): Promise<void> {
    const { scheme, port, principal, secret } = this.#url;
    const host = this.#url.host || 'localhost';
    await this.run('connect', () => this.#adopt(connect({ host, port, noDelay: true }), 'connect'));
    if (trust) {
      this.#phase = 'tls';
      const tls = { ...trust, host, ...(!isIP(host) && { servername: host }) };
      await this.run('start TLS', (client) =>
        scheme === 'ldap'
          ? client.startTLS(tls)
          : this.#adopt(connectTls({ ...tls, socket: this.#socket }), 'secureConnect'),
      );
    }
    this.#phase = 'login';
    if (principal) await this.run('log in', (client) => client.bind(principal, secret));
    this.#phase = 'ready';
  }

  async #adopt(socket: Socket, readyEvent: string): Promise<void> {
    // An error between two operations closes the socket, which the next operation reports.
    this.#socket = socket.on('error', () => {});
    await once(socket, readyEvent);
  }

  #openSocket(): Socket {
    if (this.#socket?.readyState !== 'open') throw new Error('The connection is closed.');
    return this.#socket;
  }
}
